using System.Runtime.CompilerServices;
using FiberSim.Core.Analysis;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Scattering;

/// <summary>
/// Tells a flat population, a steep one and a crossing apart. 3D-PLI reads the last two alike, as a weak retardation, and
/// scattered light alone hardly tells the peaks of a crossing from the ripples on the even glow of upright fibers.
/// </summary>
internal static class FiberArrangement
{
    /// <summary>The values of the map. It is NaN outside the tissue.</summary>
    public const int Unclear = 0, Flat = 1, Steep = 2, Crossing = 3;

    /// <summary>In degrees.</summary>
    private const float SteepFrom = 45;

    /// <summary>Two peaks that are further apart than this come from flat fibers, in degrees.</summary>
    private const float Opposite = 160;

    /// <summary>Two peaks that are nearer than this come from steep fibers, in degrees.</summary>
    private const float Near = 120;

    /// <summary>
    /// Flat fibers scatter alike in light from opposite sides, and the ripples of upright ones do not. This is the least
    /// correlation of the two halves of a profile that counts as alike.
    /// </summary>
    private const float Symmetric = 0.5f;

    /// <summary>Peaks of this prominence, relative to the mean intensity, are no ripples in any case.</summary>
    private const float Towering = 1;

    /// <summary>In the order of the values.</summary>
    public static IReadOnlyList<string> Names { get; } = ["unclear", "flat", "steep", "crossing"];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Fill<T>(Band band, Azimuths azimuths) where T : unmanaged, ILanes<T>
    {
        float[] first = band[SliMap.Directions[0]], second = band[SliMap.Directions[1]], distances = band[SliMap.PeakDistance];
        float[] counts = band[SliMap.PeakCount], prominences = band[SliMap.PeakProminence];
        float[] inclinations = band[SliMap.PliInclination], means = band[MapName.MeanIntensity];
        float[] deviations = band[SliMap.Deviation], isTissue = band[MapName.TissueMask], arrangement = band[SliMap.Arrangement];
        for (int pixel = 0, pixels = band.Pixels; pixel < pixels; pixel += T.Count)
        {
            T mean = T.Load(means, pixel), deviation = T.Load(deviations, pixel), products = 0f;
            for (int i = 0; i < azimuths.Count; i++)
            {
                products = T.MultiplyAdd(T.Load(band.Images, azimuths.Images[i] * pixels + pixel) - mean,
                    T.Load(band.Images, azimuths.Opposites[i] * pixels + pixel) - mean, products);
            }
            T isSymmetric = products > deviation * deviation * (Symmetric * azimuths.Count);
            T inclination = T.Abs(T.Load(inclinations, pixel)), distance = T.Load(distances, pixel);
            T readsSteep = inclination >= SteepFrom, hasSecond = T.Load(second, pixel) >= 0f;

            // Many peaks that find no partners are a crossing too, if they are symmetric and the retardation has vanished.
            T isCrossing = (hasSecond & (isSymmetric | (T.Load(prominences, pixel) >= Towering)))
                | (isSymmetric & readsSteep & (T.Load(counts, pixel) >= 4f));
            T isFlat = (inclination < SteepFrom) & (T.Load(first, pixel) >= 0f) & (distance >= Near);
            T isSteep = readsSteep & (~isSymmetric | (distance <= Opposite));
            T kind = T.Select(isCrossing, Crossing, T.Select(isSteep, Steep, T.Select(isFlat, Flat, Unclear)));
            T.Select(T.Load(isTissue, pixel) > 0f, kind, float.NaN).Store(arrangement, pixel);
        }
    }

    /// <summary>The angle between both instruments' directions, where both see one flat population; else NaN.</summary>
    public static float Disagreement(Band band, int pixel) =>
        band[SliMap.PeakDistance][pixel] > Opposite && Math.Abs(band[SliMap.PliInclination][pixel]) < SteepFrom
            ? SliMap.AngleBetween(band[SliMap.Directions[0]][pixel], band[SliMap.PliDirection][pixel])
            : float.NaN;
}
