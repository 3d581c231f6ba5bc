using System.Runtime.CompilerServices;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Analysis;

/// <summary>The inclination from one view, by δ = (π/2) · trel · density · cos²α (Menzel et al. 2015, eqs. 2.7 and 3.3).</summary>
internal static class UnsignedInclination
{
    /// <summary>Fills the inclination from the retardation.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Fill<T>(Band band, float trel) where T : unmanaged, ILanes<T>
    {
        float[] retardation = band[MapName.Retardation], inclination = band[MapName.Inclination];
        for (int pixel = 0; pixel < band.Pixels; pixel += T.Count)
        {
            T measured = T.Load(in retardation[pixel]), sine = T.Min(measured, 1f);
            T retardance = LaneMath.Atan2(sine, T.Sqrt((1f - sine) * (1f + sine)));
            T cosineSquared = T.Min(retardance / (MathF.PI / 2 * trel), 1f);
            T angle = LaneMath.Atan2(T.Sqrt(1f - cosineSquared), T.Sqrt(cosineSquared)) * (180 / MathF.PI);
            T.Select(measured >= FourierKernel.LeastRetardation, angle, float.NaN).Store(ref inclination[pixel]);
        }
    }
}
