using System.Reflection;
using PureHDF;
using PureHDF.VOL.Native;

namespace FiberSim.Core.Formats.Hdf5;

/// <summary>
/// All that is taken from PureHDF by reflection: where an object's header is, and a big-endian attribute's bytes.
/// FiberSim reads the header and moves the values itself, since PureHDF takes one run of the last axis at a time, on one thread.
/// </summary>
internal static class PureHdfInternals
{
    private const BindingFlags Any = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic;

    private static readonly FieldInfo? Root = typeof(H5NativeWriter).GetField("_rootGroupAddress", Any);
    private static readonly PropertyInfo? Reference = typeof(NativeObject).GetProperty("Reference", Any);
    private static readonly PropertyInfo? Address = Reference?.PropertyType.GetProperty("Value", Any);
    private static readonly PropertyInfo? Owner = Reference?.PropertyType.GetProperty("File", Any);
    private static readonly PropertyInfo? Message = typeof(NativeAttribute).GetProperty("Message", Any);
    private static readonly PropertyInfo? Value = Message?.PropertyType.GetProperty("InputData", Any);
    private static readonly PropertyInfo? Datatype = Message?.PropertyType.GetProperty("Datatype", Any);
    private static readonly PropertyInfo? Bits = Datatype?.PropertyType.GetProperty("BitField", Any);

    /// <summary>The members that this version of PureHDF lacks, or has with another type.</summary>
    public static IEnumerable<string> Missing => new (string Name, bool IsThere)[]
    {
        ("H5NativeWriter._rootGroupAddress", Root?.FieldType == typeof(ulong)),
        ("NativeObject.Reference", Reference is not null),
        ("NativeNamedReference.Value", Address?.PropertyType == typeof(ulong)),
        ("NativeNamedReference.File", Owner?.PropertyType == typeof(NativeFile)),
        ("AttributeMessage.InputData", Value?.PropertyType == typeof(Memory<byte>)),
        ("AttributeMessage.Datatype.BitField", Bits is not null),
    }.Where(member => !member.IsThere).Select(member => member.Name);

    /// <summary>The superblock tells this only once the writer has finished.</summary>
    public static long RootOf(H5NativeWriter writer) => (long)(ulong)Root!.GetValue(writer)!;

    /// <summary>The bytes of an attribute of big-endian numbers, which PureHDF refuses; null for any other.</summary>
    public static byte[]? BigEndianBytesOf(IH5Attribute attribute)
    {
        object? message = Message!.GetValue(attribute), bits = Bits!.GetValue(Datatype!.GetValue(message));
        return bits?.GetType().GetProperty("ByteOrder", Any)?.GetValue(bits)?.ToString() == "BigEndian"
            ? ((Memory<byte>)Value!.GetValue(message)!).ToArray()
            : null;
    }

    /// <summary>An object's file, which is another behind an external link, and its header's address there.</summary>
    public static (NativeFile File, long Address) HeaderOf(NativeObject node)
    {
        object? reference = Reference!.GetValue(node);
        return ((NativeFile)Owner!.GetValue(reference)!, (long)(ulong)Address!.GetValue(reference)!);
    }
}
