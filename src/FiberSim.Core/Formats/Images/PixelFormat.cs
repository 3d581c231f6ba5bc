namespace FiberSim.Core.Formats.Images;

/// <summary>How a row of a TIFF or PNG image packs its pixels.</summary>
/// <param name="Bits">The bits of one sample.</param>
/// <param name="Samples">The samples of one pixel.</param>
/// <param name="Chosen">The sample that is read.</param>
internal readonly record struct PixelFormat(int Bits, int Samples, int Chosen)
{
    /// <summary>The bytes of a sample once it is unpacked.</summary>
    public int Size => (Bits + 7) / 8;

    public long RowBytes(long columns) => (columns * Samples * Bits + 7) / 8;

    /// <summary>
    /// Copies each pixel's chosen sample. Samples that are no whole bytes, such as 12 bits, become little-endian.
    /// </summary>
    public void Extract(ReadOnlySpan<byte> row, Span<byte> target)
    {
        int size = Size, columns = target.Length / size;
        if (Bits % 8 == 0 && Samples == 1)
        {
            row[..target.Length].CopyTo(target);
            return;
        }
        for (int column = 0; column < columns; column++)
        {
            long sample = (long)column * Samples + Chosen;
            if (Bits % 8 == 0)
            {
                for (int i = 0; i < size; i++)
                    target[column * size + i] = row[(int)(sample * size) + i];
                continue;
            }
            int value = 0;
            for (long bit = sample * Bits; bit < (sample + 1) * Bits; bit++)
                value = value << 1 | row[(int)(bit >> 3)] >> (7 - (int)(bit & 7)) & 1;
            for (int i = 0; i < size; i++)
                target[column * size + i] = (byte)(value >> 8 * i);
        }
    }
}
