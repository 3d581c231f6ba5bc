using System.Reflection;
using PureHDF.Filters;
using PureHDF.VOL.Native;
using static FiberSim.Core.Formats.Hdf5.PureHdfInternals;

namespace FiberSim.Core.Formats.Hdf5;

/// <summary>Where a chunk's bytes are, and which filters were skipped for it: one bit each, the first lowest.</summary>
internal readonly record struct ChunkPlace(long Address, long Size, uint SkippedFilters);

/// <summary>
/// PureHDF's index of a dataset's chunks, without its decoding. That runs on one thread, takes the wrong bit for a
/// skipped filter, which LZF has wherever noise does not pack, and misplaces the chunks of datasets that may grow.
/// </summary>
internal sealed class ChunkIndex
{
    private const int ChunksInPage = 1024;
    private const BindingFlags Any = BindingFlags.Instance | BindingFlags.Static | BindingFlags.Public | BindingFlags.NonPublic;

    private readonly object _index;
    private readonly MethodInfo _find;
    private readonly bool _isEmpty;
    private readonly long _baseAddress;
    private readonly long[] _strides;

    /// <summary>Like <see cref="Find"/>, it must run inside <see cref="Hdf5Source.Ask"/>.</summary>
    public unsafe ChunkIndex(NativeDataset dataset)
    {
        Assembly library = typeof(NativeDataset).Assembly;
        Type chunked = library.GetType("PureHDF.VOL.Native.H5D_Chunk", throwOnError: true)!;
        MethodInfo create = chunked.GetMethod("Create", Any)!;
        object? pipeline = Member(dataset, "InternalFilterPipeline"), fill = Member(dataset, "InternalFillValue");
        object info = Activator.CreateInstance(create.GetParameters()[2].ParameterType, Member(dataset, "InternalDataspace"),
            Member(dataset, "InternalDataType"), Member(dataset, "InternalDataLayout"), fill, pipeline, null)!;
        _index =
            create.Invoke(null, [Member(dataset, "Context"), null, info, default(H5DatasetAccess), default(H5DatasetCreation)])!;
        // Only the base class's set-up runs, so that the extensible array takes its index as it is given.
        ((delegate*<object, void>)chunked.GetMethod("Initialize", Any)!.MethodHandle.GetFunctionPointer())(_index);
        _find = chunked.GetMethod("GetReadChunkInfo", Any)!;
        _isEmpty = DataAddress(dataset) is null;
        _baseAddress = (long)(ulong)Member(dataset, "Context", "Driver", "BaseAddress");
        string kind = _index.GetType().Name;
        _strides = Strides((ulong[])Member(_index, kind.Contains("BTree") ? "ScaledDims" : "ScaledMaxDims"));
        // PureHDF looks for an array's later pages in the wrong place when the file starts with a user block.
        if (_baseAddress != 0 && kind.Contains("FixedArray") && (ulong)Member(_index, "TotalMaxChunkCount") > ChunksInPage)
            throw new NotSupportedException("a user block before a paged index of chunks, which 'h5unjam' removes");
        FillValue = fill is null ? null : (byte[]?)Member(fill, "Value");
        Filters = pipeline is null ? [] : [.. ((Array)Member(pipeline, "FilterDescriptions")).Cast<object>().Select(FilterOf)];
    }

    /// <summary>What a chunk that was never written holds; null is zero.</summary>
    public byte[]? FillValue { get; }

    /// <summary>In the order in which they were applied. The decoder of an unknown one is null.</summary>
    public IReadOnlyList<(IH5Filter? Decoder, string Name, uint[] Parameters)> Filters { get; }

    /// <summary>Null if the chunk at these coordinates, counted in chunks, was never written.</summary>
    public ChunkPlace? Find(IEnumerable<long> coordinates)
    {
        object? place = _isEmpty
            ? null
            : _find.Invoke(_index, [(ulong)coordinates.Zip(_strides, (at, stride) => at * stride).Sum()]);
        if (place is null || Member(place, "Address") is not (ulong address and not ulong.MaxValue))
            return null;
        long size = checked((long)(ulong)Member(place, "Size"));
        return new ChunkPlace(checked((long)address + _baseAddress), size, (uint)Member(place, "FilterMask"));
    }

    /// <summary>Arrays number the chunks of the largest shape, with an unlimited axis as the slowest.</summary>
    private static long[] Strides(ulong[] counts)
    {
        long[] strides = new long[counts.Length];
        long stride = 1;
        for (int axis = counts.Length - 1; axis >= 0; axis--)
        {
            if (counts[axis] != ulong.MaxValue)
                (strides[axis], stride) = (stride, checked(stride * (long)counts[axis]));
        }
        if (Array.IndexOf(counts, ulong.MaxValue) is >= 0 and int unlimited)
            strides[unlimited] = stride;
        return strides;
    }

    private static (IH5Filter?, string, uint[]) FilterOf(object description)
    {
        ushort id = (ushort)Member(description, "Identifier");
        IH5Filter[] known =
            [new DeflateFilter(), new ShuffleFilter(), new Fletcher32Filter(), new ScaleOffsetFilter(), new LzfFilter()];
        string name = $"{id} {Member(description, "Name")}".Trim();
        return (Array.Find(known, filter => filter.FilterId == id), name, (uint[])Member(description, "ClientData"));
    }
}
