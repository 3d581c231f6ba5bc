using System.Numerics;
using System.Runtime.InteropServices;
using FiberSim.Core.Files;
using PureHDF;

namespace FiberSim.Core.Formats.Hdf5;

/// <summary>The room for a contiguous dataset. Several threads may fill it at once, in any order.</summary>
internal sealed class Hdf5Slot(H5Dataset dataset, NumberType type, long[] shape)
{
    private OutputFile? _file;
    private long _address;

    public Slab All { get; } = Slab.All(shape);

    /// <summary>Sets an attribute, before the writer begins.</summary>
    public Hdf5Slot Set(string name, object value)
    {
        dataset.Attributes[name] = value;
        return this;
    }

    /// <summary>Writes consecutive elements in storage order.</summary>
    public void Write<T>(long firstElement, ReadOnlySpan<T> values) where T : unmanaged, INumber<T>
    {
        const int MostAtOnce = 1 << 26;
        if (NumberType.Of<T>() != type)
            throw new ArgumentException($"The dataset holds {type}.", nameof(values));
        for (long done = 0; done < values.Length; done += MostAtOnce)
        {
            WriteStored(firstElement + done,
                MemoryMarshal.AsBytes(values.Slice((int)done, (int)Math.Min(MostAtOnce, values.Length - done))));
        }
    }

    public void Write<T>(Slab slab, ReadOnlySpan<T> values) where T : unmanaged, INumber<T>
    {
        foreach ((long inFile, long inValues, int length) in slab.Runs(All, slab))
            Write(inFile, values.Slice((int)inValues, length));
    }

    /// <summary>Writes a slab that is already in the dataset's type.</summary>
    public void WriteStored(Slab slab, ReadOnlySpan<byte> stored)
    {
        foreach ((long inFile, long inValues, int length) in slab.Runs(All, slab))
            WriteStored(inFile, stored.Slice((int)inValues * type.Size, length * type.Size));
    }

    internal void Attach(OutputFile file, long address) => (_file, _address) = (file, address);

    private void WriteStored(long firstElement, ReadOnlySpan<byte> stored)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(firstElement);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(firstElement + stored.Length / type.Size, All.Length);
        (_file ?? throw new InvalidOperationException("The writer has not begun."))
            .WriteAt(_address + firstElement * type.Size, stored);
    }
}
