using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using FiberSim.Core.Numerics;
using static FiberSim.Core.Waves.LineTransform;

namespace FiberSim.Core.Waves;

/// <summary>Exchanges the lanes of sixteen elements with the elements, so that lines along y become lines along x.</summary>
internal static unsafe class Transposition
{
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    /// <summary>The floats from an element to the fourth after it.</summary>
    private const int Quarter = 4 * Element;

    /// <summary>The loads gather groups of four floats, which leaves only a 4 × 4 transposition to the shuffles.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public static void Apply<T>(float* source, float* target) where T : unmanaged, ILanes<T>
    {
        Checked.Unfenced(source, Lines * Element);
        Checked.Unfenced(target, Lines * Element);
        for (int column = 0; column < Element; column += 4)
        {
            float* from = source + column, to = target + column % Lines * Element + (column & Lines);
            if (sizeof(T) == sizeof(Vector512<float>) && Avx512F.IsSupported)
            {
                Vector512<float> a = FourGroups(from), b = FourGroups(from + Element);
                Vector512<float> c = FourGroups(from + 2 * Element), d = FourGroups(from + 3 * Element);
                Vector512<float> lowAb = Avx512F.UnpackLow(a, b), highAb = Avx512F.UnpackHigh(a, b);
                Vector512<float> lowCd = Avx512F.UnpackLow(c, d), highCd = Avx512F.UnpackHigh(c, d);
                Avx512F.Shuffle(lowAb, lowCd, 0x44).Store(to);
                Avx512F.Shuffle(lowAb, lowCd, 0xEE).Store(to + Element);
                Avx512F.Shuffle(highAb, highCd, 0x44).Store(to + 2 * Element);
                Avx512F.Shuffle(highAb, highCd, 0xEE).Store(to + 3 * Element);
            }
            else if (Avx.IsSupported)
            {
                EightRows(from, to);
                EightRows(from + 2 * Quarter, to + 8);
            }
            else
            {
                for (int i = 0; i < 4 * Lines; i++)
                    to[i % 4 * Element + i / 4] = from[i / 4 * Element + i % 4];
            }
        }
    }

    [MethodImpl(Inline)]
    private static void EightRows(float* from, float* to)
    {
        Vector256<float> a = TwoGroups(from), b = TwoGroups(from + Element);
        Vector256<float> c = TwoGroups(from + 2 * Element), d = TwoGroups(from + 3 * Element);
        Vector256<float> lowAb = Avx.UnpackLow(a, b), highAb = Avx.UnpackHigh(a, b);
        Vector256<float> lowCd = Avx.UnpackLow(c, d), highCd = Avx.UnpackHigh(c, d);
        Avx.Shuffle(lowAb, lowCd, 0x44).Store(to);
        Avx.Shuffle(lowAb, lowCd, 0xEE).Store(to + Element);
        Avx.Shuffle(highAb, highCd, 0x44).Store(to + 2 * Element);
        Avx.Shuffle(highAb, highCd, 0xEE).Store(to + 3 * Element);
    }

    [MethodImpl(Inline)]
    private static Vector256<float> TwoGroups(float* first) =>
        Avx.InsertVector128(Vector128.Load(first).ToVector256Unsafe(), Vector128.Load(first + Quarter), 1);

    [MethodImpl(Inline)]
    private static Vector512<float> FourGroups(float* first) => Avx512F.InsertVector128(
        Avx512F.InsertVector128(TwoGroups(first).ToVector512Unsafe(), Vector128.Load(first + 2 * Quarter), 2),
        Vector128.Load(first + 3 * Quarter), 3);
}
