using System.Runtime.InteropServices;
using PureHDF.Filters;

namespace FiberSim.Core.Formats.Hdf5;

/// <summary>Reads a filter that is one of the codings of <see cref="Packing"/>.</summary>
internal sealed class PackingFilter(ushort id, string name, Packing.Coding coding) : IH5Filter
{
    public ushort FilterId => id;
    public string Name => name;

    public Memory<byte> Filter(FilterInfo info)
    {
        // An earlier filter, such as a checksum, may have made the chunk a little longer.
        const int Slack = 64;
        byte[] chunk = GC.AllocateUninitializedArray<byte>(info.ChunkSize + Slack);
        return chunk.AsMemory(
            0, coding(MemoryMarshal.TryGetArray<byte>(info.Buffer, out var packed) ? packed : info.Buffer.ToArray(), chunk));
    }

    public uint[] GetParameters(uint[] chunkDimensions, uint typeSize, Dictionary<string, object>? options) =>
        throw new NotSupportedException($"{name} is only read.");
}
