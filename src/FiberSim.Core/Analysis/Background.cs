using System.Runtime.CompilerServices;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Analysis;

/// <summary>
/// The glass round a section: a narrow peak at the bright end of the transmittances, with next to no retardation.
/// </summary>
/// <param name="Level">Its median transmittance.</param>
/// <param name="LeastTransmittance">The foot of its peak.</param>
/// <param name="MostRetardation">The retardation that nine in ten of its pixels stay below: the instrument's own.</param>
internal sealed record Background(double Level, double LeastTransmittance, double MostRetardation)
{
    /// <summary>
    /// The peak lies within this share of the highest transmittance, and holds this many times the pixels just below it.
    /// </summary>
    private const double PeakWidth = 0.05, PeakContrast = 3;

    /// <summary>The most retardation that a background has, as a share of that of the strongest fibers.</summary>
    private const double RetardationShare = 0.1;

    /// <summary>Fibers must dim the light at least to this share, or the transmittance says nothing about them.</summary>
    private const double LeastDimming = 0.9;

    /// <summary>Null if the sample shows no background, or fibers that are as bright as it.</summary>
    /// <param name="sample">Pixels from all over the section.</param>
    /// <param name="strong">The retardation of the strongest fibers.</param>
    public static Background? Find(List<SampledPixel> sample, double strong)
    {
        double top = sample.Quantile(0.995, pixel => pixel.Transmittance);
        List<SampledPixel> peak = sample.FindAll(pixel => pixel.Transmittance >= (1 - PeakWidth) * top);
        int shoulder = sample.FindAll(pixel => pixel.Transmittance >= (1 - 2 * PeakWidth) * top).Count - peak.Count;
        double level = peak.Median(pixel => pixel.Transmittance);
        double fibers = sample.Median(pixel => pixel.Retardation >= strong ? pixel.Transmittance : double.NaN);
        if (!(peak.Count > PeakContrast * shoulder && fibers < LeastDimming * level))
            return null;

        // Nine median deviations are six standard deviations of normal noise.
        double deviation = peak.Median(pixel => Math.Abs(pixel.Transmittance - level));
        double foot = level - Math.Clamp(9 * deviation, 0.005 * level, PeakWidth * level);
        List<SampledPixel> glass = peak.FindAll(pixel => pixel.Transmittance >= foot);
        return glass.Median(pixel => pixel.Retardation) < RetardationShare * strong
            ? new Background(level, foot, Math.Min(glass.Quantile(0.9, pixel => pixel.Retardation), RetardationShare * strong))
            : null;
    }

    /// <summary>Takes the inclination from the pixels that the settings count as background.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Clear<T>(Band band, AnalysisSettings settings) where T : unmanaged, ILanes<T>
    {
        float bright = (float)(settings.BackgroundTransmittance ?? double.NaN);
        float weak = (float)(settings.BackgroundRetardation ?? 0);
        float[] transmittance = band[MapName.Transmittance];
        float[] retardation = band[MapName.Retardation], inclination = band[MapName.Inclination];
        for (int pixel = 0; pixel < band.Pixels; pixel += T.Count)
        {
            T isBackground = (T.Load(transmittance, pixel) >= bright) | (T.Load(retardation, pixel) < weak);
            T.Select(isBackground, float.NaN, T.Load(inclination, pixel)).Store(inclination, pixel);
        }
    }
}
