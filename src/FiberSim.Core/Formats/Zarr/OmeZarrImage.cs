using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text.Json;
using System.Text.Json.Nodes;
using FiberSim.Core.Formats.Images;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Formats.Zarr;

/// <summary>The folder of one image with its levels, each half the size of the one before (OME-NGFF 0.4, on Zarr 2).</summary>
internal sealed class OmeZarrImage
{
    /// <summary>The edge of a chunk.</summary>
    public const int Side = 512;

    private static readonly JsonSerializerOptions Indented = new() { WriteIndented = true };
    private static readonly string[] Rgb = ["FF0000", "00FF00", "0000FF"];

    private readonly string _folder;
    private readonly PixelGrid _grid;
    private readonly long[] _leading;
    private readonly bool _isColored;
    private readonly RunContext _context;
    private readonly (float Low, float High)[] _ranges;

    /// <param name="folder">It is made.</param>
    /// <param name="grid">The finest pixels.</param>
    /// <param name="leading">The number of channels and, for a stack, of the images in each.</param>
    /// <param name="isColored">Whether the channels are red, green and blue in bytes, and not floats.</param>
    /// <param name="context">The threads that pack chunks.</param>
    public OmeZarrImage(string folder, PixelGrid grid, long[] leading, bool isColored, RunContext context)
    {
        (_folder, _grid, _leading, _isColored, _context) = (folder, grid, leading, isColored, context);
        _ranges = [.. Enumerable.Repeat((float.NaN, float.NaN), (int)leading[0])];
        List<(int Rows, int Columns)> levels = [(grid.Rows, grid.Columns)];
        // The coarsest level serves as a thumbnail.
        while (Math.Max(levels[^1].Rows, levels[^1].Columns) > Side / 2)
            levels.Add(((levels[^1].Rows + 1) / 2, (levels[^1].Columns + 1) / 2));
        Levels = levels;
    }

    public IReadOnlyList<(int Rows, int Columns)> Levels { get; }

    /// <summary>Writes one row of chunks of some planes. A chunk that holds only the fill value needs no file.</summary>
    public void WriteBand(int level, int band, int[] planes, float[][] values)
    {
        (int rows, int columns) = Levels[level];
        (int height, int width, int across) = (Math.Min(Side, rows), Math.Min(Side, columns), (columns + Side - 1) / Side);
        _context.For(planes.Length * across, () => new float[height * width], (index, chunk) =>
        {
            (int map, int column) = Math.DivRem(index, across);
            Array.Fill(chunk, _isColored ? 0 : float.NaN);
            for (int row = 0; row < Math.Min(Side, rows - band * Side); row++)
            {
                values[map].AsSpan(row * columns + column * Side, Math.Min(Side, columns - column * Side))
                    .CopyTo(chunk.AsSpan(row * width));
            }
            long[] plane = Slab.All(_leading).CoordinatesOf(planes[map]);
            (float low, float high, bool isEmpty) = Survey(chunk);
            lock (_ranges)
                _ranges[plane[0]] = (float.MinNumber(_ranges[plane[0]].Low, low), float.MaxNumber(_ranges[plane[0]].High, high));
            if (!(_isColored ? high == 0 : isEmpty))
                WriteChunk(Path.Join(_folder, string.Join('/', [level, .. plane, band])), column, chunk);
        });
    }

    /// <summary>Writes the metadata, once all values are known.</summary>
    public void Describe(string name, IReadOnlyList<string> channels, ImageFacts facts)
    {
        foreach ((int level, (int rows, int columns)) in Levels.Index())
        {
            WriteJson(Path.Join(_folder, $"{level}"), ".zarray", new JsonObject
            {
                ["zarr_format"] = 2,
                ["shape"] = ImageFacts.ListOf([.. _leading.Select(size => (double)size), rows, columns]),
                ["chunks"] = PerAxis(1, Math.Min(Side, rows), Math.Min(Side, columns)),
                ["dtype"] = _isColored ? "|u1" : "<f4",
                ["fill_value"] = _isColored ? 0 : "NaN",
                ["order"] = "C",
                ["filters"] = null,
                ["compressor"] =
                    new JsonObject { ["id"] = "blosc", ["cname"] = "zstd", ["clevel"] = 1, ["shuffle"] = 1, ["blocksize"] = 0 },
                ["dimension_separator"] = "/",
            });
        }
        WriteJson(_folder, ".zgroup", new JsonObject { ["zarr_format"] = 2 });
        WriteJson(_folder, ".zattrs", new JsonObject
        {
            ["multiscales"] = new JsonArray(new JsonObject
            {
                ["version"] = "0.4",
                ["name"] = name,
                ["type"] = "mean",
                ["axes"] = new JsonArray([.. (_leading.Length == 1 ? "cyx" : "czyx").Select(AxisOf)]),
                ["datasets"] = new JsonArray([.. Levels.Select((_, level) => LevelOf(level))]),
            }),
            ["omero"] = new JsonObject
            {
                ["version"] = "0.4",
                ["channels"] = new JsonArray([.. channels.Select(ChannelOf)]),
                ["rdefs"] = new JsonObject { ["model"] = _isColored ? "color" : "greyscale", ["defaultT"] = 0, ["defaultZ"] = 0 },
            },
            [ImageFacts.Key] = facts.On(_grid).ToJson(),
        });
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (float Low, float High, bool IsEmpty) Survey(float[] values)
    {
        (float low, float high, bool isEmpty) = (float.PositiveInfinity, float.NegativeInfinity, true);
        foreach (float value in values)
        {
            isEmpty &= float.IsNaN(value);
            if (float.IsFinite(value))
                (low, high) = (float.MinNative(low, value), float.MaxNative(high, value));
        }
        return (low, high, isEmpty);
    }

    private static void WriteJson(string folder, string name, JsonObject json) =>
        File.WriteAllText(Path.Join(Directory.CreateDirectory(folder).FullName, name), json.ToJsonString(Indented) + "\n");

    private void WriteChunk(string folder, int column, float[] values)
    {
        ReadOnlySpan<byte> packed = _isColored
            ? Packing.ToBlosc(Array.ConvertAll(values, value => (byte)value), sizeof(byte))
            : Packing.ToBlosc(MemoryMarshal.AsBytes(values.AsSpan()), sizeof(float));
        File.WriteAllBytes(Path.Join(Directory.CreateDirectory(folder).FullName, $"{column}"), packed);
    }

    private JsonArray PerAxis(double leading, double y, double x) => ImageFacts.ListOf([.. _leading.Select(_ => leading), y, x]);

    private JsonObject AxisOf(char name)
    {
        var axis = new JsonObject { ["name"] = $"{name}", ["type"] = name == 'c' ? "channel" : "space" };
        if (name is 'x' or 'y' && !_grid.IsSizeUnknown)
            axis["unit"] = "micrometer";
        return axis;
    }

    /// <summary>A coarse pixel's centre lies in the middle of the finest pixels that it holds.</summary>
    private JsonObject LevelOf(int level)
    {
        double size = _grid.PixelSize * (1 << level), shift = (size - _grid.PixelSize) / 2;
        return new JsonObject
        {
            ["path"] = $"{level}",
            ["coordinateTransformations"] = new JsonArray(
                new JsonObject { ["type"] = "scale", ["scale"] = PerAxis(1, size, size) },
                new JsonObject { ["type"] = "translation", ["translation"] = PerAxis(0, shift, shift) }),
        };
    }

    private JsonObject ChannelOf(string label, int channel)
    {
        (float low, float high) = _isColored ? (0, byte.MaxValue)
            : _ranges[channel].Low <= _ranges[channel].High ? _ranges[channel]
            : (0, 1);
        return new JsonObject
        {
            ["label"] = label,
            ["active"] = _isColored || channel == 0,
            ["color"] = _isColored ? Rgb[channel] : "FFFFFF",
            ["window"] = new JsonObject { ["min"] = low, ["max"] = high, ["start"] = low, ["end"] = high },
        };
    }
}
