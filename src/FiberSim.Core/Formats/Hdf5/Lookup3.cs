using System.Numerics;
using System.Runtime.InteropServices;

namespace FiberSim.Core.Formats.Hdf5;

/// <summary>The checksum of HDF5's structures: Jenkins' hash lookup3 (2006), over little-endian words, with a seed of 0.</summary>
internal static class Lookup3
{
    public static uint Of(ReadOnlySpan<byte> bytes)
    {
        uint[] words = new uint[(bytes.Length + 11) / 12 * 3];
        bytes.CopyTo(MemoryMarshal.AsBytes(words.AsSpan()));
        Span<uint> state = stackalloc uint[3];
        state.Fill(0xDEADBEEF + (uint)bytes.Length);
        for (int at = 0; at < words.Length; at += 3)
        {
            for (int i = 0; i < 3; i++)
                state[i] += words[at + i];
            if (at + 3 < words.Length)
                Mix(state);
            else
                Finish(state);
        }
        return state[2];
    }

    private static void Mix(Span<uint> state)
    {
        ReadOnlySpan<byte> rotations = [4, 6, 8, 16, 19, 4];
        for (int step = 0; step < rotations.Length; step++)
        {
            ref uint word = ref state[step % 3], before = ref state[(step + 2) % 3];
            word = (word - before) ^ BitOperations.RotateLeft(before, rotations[step]);
            before += state[(step + 1) % 3];
        }
    }

    private static void Finish(Span<uint> state)
    {
        ReadOnlySpan<byte> rotations = [14, 11, 25, 16, 4, 14, 24];
        for (int step = 0; step < rotations.Length; step++)
        {
            ref uint word = ref state[(step + 2) % 3], before = ref state[(step + 1) % 3];
            word = (word ^ before) - BitOperations.RotateLeft(before, rotations[step]);
        }
    }
}
