using System.Runtime.CompilerServices;
using FiberSim.Core.Analysis;
using static FiberSim.Core.Scattering.ProfileSample;

namespace FiberSim.Core.Scattering;

/// <summary>
/// The glass round a section scatters next to nothing, and so is both dark and even at all azimuths. Upright fibers are even
/// too, but bright; thin bundles are dark, but uneven.
/// </summary>
/// <param name="MostIntensity">Of its pixels' means.</param>
/// <param name="MostDeviation">Of its pixels' profiles.</param>
internal sealed record DarkGlass(double MostIntensity, double MostDeviation)
{
    public static DarkGlass None { get; } = new(double.NaN, double.NaN);

    /// <summary>Learns the limits from the pixels that are faint and show nothing but noise, if there are enough.</summary>
    public static DarkGlass Find(List<ProfileSample> sample, int azimuths)
    {
        const double Faint = 1.0 / 8, Negligible = 0.03, LeastShare = 0.01, NoiseReach = 2.5;
        double strong = Quantile(sample, 0.995, pixel => pixel.Deviation);
        double tissueLevel = Quantile(sample.FindAll(pixel => pixel.Deviation > 2 * Faint * strong), 0.5, pixel => pixel.Mean);
        double black = Negligible * tissueLevel;

        // Noise has a peak at every third image. A simulation may have none, and then the glass is black.
        int noisePeaks = Math.Min(5, azimuths / 4);
        List<ProfileSample> blank = sample.FindAll(pixel => pixel.Deviation < Faint * strong && pixel.Mean < tissueLevel
            && (pixel.Peaks >= noisePeaks || pixel.Peaks == 0 || pixel.Mean < black));
        double level = Quantile(blank, 0.5, pixel => pixel.Mean), noise = Quantile(blank, 0.5, pixel => pixel.Deviation);
        var glass = new DarkGlass(
            Math.Max(black, level + 2 * Math.Max(noise, Quantile(blank, 0.9, pixel => pixel.Mean) - level)),
            Math.Max(Negligible * strong, NoiseReach * noise));

        // Where most pixels within these limits have clear peaks, they are faint tissue.
        int within = sample.Count(pixel => glass.Holds(pixel.Mean, pixel.Deviation));
        return blank.Count >= LeastShare * sample.Count && within > 0 && 3 * blank.Count >= within ? glass : None;
    }

    public bool IsFound => !double.IsNaN(MostIntensity);

    /// <summary>Fills the tissue mask.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fill(Band band)
    {
        float[] means = band[MapName.MeanIntensity], deviations = band[SliMap.Deviation], mask = band[MapName.TissueMask];
        for (int pixel = 0, pixels = band.Pixels; pixel < pixels; pixel++)
            mask[pixel] = float.IsNaN(means[pixel]) | Holds(means[pixel], deviations[pixel]) ? 0 : 1;
    }

    public bool Holds(float mean, float deviation) => (mean <= MostIntensity) & (deviation <= MostDeviation);
}
