using System.Runtime.CompilerServices;

namespace FiberSim.Core.Formats.Hdf5;

/// <summary>Reads h5py's LZF compression: runs of literal bytes, and copies of what was already unpacked.</summary>
internal static class Lzf
{
    private const int LongestLiteralRun = 32, LongCopy = 7;

    /// <summary>Returns the number of bytes that it unpacked.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int Unpack(ReadOnlySpan<byte> packed, Span<byte> target)
    {
        int done = 0;
        for (int at = 0; at < packed.Length;)
        {
            int control = packed[at++], length;
            if (control < LongestLiteralRun)
            {
                length = control + 1;
                if (length > packed.Length - at || length > target.Length - done)
                    throw Garbled();
                packed.Slice(at, length).CopyTo(target[done..]);
                at += length;
            }
            else
            {
                bool isLong = control >> 5 == LongCopy;
                if (at + (isLong ? 2 : 1) > packed.Length)
                    throw Garbled();
                length = 2 + (control >> 5) + (isLong ? packed[at++] : 0);
                int from = done - 1 - ((control & 31) << 8 | packed[at++]);
                if (from < 0 || length > target.Length - done)
                    throw Garbled();
                // A copy may overlap its own output, which repeats a pattern.
                for (int i = 0; i < length; i++)
                    target[done + i] = target[from + i];
            }
            done += length;
        }
        return done;
    }

    private static InvalidDataException Garbled() => new("an LZF chunk is garbled");
}
