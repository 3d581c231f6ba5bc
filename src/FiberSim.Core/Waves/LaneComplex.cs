using System.Runtime.CompilerServices;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Waves;

/// <summary>Complex numbers whose parts lie in two registers.</summary>
internal static class LaneComplex
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Multiply<T>(ref T real, ref T imaginary, T byReal, T byImaginary) where T : unmanaged, ILanes<T>
    {
        T product = T.MultiplySubtractFrom(imaginary, byImaginary, real * byReal);
        imaginary = T.MultiplyAdd(real, byImaginary, imaginary * byReal);
        real = product;
    }
}
