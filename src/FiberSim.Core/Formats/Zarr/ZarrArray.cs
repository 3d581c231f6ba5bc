using System.Runtime.InteropServices;
using System.Text.Json.Nodes;
using FiberSim.Core.Files;
using FiberSim.Core.Formats.Images;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Formats.Zarr;

/// <summary>One array of a store, a file for each chunk (Zarr storage specification, versions 2 and 3).</summary>
internal sealed class ZarrArray
{
    private readonly string _folder, _prefix = "", _separator;
    private readonly long[] _shape, _chunk;
    private readonly NumberType _type;
    private readonly bool _isColumnMajor;
    private readonly float _fill;
    private readonly Packing.Coding? _coding;

    public ZarrArray(string folder, JsonObject json)
    {
        _folder = folder;
        JsonNode? At(params string[] steps) => steps.Aggregate((JsonNode?)json, (node, step) => (node as JsonObject)?[step]);
        static long[] Sizes(JsonNode? list) => Array.ConvertAll(ImageFacts.NumbersIn(list), size => (long)size);

        (_shape, _chunk) = (Sizes(At("shape")), Sizes(At("chunks") ?? At("chunk_grid", "configuration", "chunk_shape")));
        if (_shape.Length != _chunk.Length || _shape.Length == 0
            || _shape.Concat(_chunk).Any(size => size is < 1 or > int.MaxValue))
        {
            throw ImageDamage.Damaged(folder, "Zarr", "its shape or its chunks are missing or empty");
        }
        bool isNamed = ImageFacts.TextIn(At("chunk_key_encoding", "name")) == "default";
        _separator =
            ImageFacts.TextIn(At("dimension_separator") ?? At("chunk_key_encoding", "configuration", "separator")) is { } given
            ? given == "/" ? "/" : "."
            : isNamed ? "/" : ".";
        _prefix = isNamed ? "c" + _separator : "";
        _isColumnMajor = ImageFacts.TextIn(At("order")) == "F";
        _type = TypeOf(ImageFacts.TextIn(At("dtype") ?? At("data_type")) ?? "of several fields");
        _fill = ImageFacts.NumberIn(At("fill_value")) is { } fill ? (float)fill : ImageFacts.TextIn(At("fill_value")) is null ? 0
            : float.NaN;

        JsonNode?[] steps = [.. At("filters") as JsonArray ?? [], At("compressor"), .. At("codecs") as JsonArray ?? []];
        foreach (JsonObject step in steps.OfType<JsonObject>())
        {
            string? name = ImageFacts.TextIn(step["id"] ?? step["name"]);
            if (name == "bytes")
                _type = _type with { IsBigEndian = ImageFacts.TextIn((step["configuration"] as JsonObject)?["endian"]) == "big" };
            else
                _coding = _coding is null ? CodingOf(name) : throw Unreadable($"the second coding '{name}'");
        }
    }

    /// <summary>A band needs some rows of many chunks, so all are unpacked once.</summary>
    public StoredArray Open(ScratchFile scratch)
    {
        RawArray raw = scratch.Reserve(_folder, _shape, NumberType.Of<float>());
        var grid = new ChunkGrid(_shape, _chunk);
        double bytes = _type.BytesOf(_chunk);
        const long BytesInFlight = 64 << 20, MostShares = 64;
        long shares = (long)Math.Clamp(BytesInFlight / bytes, 1, Math.Min(MostShares, grid.Count));
        foreach (int share in Enumerable.Range(0, (int)shares))
        {
            scratch.Later(cancellation =>
            {
                byte[] stored = MemoryBudget.Allocate<byte>(bytes, $"{_folder}: a chunk", "save it with smaller chunks");
                float[] values =
                    MemoryBudget.Allocate<float>(bytes / _type.Size, $"{_folder}: a chunk", "save it with smaller chunks");
                for (long index = share; index < grid.Count; index += shares)
                {
                    cancellation.ThrowIfCancellationRequested();
                    Slab chunk = grid[index];
                    Read(chunk, stored, values);
                    foreach ((long inArray, long inChunk, int length) in chunk.Intersect(raw.All).Runs(raw.All, chunk))
                        raw.Write(inArray, MemoryMarshal.AsBytes(values.AsSpan((int)inChunk, length)));
                }
            });
        }
        return StoredArray.Of(_folder, raw, _type) with { EndsInPictures = false };
    }

    private void Read(Slab chunk, byte[] stored, float[] values)
    {
        string path = Path.Join(_folder, _prefix + string.Join(_separator, chunk.Start.Zip(_chunk, (at, size) => at / size)));
        if (!File.Exists(path))
        {
            Array.Fill(values, _fill);
            return;
        }
        using FileStream file = InputFile.Open(path);
        byte[] packed = MemoryBudget.Allocate<byte>(file.Length, $"{path}: the chunk", "check the file");
        file.ReadExactly(packed);
        try
        {
            if ((_coding?.Invoke(packed, stored) ?? packed.Length) != stored.Length)
                throw new InvalidDataException();
        }
        catch (Exception error) when (ImageDamage.IsDamage(error))
        {
            throw ImageDamage.Damaged(path, "Zarr", "this chunk is garbled or has another size", error);
        }
        catch (NotSupportedException error)
        {
            throw Unreadable(error.Message);
        }
        _type.Decode<float>(_coding is null ? packed : stored, values);
        if (_isColumnMajor)
            Transpose(values);
    }

    /// <summary>From the first axis running fastest to the last.</summary>
    private void Transpose(float[] values)
    {
        float[] stored = [.. values];
        for (int at = 0; at < values.Length; at++)
        {
            long from = 0, rest = at;
            for (int axis = _chunk.Length - 1; axis >= 0; rest /= _chunk[axis--])
                from = from * _chunk[axis] + rest % _chunk[axis];
            values[at] = stored[from];
        }
    }

    private Packing.Coding CodingOf(string? name) => name switch
    {
        "zlib" or "numcodecs.zlib" => Packing.Zlib,
        "gzip" => Packing.Gzip,
        "zstd" => Packing.Zstandard,
        "blosc" => Packing.Blosc,
        "lz4" => (packed, target) => Packing.Lz4(packed[Math.Min(sizeof(int), packed.Count)..], target),
        _ => throw Unreadable($"the coding '{name}'"),
    };

    /// <summary>Version 2 writes NumPy's "&lt;u2", and version 3 "uint16".</summary>
    private NumberType TypeOf(string name)
    {
        int number = int.TryParse(string.Concat(name.Where(char.IsAsciiDigit)), out int digits) ? digits : 8;
        NumberType? type = name.TrimStart('<', '>', '|').TrimEnd([.. "0123456789"]) switch
        {
            "u" or "b" => new(NumberClass.Unsigned, number),
            "i" => new(NumberClass.Signed, number),
            "f" => new(NumberClass.Float, number),
            "uint" or "bool" => new(NumberClass.Unsigned, number / 8),
            "int" => new(NumberClass.Signed, number / 8),
            "float" => new(NumberClass.Float, number / 8),
            _ => null,
        };
        return type is { IsSupported: true } real ? real with { IsBigEndian = name[0] == '>' }
            : throw Unreadable($"the type '{name}'");
    }

    private InputException Unreadable(string what) => new($"{_folder}: FiberSim cannot read {what} of this Zarr array; " +
        "save it as real numbers in plain chunks, with zlib, gzip, zstd, or Blosc and LZ4");
}
