using System.Runtime.InteropServices;
using PureHDF;

namespace FiberSim.Core.Formats.Hdf5;

/// <summary>The attributes of a file or a dataset. An attribute that is missing, or of another type, is null.</summary>
internal abstract class Hdf5Node(Hdf5Source source, IH5Object node)
{
    /// <summary>The file's path, as the user gave it.</summary>
    public string Path => Source.Path;

    private protected Hdf5Source Source { get; } = source;

    public string? Text(string name) => Attribute(name) switch
    {
        string text => text,
        string[] and [var text] => text,
        _ => null,
    };

    public double? Number(string name) => Numbers(name) is [double value] ? value : null;

    public double[]? Numbers(string name) => Attribute(name) switch
    {
        double[] values => values,
        long[] values => Array.ConvertAll(values, value => (double)value),
        double value => [value],
        long value => [value],
        _ => null,
    };

    /// <summary>All attributes that are a string, a long, a double or an array of one of these.</summary>
    public Dictionary<string, object> Attributes() => Source.Ask(() => node.Attributes()
        .Select(attribute => (attribute.Name, Value: ValueOf(attribute)))
        .Where(attribute => attribute.Value is not null)
        .ToDictionary(attribute => attribute.Name, attribute => attribute.Value!));

    private protected static NumberType? NumberTypeOf(IH5DataType type)
    {
        NumberType? number = type.Class switch
        {
            H5DataTypeClass.FloatingPoint => new NumberType(NumberClass.Float, type.Size),
            H5DataTypeClass.FixedPoint =>
                new NumberType(type.FixedPoint.IsSigned ? NumberClass.Signed : NumberClass.Unsigned, type.Size),
            // h5py stores booleans as an enumeration.
            H5DataTypeClass.Enumerated => NumberTypeOf(type.Enumeration.BaseType),
            _ => null,
        };
        return number is { IsSupported: true } ? number : null;
    }

    private protected static bool IsText(IH5DataType type) =>
        type.Class == H5DataTypeClass.String
            || (type.Class == H5DataTypeClass.VariableLength && type.VariableLength.BaseType.Size == 1);

    private object? Attribute(string name) => Source.Ask(() => node.AttributeExists(name) ? ValueOf(node.Attribute(name)) : null);

    private static object? ValueOf(IH5Attribute attribute)
    {
        if (attribute.Space.Type == H5DataspaceType.Null)
            return null;
        bool isScalar = attribute.Space.Type == H5DataspaceType.Scalar;
        if (IsText(attribute.Type))
        {
            string[] texts = attribute.Read<string[]>();
            return isScalar ? texts[0] : texts;
        }
        if (NumberTypeOf(attribute.Type) is not { } type)
            return null;
        // PureHDF copies bits into any type of the same size.
        byte[]? turned = PureHdfInternals.BigEndianBytesOf(attribute);
        type = type with { IsBigEndian = turned is not null };
        Span<byte> stored = type.Size switch
        {
            _ when turned is not null => turned,
            1 => attribute.Read<byte[]>(),
            2 => MemoryMarshal.AsBytes(attribute.Read<short[]>().AsSpan()),
            4 => MemoryMarshal.AsBytes(attribute.Read<int[]>().AsSpan()),
            _ => MemoryMarshal.AsBytes(attribute.Read<long[]>().AsSpan()),
        };
        if (type.Class == NumberClass.Float)
        {
            double[] reals = new double[stored.Length / type.Size];
            type.Decode<double>(stored, reals);
            return isScalar ? reals[0] : reals;
        }
        long[] integers = new long[stored.Length / type.Size];
        type.Decode<long>(stored, integers);
        return isScalar ? integers[0] : integers;
    }
}
