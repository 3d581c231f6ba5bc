using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using FiberSim.Core.Formats.Images;

namespace FiberSim.Core.Formats.Tiff;

/// <summary>
/// Turns an unpacked row of a TIFF image into little-endian samples (TIFF 6.0, section 14; Adobe's technical note 3).
/// </summary>
/// <param name="kind">The tag's value.</param>
/// <param name="format">How the row packs its pixels.</param>
/// <param name="isBigEndian">The file's byte order.</param>
internal sealed class TiffPredictor(long kind, PixelFormat format, bool isBigEndian)
{
    public const int None = 1, Differences = 2, FloatBytes = 3;

    private byte[] _planes = [];

    public void Undo(Span<byte> row)
    {
        if (format.Bits % 8 != 0)
            return;
        if (kind == FloatBytes)
        {
            Accumulate<byte>(row);
            Interleave(row);
            return;
        }
        if (isBigEndian)
            new NumberType(NumberClass.Unsigned, format.Size).TurnRound(row);
        switch (kind, format.Size)
        {
            case (Differences, 1): Accumulate<byte>(row); break;
            case (Differences, 2): Accumulate<ushort>(row); break;
            case (Differences, 4): Accumulate<uint>(row); break;
            case (Differences, 8): Accumulate<ulong>(row); break;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Accumulate<T>(Span<byte> row) where T : unmanaged, IBinaryInteger<T>
    {
        Span<T> samples = MemoryMarshal.Cast<byte, T>(row);
        for (int step = format.Samples, at = step; at < samples.Length; at++)
            samples[at] += samples[at - step];
    }

    /// <summary>The row holds the highest bytes of all its samples first, then the next lower, and so on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Interleave(Span<byte> row)
    {
        Array.Resize(ref _planes, row.Length);
        row.CopyTo(_planes);
        int size = format.Size, count = row.Length / size;
        for (int plane = 0; plane < size; plane++)
        {
            for (int sample = 0; sample < count; sample++)
                row[sample * size + size - 1 - plane] = _planes[plane * count + sample];
        }
    }
}
