using System.Reflection;
using PureHDF;
using PureHDF.VOL.Native;

namespace FiberSim.Core.Formats.Hdf5;

/// <summary>
/// All that is taken from PureHDF by reflection: where an object's header is. From there, FiberSim reads the header and moves
/// the values itself, since PureHDF's selections take one run of the last axis at a time, on one thread.
/// </summary>
internal static class PureHdfInternals
{
    private const BindingFlags Any = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic;

    private static readonly FieldInfo? Root = typeof(H5NativeWriter).GetField("_rootGroupAddress", Any);
    private static readonly PropertyInfo? Reference = typeof(NativeObject).GetProperty("Reference", Any);
    private static readonly PropertyInfo? Address = Reference?.PropertyType.GetProperty("Value", Any);
    private static readonly PropertyInfo? Owner = Reference?.PropertyType.GetProperty("File", Any);

    /// <summary>The members that this version of PureHDF lacks, or has with another type.</summary>
    public static IEnumerable<string> Missing => new (string Name, bool IsThere)[]
    {
        ("H5NativeWriter._rootGroupAddress", Root?.FieldType == typeof(ulong)),
        ("NativeObject.Reference", Reference is not null),
        ("NativeNamedReference.Value", Address?.PropertyType == typeof(ulong)),
        ("NativeNamedReference.File", Owner?.PropertyType == typeof(NativeFile)),
    }.Where(member => !member.IsThere).Select(member => member.Name);

    /// <summary>The superblock tells this only once the writer has finished.</summary>
    public static long RootOf(H5NativeWriter writer) => (long)(ulong)Root!.GetValue(writer)!;

    /// <summary>A dataset's file, which is another behind an external link, and its header's address there.</summary>
    public static (NativeFile File, long Address) HeaderOf(NativeDataset dataset)
    {
        object? reference = Reference!.GetValue(dataset);
        return ((NativeFile)Owner!.GetValue(reference)!, (long)(ulong)Address!.GetValue(reference)!);
    }
}
