using FiberSim.Core.Formats;
using FiberSim.Core.Formats.Hdf5;
using FiberSim.Core.Numerics;
using FiberSim.Core.Orientation;

namespace FiberSim.Core.Storage;

/// <summary>Some blocks of one level.</summary>
/// <param name="Grid">Those blocks, with their place.</param>
/// <param name="Slab">Their slices, rows and columns in the file.</param>
internal sealed record OdfWindow(OdfGrid Grid, Slab Slab);

/// <summary>The kind <c>odf</c>. Only <c>level_0</c> is required; without attributes, a block is one cubic pixel.</summary>
internal sealed class OdfFile
{
    /// <summary>A dataset's name is one of these and its level.</summary>
    public const string Level = "level_", Count = "count_", Distance = "distance_", Peaks = "peaks_";

    /// <summary>Only a file that was compared with a reference has these.</summary>
    public const string Correlation = "correlation_", LostPeaks = "lost_peaks_";

    /// <summary>The unit of a model's counts.</summary>
    public const string Volume = "um^3";

    private readonly Hdf5Reader _file;

    public OdfFile(Hdf5Reader file)
    {
        _file = file.RequireKind(FileKind.Odf);
        Hdf5Array finest = file.Array(Level + 0).RequireShape("z, row, column, coefficient", -1, -1, -1, -1);
        Degree = Enumerable.Range(0, OdfSettings.HighestDegree + 1)
            .FirstOrDefault(degree => degree % 2 == 0 && SphericalHarmonics.CountOf(degree) == finest.Shape[3], -1);
        if (Degree < 0)
            throw finest.Invalid($"has {finest.Shape[3]} coefficients; give those of an even degree up to 16, such as 45");
        Grids = [.. GridOf(finest).Pyramid().TakeWhile(grid => file.Has(Level + grid.Level))];
        foreach (OdfGrid grid in Grids)
            Dataset(Level, grid, finest.Shape[3]);
    }

    public string Path => _file.Path;
    public int Degree { get; }

    /// <summary>The levels that it holds, finest first.</summary>
    public IReadOnlyList<OdfGrid> Grids { get; }

    public bool IsSigned => _file.Text("inclination_sign") != "unsigned";
    public bool CountsVolume => _file.Find(Count + 0)?.Units == Volume;
    public bool Has(string prefix) => _file.Has(prefix + 0);

    /// <summary>The finest level, cut off at the degree of the band that it fills.</summary>
    public OdfSource AsSource()
    {
        Slab all = WindowOf(0).Slab;
        return new OdfSource(Grids[0], IsSigned, (band, _) => Fill(band, all.Along(1, band.Rows.First, band.Rows.Count)))
        {
            CountsVolume = CountsVolume,
        };
    }

    /// <param name="level">One of <see cref="Grids"/>.</param>
    /// <param name="region">Blocks that reach into this box are taken; all without one. It must overlap the stack.</param>
    public OdfWindow WindowOf(int level, Box? region = null)
    {
        OdfGrid grid = Grids[level];
        (SectionVolume stack, BlockSize block, Vec3 edges) = (grid.Stack, grid.Block, grid.Edges);
        Box all = stack.Bounds, box = region ?? all;

        static (int First, int Count) Span(double from, double to, double edge, int count)
        {
            int first = (int)Math.Clamp(from / edge + 1e-6, 0, count - 1);
            return (first, (int)Math.Clamp(Math.Ceiling(to / edge - 1e-6), first + 1, count) - first);
        }

        static int Covered((int First, int Count) span, long edge, int all) =>
            (int)Math.Min(span.Count * edge, all - span.First * edge);

        var columns = Span(box.Low.X - all.Low.X, box.High.X - all.Low.X, edges.X, grid.Columns);
        var rows = Span(all.High.Y - box.High.Y, all.High.Y - box.Low.Y, edges.Y, grid.Rows);
        var slices = Span(box.Low.Z - all.Low.Z, box.High.Z - all.Low.Z, edges.Z, grid.Slices);
        Vec3 corner = grid.BoxOf(slices.First, rows.First + rows.Count - 1, columns.First).Low;
        PixelGrid pixels = stack.Pixels with
        {
            Rows = Covered(rows, block.Y, stack.Pixels.Rows),
            Columns = Covered(columns, block.X, stack.Pixels.Columns),
            Left = corner.X,
            Bottom = corner.Y,
        };
        return new OdfWindow(
            new OdfGrid(
                new SectionVolume(pixels, stack.Thickness, Covered(slices, block.Z, stack.Sections), corner.Z), block, level),
            new Slab([slices.First, rows.First, columns.First], [slices.Count, rows.Count, columns.Count]));
    }

    public OdfLevel Read(OdfWindow window)
    {
        var level = new OdfLevel(window.Grid, Degree);
        Fill(level, window.Slab);
        return level;
    }

    /// <summary>A dataset that has one value for each block.</summary>
    public float[] ReadValues(string prefix, OdfWindow window)
    {
        float[] values =
            MemoryBudget.Allocate<float>(window.Grid.Count, $"{Path}: '{prefix}{window.Grid.Level}'", "choose a `level`");
        Dataset(prefix, Grids[window.Grid.Level]).Read<float>(window.Slab, values);
        return values;
    }

    private Hdf5Array Dataset(string prefix, OdfGrid grid, params long[] trailing)
    {
        long[] shape = [grid.Slices, grid.Rows, grid.Columns, .. trailing];
        return _file.Array(prefix + grid.Level).RequireShape(string.Join(", ", shape), shape);
    }

    private void Fill(OdfLevel level, Slab blocks)
    {
        int index = level.Grid.Level;
        _file.Array(Level + index)
            .Read<float>(new Slab([.. blocks.Start, 0], [.. blocks.Count, level.Terms]), level.Coefficients);
        bool hasCounts = _file.Has(Count + index);
        if (hasCounts)
            Dataset(Count, Grids[index]).Read<double>(blocks, level.Counts);
        for (int block = 0; block < level.BlockCount; block++)
        {
            Span<float> coefficients = level[block];
            float sum = 0;
            foreach (float coefficient in coefficients)
                sum += coefficient;
            if (!float.IsFinite(sum))
                coefficients.Clear();
            if (!hasCounts)
                level.Counts[block] = coefficients[0] * SphericalHarmonics.RootOfSphere;
        }
    }

    private OdfGrid GridOf(Hdf5Array finest)
    {
        double[] Positive(string name, double[] fallback, double most) =>
            (_file.Numbers(name) ?? fallback) is var values && values.Length == fallback.Length
            && values.All(value => value > 0 && value <= most && (most != int.MaxValue || double.IsInteger(value)))
                ? values
                : throw new InputException($"{Path}: the root attribute '{name}' is no size; see docs/file-formats.md");

        const double Longest = 1e12;
        double[] block = Positive("block", [1, 1, 1], int.MaxValue);
        double[] size = Positive("stack_size", [.. block.Select((edge, axis) => edge * finest.Shape[2 - axis])], int.MaxValue);
        double pixel = Positive("pixel_size", [1], Longest)[0], thickness = Positive("section_thickness", [pixel], Longest)[0];
        double[] origin = _file.Numbers("origin") is [_, _, ..] given && given.All(double.IsFinite) ? [.. given, 0] : [0, 0, 0];
        var pixels = GridAttributes.Read(_file, new PixelGrid((int)size[1], (int)size[0], pixel, origin[0], origin[1]));
        var stack = new SectionVolume(pixels, thickness, (int)size[2], origin[2]);
        return new OdfGrid(stack, new BlockSize((int)block[0], (int)block[1], (int)block[2]));
    }
}
