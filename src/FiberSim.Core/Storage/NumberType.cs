using System.Numerics;
using System.Runtime.InteropServices;

namespace FiberSim.Core.Storage;

internal enum NumberClass
{
    Unsigned,
    Signed,
    Float,
}

/// <summary>How a file stores one number.</summary>
internal readonly record struct NumberType(NumberClass Class, int Size, bool IsBigEndian = false)
{
    public bool IsSupported => Size is 2 or 4 or 8 || (Size == 1 && Class != NumberClass.Float);

    public static NumberType Of<T>() where T : unmanaged, INumber<T>
    {
        NumberClass numberClass = typeof(T) == typeof(float) || typeof(T) == typeof(double) || typeof(T) == typeof(Half)
            ? NumberClass.Float
            : T.IsNegative(T.Zero - T.One) ? NumberClass.Signed : NumberClass.Unsigned;
        return new NumberType(numberClass, System.Runtime.CompilerServices.Unsafe.SizeOf<T>());
    }

    /// <summary>Converts stored numbers to the caller's type. It turns big-endian ones round in place.</summary>
    public void Decode<T>(Span<byte> stored, Span<T> values) where T : unmanaged, INumber<T>
    {
        for (int at = 0; IsBigEndian && at < stored.Length; at += Size)
            stored.Slice(at, Size).Reverse();
        switch (Class, Size)
        {
            case (NumberClass.Unsigned, 1): Convert<byte, T>(stored, values); break;
            case (NumberClass.Unsigned, 2): Convert<ushort, T>(stored, values); break;
            case (NumberClass.Unsigned, 4): Convert<uint, T>(stored, values); break;
            case (NumberClass.Unsigned, 8): Convert<ulong, T>(stored, values); break;
            case (NumberClass.Signed, 1): Convert<sbyte, T>(stored, values); break;
            case (NumberClass.Signed, 2): Convert<short, T>(stored, values); break;
            case (NumberClass.Signed, 4): Convert<int, T>(stored, values); break;
            case (NumberClass.Signed, 8): Convert<long, T>(stored, values); break;
            case (NumberClass.Float, 2): Convert<Half, T>(stored, values); break;
            case (NumberClass.Float, 4): Convert<float, T>(stored, values); break;
            case (NumberClass.Float, 8): Convert<double, T>(stored, values); break;
            default: throw new NotSupportedException($"numbers of type {this}");
        }
    }

    public override string ToString() => $"{"uif"[(int)Class]}{8 * Size}";

    private static void Convert<TStored, T>(ReadOnlySpan<byte> stored, Span<T> values)
        where TStored : unmanaged, INumber<TStored>
        where T : unmanaged, INumber<T>
    {
        ReadOnlySpan<TStored> source = MemoryMarshal.Cast<byte, TStored>(stored);
        for (int i = 0; i < values.Length; i++)
            values[i] = T.CreateSaturating(source[i]);
    }
}
