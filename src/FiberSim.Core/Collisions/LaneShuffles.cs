using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Collisions;

/// <summary>
/// Moves values between lanes and rows of four floats. Loading whole rows and transposing them is several times as fast
/// as the processors' gather instructions.
/// </summary>
internal static unsafe class LaneShuffles
{
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining, Hot = MethodImplOptions.AggressiveOptimization;

    /// <summary>For each mask of eight lanes, the numbers of those that it sets, one in each byte.</summary>
    private static readonly ulong[] SetLanes = ListSetLanes();

    /// <summary>For each register of indices, writes two quads: the rows at those indices, and the rows after them.</summary>
    [MethodImpl(Hot)]
    public static void GatherTwoRows<T>(Vector4* rows, int* indices, int count, LaneQuad<T>* target)
        where T : unmanaged, ILanes<T>
    {
        for (int* end = indices + count; indices < end; indices += T.Count, target += 2)
        {
            Checked.Unfenced(indices, T.Count);
            if (sizeof(T) == sizeof(Vector512<float>) && Avx512DQ.IsSupported)
            {
                GatherTwoRows(rows, indices, (Vector512<float>*)target);
            }
            else if (sizeof(T) == sizeof(Vector256<float>) && Avx.IsSupported)
            {
                GatherRows(rows, indices, (Vector256<float>*)target);
                GatherRows(rows + 1, indices, (Vector256<float>*)(target + 1));
            }
            else
            {
                for (int lane = 0; lane < T.Count; lane++)
                {
                    for (int column = 0; column < 8; column++)
                        ((float*)target)[column * T.Count + lane] = ((float*)(rows + indices[lane]))[column];
                }
            }
        }
    }

    /// <summary>Writes each lane as one of consecutive rows.</summary>
    [MethodImpl(Inline)]
    public static void StoreRows<T>(LaneQuad<T>* source, Vector4* rows) where T : unmanaged, ILanes<T>
    {
        Checked.Unfenced(rows, 4 * T.Count);
        if (sizeof(T) == sizeof(Vector512<float>) && Avx512F.IsSupported)
        {
            var columns = (Vector512<float>*)source;
            Vector512<int> order = Vector512.Create(0, 4, 8, 12, 1, 5, 9, 13, 2, 6, 10, 14, 3, 7, 11, 15);
            Transpose(Avx512F.PermuteVar16x32(columns[0], order), Avx512F.PermuteVar16x32(columns[1], order),
                Avx512F.PermuteVar16x32(columns[2], order), Avx512F.PermuteVar16x32(columns[3], order), (Vector512<float>*)rows);
        }
        else if (sizeof(T) == sizeof(Vector256<float>) && Avx2.IsSupported)
        {
            var columns = (Vector256<float>*)source;
            Vector256<int> order = Vector256.Create(0, 2, 4, 6, 1, 3, 5, 7);
            Transpose(Avx2.PermuteVar8x32(columns[0], order), Avx2.PermuteVar8x32(columns[1], order),
                Avx2.PermuteVar8x32(columns[2], order), Avx2.PermuteVar8x32(columns[3], order), (Vector256<float>*)rows);
        }
        else
        {
            for (float* column = (float*)source, end = column + T.Count; column < end; column++)
                *rows++ = new Vector4(column[0], column[T.Count], column[2 * T.Count], column[3 * T.Count]);
        }
    }

    /// <summary>Writes the lanes that a mask sets, one after the other. It may write a whole register.</summary>
    [MethodImpl(Inline)]
    public static void StoreSelected<T>(T mask, T values, float* target) where T : unmanaged, ILanes<T>
    {
        Checked.Unfenced(target, T.Count);
        if (typeof(T) == typeof(WideLanes) && Avx512F.IsSupported)
        {
            var all = Unsafe.BitCast<T, Vector512<float>>(values);
            Avx512F.Compress(all, Unsafe.BitCast<T, Vector512<float>>(mask), all).Store(target);
        }
        else if (sizeof(T) == sizeof(Vector256<float>) && Avx2.IsSupported)
        {
            Vector256<int> order = Avx2.ConvertToVector256Int32(Vector128.CreateScalarUnsafe(SetLanes[T.Bits(mask)]).AsByte());
            Avx2.PermuteVar8x32(Unsafe.BitCast<T, Vector256<float>>(values), order).Store(target);
        }
        else
        {
            for (uint bits = T.Bits(mask); bits != 0; bits &= bits - 1)
                *target++ = values[BitOperations.TrailingZeroCount(bits)];
        }
    }

    private static ulong[] ListSetLanes()
    {
        ulong[] lanes = new ulong[256];
        for (int mask = 1; mask < lanes.Length; mask++)
            lanes[mask] = lanes[mask & (mask - 1)] << 8 | (uint)BitOperations.TrailingZeroCount(mask);
        return lanes;
    }

    [MethodImpl(Inline)]
    private static void GatherTwoRows(Vector4* rows, int* indices, Vector512<float>* target)
    {
        const byte Even = 0b10_00_10_00, Odd = 0b11_01_11_01;
        Vector512<float> a = TwoRows(rows, indices[0], indices[4]), b = TwoRows(rows, indices[8], indices[12]);
        Vector512<float> c = TwoRows(rows, indices[1], indices[5]), d = TwoRows(rows, indices[9], indices[13]);
        Vector512<float> e = TwoRows(rows, indices[2], indices[6]), f = TwoRows(rows, indices[10], indices[14]);
        Vector512<float> g = TwoRows(rows, indices[3], indices[7]), h = TwoRows(rows, indices[11], indices[15]);
        Transpose(Avx512F.Shuffle4x128(a, b, Even), Avx512F.Shuffle4x128(c, d, Even),
            Avx512F.Shuffle4x128(e, f, Even), Avx512F.Shuffle4x128(g, h, Even), target);
        Transpose(Avx512F.Shuffle4x128(a, b, Odd), Avx512F.Shuffle4x128(c, d, Odd),
            Avx512F.Shuffle4x128(e, f, Odd), Avx512F.Shuffle4x128(g, h, Odd), target + 4);
    }

    [MethodImpl(Inline)]
    private static void GatherRows(Vector4* rows, int* indices, Vector256<float>* target) => Transpose(
        OneRow(rows, indices[0], indices[4]), OneRow(rows, indices[1], indices[5]),
        OneRow(rows, indices[2], indices[6]), OneRow(rows, indices[3], indices[7]), target);

    [MethodImpl(Inline)]
    private static Vector512<float> TwoRows(Vector4* rows, int low, int high) =>
        Avx512DQ.InsertVector256((*(Vector256<float>*)(rows + low)).ToVector512Unsafe(), *(Vector256<float>*)(rows + high), 1);

    [MethodImpl(Inline)]
    private static Vector256<float> OneRow(Vector4* rows, int low, int high) =>
        Avx.InsertVector128((*(Vector128<float>*)(rows + low)).ToVector256Unsafe(), *(Vector128<float>*)(rows + high), 1);

    /// <summary>Transposes each 4 × 4 block of floats.</summary>
    [MethodImpl(Inline)]
    private static void Transpose(
        Vector512<float> a, Vector512<float> b, Vector512<float> c, Vector512<float> d, Vector512<float>* target)
    {
        Vector512<float> lowAC = Avx512F.UnpackLow(a, c), lowBD = Avx512F.UnpackLow(b, d);
        Vector512<float> highAC = Avx512F.UnpackHigh(a, c), highBD = Avx512F.UnpackHigh(b, d);
        target[0] = Avx512F.UnpackLow(lowAC, lowBD);
        target[1] = Avx512F.UnpackHigh(lowAC, lowBD);
        target[2] = Avx512F.UnpackLow(highAC, highBD);
        target[3] = Avx512F.UnpackHigh(highAC, highBD);
    }

    [MethodImpl(Inline)]
    private static void Transpose(
        Vector256<float> a, Vector256<float> b, Vector256<float> c, Vector256<float> d, Vector256<float>* target)
    {
        Vector256<float> lowAC = Avx.UnpackLow(a, c), lowBD = Avx.UnpackLow(b, d);
        Vector256<float> highAC = Avx.UnpackHigh(a, c), highBD = Avx.UnpackHigh(b, d);
        target[0] = Avx.UnpackLow(lowAC, lowBD);
        target[1] = Avx.UnpackHigh(lowAC, lowBD);
        target[2] = Avx.UnpackLow(highAC, highBD);
        target[3] = Avx.UnpackHigh(highAC, highBD);
    }
}

/// <summary>A vector and a fourth number in each lane.</summary>
internal struct LaneQuad<T> where T : unmanaged, ILanes<T>
{
    public LaneVector<T> Vector;
    public T W;
}
