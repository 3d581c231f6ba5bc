using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace FiberSim.Core.Formats;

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
        return new NumberType(numberClass, Unsafe.SizeOf<T>());
    }

    /// <summary>Converts stored numbers to the caller's type. It turns big-endian ones round in place.</summary>
    public void Decode<T>(Span<byte> stored, Span<T> values) where T : unmanaged, INumber<T>
    {
        if (IsBigEndian)
            TurnRound(stored);
        if (typeof(T) == typeof(float) && values.Length >= 1024)
        {
            int done = ConvertInLanes(stored, MemoryMarshal.Cast<T, float>(values));
            stored = stored[(done * Size)..];
            values = values[done..];
        }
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

    /// <summary>The size of an array of such numbers; a double, since a damaged header's shape may overflow a long.</summary>
    public double BytesOf(long[] shape) => shape.Aggregate((double)Size, (product, length) => product * length);

    public override string ToString() => $"{"uif"[(int)Class]}{8 * Size}";

    /// <summary>Reverses the bytes of each number.</summary>
    public void TurnRound(Span<byte> stored)
    {
        if (Size == 2)
            BinaryPrimitives.ReverseEndianness(MemoryMarshal.Cast<byte, short>(stored), MemoryMarshal.Cast<byte, short>(stored));
        else if (Size == 4)
            BinaryPrimitives.ReverseEndianness(MemoryMarshal.Cast<byte, int>(stored), MemoryMarshal.Cast<byte, int>(stored));
        else if (Size == 8)
            BinaryPrimitives.ReverseEndianness(MemoryMarshal.Cast<byte, long>(stored), MemoryMarshal.Cast<byte, long>(stored));
    }

    /// <summary>Converts whole registers of the types that large images have, and returns how many values that were.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int ConvertInLanes(ReadOnlySpan<byte> stored, Span<float> values)
    {
        ReadOnlySpan<Vector<ushort>> source = MemoryMarshal.Cast<byte, Vector<ushort>>(stored[..(values.Length * Size)]);
        Span<Vector<float>> target = MemoryMarshal.Cast<float, Vector<float>>(values);
        switch (Class, Size)
        {
            case (NumberClass.Float, 4):
                MemoryMarshal.Cast<Vector<ushort>, Vector<float>>(source).CopyTo(target);
                break;
            case (NumberClass.Float, 8):
                for (int i = 0; i < target.Length; i++)
                    target[i] = Vector.Narrow(Vector.AsVectorDouble(source[2 * i]), Vector.AsVectorDouble(source[2 * i + 1]));
                return target.Length * Vector<float>.Count;
            case (NumberClass.Unsigned, 2):
                for (int i = 0; i < source.Length; i++)
                    (target[2 * i], target[2 * i + 1]) = Widen(source[i]);
                break;
            case (NumberClass.Unsigned, 1):
                for (int i = 0; i < source.Length; i++)
                {
                    (target[4 * i], target[4 * i + 1]) = Widen(Vector.WidenLower(Vector.AsVectorByte(source[i])));
                    (target[4 * i + 2], target[4 * i + 3]) = Widen(Vector.WidenUpper(Vector.AsVectorByte(source[i])));
                }
                break;
            default:
                return 0;
        }
        return source.Length * Vector<byte>.Count / Size;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (Vector<float> Lower, Vector<float> Upper) Widen(Vector<ushort> numbers) => (
        Vector.ConvertToSingle(Vector.AsVectorInt32(Vector.WidenLower(numbers))),
        Vector.ConvertToSingle(Vector.AsVectorInt32(Vector.WidenUpper(numbers))));

    private static void Convert<TStored, T>(ReadOnlySpan<byte> stored, Span<T> values)
        where TStored : unmanaged, INumber<TStored>
        where T : unmanaged, INumber<T>
    {
        ReadOnlySpan<TStored> source = MemoryMarshal.Cast<byte, TStored>(stored);
        for (int i = 0; i < values.Length; i++)
            values[i] = T.CreateSaturating(source[i]);
    }
}
