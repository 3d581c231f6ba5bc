using System.Buffers;
using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace FiberSim.Core.Formats.Images;

/// <summary>Numbers that lie in a file uncompressed and in storage order. Several threads may read and write at once.</summary>
/// <param name="name">What messages call the file.</param>
/// <param name="file">The open file.</param>
/// <param name="address">Where the first number is.</param>
/// <param name="shape">The last axis runs fastest.</param>
/// <param name="type">How one number is stored.</param>
internal sealed class RawArray(string name, SafeFileHandle file, long address, long[] shape, NumberType type)
{
    private const int ConvertedAtOnce = 1 << 16;

    public Slab All { get; } = Slab.All(shape);

    public void Read(Slab slab, Span<float> values)
    {
        foreach ((long inFile, long inValues, int length) in slab.Runs(All, slab))
            Read(inFile, values.Slice((int)inValues, length));
    }

    /// <summary>Reads consecutive numbers.</summary>
    public void Read(long first, Span<float> values)
    {
        if (type == NumberType.Of<float>())
        {
            ReadStored(first, MemoryMarshal.AsBytes(values));
            return;
        }
        byte[] buffer = ArrayPool<byte>.Shared.Rent(Math.Min(values.Length, ConvertedAtOnce) * type.Size);
        for (int done = 0; done < values.Length; done += ConvertedAtOnce)
        {
            int length = Math.Min(ConvertedAtOnce, values.Length - done);
            ReadStored(first + done, buffer.AsSpan(0, length * type.Size));
            type.Decode(buffer.AsSpan(0, length * type.Size), values.Slice(done, length));
        }
        ArrayPool<byte>.Shared.Return(buffer);
    }

    /// <summary>Writes consecutive numbers that are already in the array's type.</summary>
    public void Write(long first, ReadOnlySpan<byte> stored) => RandomAccess.Write(file, stored, address + first * type.Size);

    public void Write(Slab slab, ReadOnlySpan<byte> stored)
    {
        foreach ((long inFile, long inStored, int length) in slab.Runs(All, slab))
            Write(inFile, stored.Slice((int)inStored * type.Size, length * type.Size));
    }

    private void ReadStored(long first, Span<byte> target)
    {
        for (int done = 0, count; done < target.Length; done += count)
        {
            count = RandomAccess.Read(file, target[done..], address + first * type.Size + done);
            if (count == 0)
                throw new InputException($"{name}: the file ends early; copy or make it again");
        }
    }
}
