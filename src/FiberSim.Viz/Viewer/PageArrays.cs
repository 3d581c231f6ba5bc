using System.IO.Compression;
using System.Runtime.CompilerServices;
using System.Text.Json.Nodes;

namespace FiberSim.Viz.Viewer;

/// <summary>The large arrays of a page, in one compressed block. Page/contents.js reads them back.</summary>
internal sealed class PageArrays
{
    /// <summary>The bytes that are kept of a float: all, or those for 5 digits, or for 2.</summary>
    public const int Exact = 4, Fine = 3, Coarse = 2;

    /// <summary>Base64 takes four letters for three bytes.</summary>
    private const double LettersInByte = 4.0 / 3;

    private readonly List<byte[]> _arrays = [];
    private long _length;

    /// <summary>What the arrays so far take in the page if they do not compress at all.</summary>
    public double PageBytes => _length * LettersInByte;

    /// <summary>How many items of this size fit into so much of a page.</summary>
    public static double CountIn(double pageBytes, double itemBytes) => Math.Max(1, pageBytes / LettersInByte / itemBytes);

    public JsonObject Add(byte[] values) => Add(values, values.Length, 0);

    /// <summary>Rounds floats to their highest bytes, and stores each byte as a plane of its own, which packs better.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public JsonObject Add(ReadOnlySpan<float> values, int keptBytes)
    {
        byte[] planes = new byte[values.Length * keptBytes];
        uint half = (uint)(0x8000_0000UL >> (8 * keptBytes));
        for (int i = 0; i < values.Length; i++)
        {
            uint bits = BitConverter.SingleToUInt32Bits(float.IsNaN(values[i]) ? float.NaN : values[i]) + half;
            for (int plane = 0; plane < keptBytes; plane++)
                planes[plane * values.Length + i] = (byte)(bits >> (24 - 8 * plane));
        }
        return Add(planes, values.Length, keptBytes);
    }

    /// <summary>Measured values hold runs and few longer matches, so looking for runs alone is as good and far quicker.</summary>
    public ReadOnlyMemory<byte> Compress()
    {
        var packed = new MemoryStream();
        var options = new ZLibCompressionOptions { CompressionStrategy = ZLibCompressionStrategy.RunLengthEncoding };
        using (var stream = new ZLibStream(packed, options, leaveOpen: true))
            _arrays.ForEach(array => stream.Write(array));
        return packed.GetBuffer().AsMemory(0, (int)packed.Length);
    }

    private JsonObject Add(byte[] bytes, int length, int planes)
    {
        var reference = new JsonObject { ["arrayAt"] = _length, ["length"] = length, ["planes"] = planes };
        _arrays.Add(bytes);
        _length += bytes.Length;
        return reference;
    }
}
