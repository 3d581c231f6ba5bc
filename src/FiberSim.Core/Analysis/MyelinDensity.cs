using System.Runtime.CompilerServices;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Analysis;

/// <summary>
/// The myelin's share of the section's thickness, t_m / t. By Lambert–Beer's law, ln T falls in proportion to t_m, so
/// the share is ln(T_clear / T) / ln(T_clear / T_myelin).
/// </summary>
internal sealed class MyelinDensity(Section section, AnalysisSettings settings)
{
    private readonly float _clear = (float)(settings.ClearTransmittance ?? 1), _thickness = (float)(section.Thickness ?? 1);
    private readonly float _perDimming =
        (float)(1 / Math.Log(settings.ClearTransmittance / settings.MyelinTransmittance ?? Math.E));

    /// <summary>The maps that <see cref="Fill"/> makes.</summary>
    public IReadOnlyList<string> Maps => settings.Inclination switch
    {
        InclinationMethod.Transmittance when section.Thickness > 0 => [MapName.MyelinDensity, MapName.MyelinThickness],
        InclinationMethod.Transmittance or InclinationMethod.Myelin => [MapName.MyelinDensity],
        _ => [],
    };

    public double Of(SampledPixel pixel) => settings.Inclination switch
    {
        InclinationMethod.Transmittance => MathF.Log(_clear / pixel.Transmittance) * _perDimming,
        InclinationMethod.Myelin => pixel.MyelinThickness / _thickness,
        _ => 1,
    };

    /// <summary>Returns the band's density, or null where the method takes it to be 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public float[]? Fill<T>(Band band) where T : unmanaged, ILanes<T>
    {
        if (settings.Inclination == InclinationMethod.Retardation)
            return null;
        bool isGiven = settings.Inclination == InclinationMethod.Myelin;
        if (isGiven)
            section.MyelinThickness!(band.Rows, band.Values(MapName.MyelinThickness));
        float[] density = band[MapName.MyelinDensity], thickness = band[MapName.MyelinThickness];
        float[] transmittance = band[MapName.Transmittance];
        for (int pixel = 0; pixel < band.Pixels; pixel += T.Count)
        {
            T light = T.Load(transmittance, pixel);
            T share = isGiven
                ? T.Load(thickness, pixel) / _thickness
                : T.Select(light > 0f, T.Max(LaneMath.Log(_clear / light) * _perDimming, 0f), float.NaN);
            share.Store(density, pixel);
            (share * _thickness).Store(thickness, pixel);
        }
        return density;
    }
}
