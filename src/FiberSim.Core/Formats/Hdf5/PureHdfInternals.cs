using System.Collections;
using System.Reflection;
using PureHDF;

namespace FiberSim.Core.Formats.Hdf5;

/// <summary>
/// What PureHDF knows and does not tell. Its selections move data one run of the last axis at a time and on one
/// thread, so FiberSim leaves it the structure and moves the values itself. This is why its version is pinned.
/// </summary>
internal static class PureHdfInternals
{
    /// <summary>
    /// Where a contiguous dataset, or the index of a chunked one, starts in its file, or null if it has no storage there.
    /// </summary>
    public static long? DataAddress(IH5Dataset dataset)
    {
        ulong address = AddressIn(Member(dataset, "InternalDataLayout"));
        return address == ulong.MaxValue
            ? null
            : checked((long)(address + (ulong)Member(dataset, "Context", "Driver", "BaseAddress")));
    }

    /// <summary>Where the writer has reserved room for a contiguous dataset.</summary>
    public static long DataAddress(H5NativeWriter writer, H5Dataset dataset)
    {
        object entry = ((IDictionary)Member(writer, "Context", "DatasetToInfoMap"))[dataset]!;
        return (long)AddressIn(Member(((System.Runtime.CompilerServices.ITuple)entry)[0]!, "Dataset", "Layout"));
    }

    public static bool IsBigEndian(IH5Dataset dataset) =>
        dataset.Type.Class != H5DataTypeClass.Enumerated
            && Convert.ToInt32(Member(dataset, "InternalDataType", "BitField", "ByteOrder")) != 0;

    // Layouts before HDF5 1.6.3 hold the address themselves.
    private static ulong AddressIn(object layout) =>
        (ulong)(layout.GetType()
            .Name == "DataLayoutMessage12" ? Member(layout, "Address") : Member(layout, "Properties", "Address"));

    /// <summary>A property of any visibility, and then one of that, and so on.</summary>
    public static object Member(object owner, params ReadOnlySpan<string> path)
    {
        foreach (string name in path)
        {
            PropertyInfo property =
                owner.GetType().GetProperty(name, BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic)
                ?? throw new MissingMemberException(owner.GetType().Name, name);
            owner = property.GetValue(owner)!;
        }
        return owner;
    }
}
