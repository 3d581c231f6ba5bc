using System.Runtime.InteropServices;
using FiberSim.Core.Formats;
using FiberSim.Core.Formats.Hdf5;

namespace FiberSim.Core.Tests.Importing;

internal static class Hdf5Samples
{
    /// <summary>The datasets "group/plain" and "packed", in which each value is its own offset.</summary>
    public static void Write(string path, Slab all, long[] chunkShape)
    {
        using var writer = new Hdf5Writer(path);
        writer.Add("group/plain", OffsetsOf(all, all), all.Count, Units.Degrees);
        Hdf5ChunkSlot packed = writer.ReserveCompressed("packed", NumberType.Of<int>(), all.Count, chunkShape, null);
        writer.Begin();
        for (long chunk = 0; chunk < packed.Grid.Count; chunk++)
            packed.Write(chunk, MemoryMarshal.AsBytes(OffsetsOf(packed.Grid[chunk], all).AsSpan()).ToArray());
        writer.Commit();
    }

    public static int[] OffsetsOf(Slab slab, Slab all) =>
        [.. Enumerable.Range(0, (int)slab.Length).Select(i => (int)all.OffsetOf(slab.CoordinatesOf(i)))];
}
