using System.Runtime.CompilerServices;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Analysis;

/// <summary>
/// The inclination from one view, by δ = (π/2) · trel · density · cos²α (Menzel et al. 2015, eqs. 2.7 and 3.3).
/// </summary>
internal static class UnsignedInclination
{
    /// <summary>Fills the inclination from the retardation. A pixel without myelin has none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Fill<T>(Band band, float trel, float[]? density) where T : unmanaged, ILanes<T>
    {
        float[] retardation = band[MapName.Retardation], inclination = band[MapName.Inclination];
        for (int pixel = 0; pixel < band.Pixels; pixel += T.Count)
        {
            T measured = T.Load(retardation, pixel), sine = T.Min(measured, 1f);
            T retardance = LaneMath.Atan2(sine, T.Sqrt((1f - sine) * (1f + sine)));
            T share = density is null ? 1f : T.Load(density, pixel);
            T cosineSquared = T.Min(retardance / (share * (MathF.PI / 2 * trel)), 1f);
            T angle = LaneMath.Atan2(T.Sqrt(1f - cosineSquared), T.Sqrt(cosineSquared)) * (180 / MathF.PI);
            T.Select((measured >= FourierKernel.LeastRetardation) & (share > 0f), angle, float.NaN).Store(inclination, pixel);
        }
    }
}
