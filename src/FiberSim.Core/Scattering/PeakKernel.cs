using System.Runtime.CompilerServices;
using FiberSim.Core.Analysis;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Scattering;

/// <summary>
/// The peaks of each pixel's intensity against the light's azimuth, and the directions that they stand for, with a pixel in
/// each lane (Menzel et al., NeuroImage 233, 117952, 2021). A fiber scatters across its course, so it shows as a pair of peaks.
/// </summary>
internal sealed class PeakKernel<T>(Azimuths azimuths, PeakPosition part) where T : unmanaged, ILanes<T>
{
    /// <summary>Shares of the profile's range: the prominence that a peak must pass, and the depth of its tip.</summary>
    private const float LeastProminence = 0.08f, TipDepth = 0.06f;

    /// <summary>In degrees: how far a tip reaches to either side, and how far a pair may be from opposite.</summary>
    private const float TipReach = 30, PairTolerance = 35;

    /// <summary>The share of a peak's height over the valleys beside it that its body takes.</summary>
    private const float BodyDepth = 0.85f;

    private const int MostPaired = 6;
    private const MethodImplOptions Optimized = MethodImplOptions.AggressiveOptimization;

    private readonly float[] _angles = azimuths.ThreeTurns;
    private readonly int _count = azimuths.Count;
    private readonly float _reach = part == PeakPosition.Body ? 2 * 360f / azimuths.Count : TipReach;

    /// <summary>The intensities at <see cref="Azimuths.ThreeTurns"/>.</summary>
    private readonly T[] _profile = new T[3 * azimuths.Count];

    /// <summary>Of each lane's first peaks, anticlockwise.</summary>
    private readonly T[] _positions = new T[MostPaired], _prominences = new T[MostPaired];

    /// <summary>Fills <see cref="SliMap.OfPeaks"/> and <see cref="SliMap.Deviation"/>.</summary>
    [MethodImpl(Optimized)]
    public void Fill(Band band)
    {
        float[] means = band[MapName.MeanIntensity], deviations = band[SliMap.Deviation], counts = band[SliMap.PeakCount];
        float[] prominences = band[SliMap.PeakProminence], widths = band[SliMap.PeakWidth], distances = band[SliMap.PeakDistance];
        float[] first = band[SliMap.Directions[0]], second = band[SliMap.Directions[1]], third = band[SliMap.Directions[2]];
        for (int pixel = 0, pixels = band.Pixels; pixel < pixels; pixel += T.Count)
        {
            Load(band.Images, pixel, pixels, out T low, out T high, out T mean, out T deviation);
            // The spare lanes hold anything, and a walk that meets NaN in some images only would not end.
            high = T.Select(T.Indices < pixels - pixel, high, float.NaN);
            T count = FindPeaks(low, high, out T prominenceSum, out T widthSum);
            mean.Store(means, pixel);
            deviation.Store(deviations, pixel);
            T.Select(T.Equal(mean, mean), count, float.NaN).Store(counts, pixel);
            T.Select((count > 0f) & (mean > 0f), prominenceSum / (count * mean), float.NaN).Store(prominences, pixel);
            T.Select(count > 0f, widthSum / count, float.NaN).Store(widths, pixel);
            T apart = T.Abs(_positions[1] - _positions[0]);
            T.Select(T.Equal(count, 2f), T.Min(apart, 360f - apart), ~T.Equal(count, 1f) & float.NaN).Store(distances, pixel);
            Pair(count, out T strongest, out T middle, out T weakest);
            strongest.Store(first, pixel);
            middle.Store(second, pixel);
            weakest.Store(third, pixel);
        }
    }

    /// <summary>Fibers run across the line between two peaks, which is along the azimuth half way between them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T DirectionOf(T peak, T partner, T isThere)
    {
        T middle = (peak + partner) * 0.5f, direction = middle - T.Floor(middle / 180f) * 180f;
        return T.Select(isThere, direction & (direction > 0f) & (direction < 180f), float.NaN);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Order(ref T direction, ref T strength, ref T next, ref T nextStrength)
    {
        T swaps = nextStrength > strength;
        (direction, next) = (T.Select(swaps, next, direction), T.Select(swaps, direction, next));
        (strength, nextStrength) = (T.Select(swaps, nextStrength, strength), T.Select(swaps, strength, nextStrength));
    }

    [MethodImpl(Optimized)]
    private void Load(float[] images, int pixel, int pixels, out T low, out T high, out T mean, out T deviation)
    {
        (T[] profile, int[] order) = (_profile, azimuths.Images);
        T start = T.Load(images, order[0] * pixels + pixel), least = start, most = start, sum = 0f, squares = 0f;
        for (int i = 0; i < order.Length; i++)
        {
            T value = T.Load(images, order[i] * pixels + pixel), change = value - start;
            profile[i] = profile[i + order.Length] = profile[i + 2 * order.Length] = value;
            (least, most) = (T.Min(least, value), T.Max(most, value));
            (sum, squares) = (sum + change, T.MultiplyAdd(change, change, squares));
        }
        sum /= order.Length;
        (low, high, mean, deviation) = (least, most, start + sum, T.Sqrt(T.Abs(squares / order.Length - sum * sum)));
    }

    /// <summary>
    /// Counts the peaks. A peak's prominence is its height over the higher of the two valleys that part it from higher ground.
    /// </summary>
    [MethodImpl(Optimized)]
    private T FindPeaks(T low, T high, out T prominenceSum, out T widthSum)
    {
        (T[] profile, T[] positions, T[] prominences) = (_profile, _positions, _prominences);
        T range = high - low, least = range * LeastProminence, count = 0f;
        (prominenceSum, widthSum) = (0f, 0f);
        for (int at = _count; at < 2 * _count; at++)
        {
            // Of equal neighbours, the first stands for all.
            T top = profile[at], isPeak = (top > profile[at - 1]) & (top >= profile[at + 1]) & (top - low > least);
            if (T.Bits(isPeak) == 0)
                continue;
            T prominence = top - low;
            for (int side = -1; side <= 1; side += 2)
            {
                T walks = isPeak & (top < high), valley = T.Select(walks, top, low);
                for (int next = at + side; T.Bits(walks) != 0; next += side)
                {
                    walks &= profile[next] <= top;
                    valley = T.Select(walks, T.Min(valley, profile[next]), valley);
                }
                prominence = T.Min(prominence, top - valley);
                isPeak &= prominence > least;
            }
            if (T.Bits(isPeak) == 0)
                continue;

            T level = top - range * TipDepth;
            if (part == PeakPosition.Body)
            {
                T beside = T.Max(T.Min(profile[at - 1], profile[at - 2]), T.Min(profile[at + 1], profile[at + 2]));
                level = T.Min(level, top - (top - beside) * BodyDepth);
            }
            T position = Centroid(at, isPeak, part == PeakPosition.Body ? level : low, level);
            for (int slot = 0; slot < MostPaired; slot++)
            {
                T takes = isPeak & T.Equal(count, slot);
                positions[slot] = T.Select(takes, position, positions[slot]);
                prominences[slot] = T.Select(takes, prominence, prominences[slot]);
            }
            count += isPeak & 1f;
            prominenceSum += isPeak & prominence;
            widthSum += isPeak & Width(at, isPeak, top - prominence * 0.5f);
        }
        return count;
    }

    /// <summary>
    /// The azimuth of the centroid of the area under a peak, as far as the profile stays above the level. The profile is
    /// straight between its images, and the area stands on the floor.
    /// </summary>
    [MethodImpl(Optimized)]
    private T Centroid(int at, T isPeak, T floor, T level)
    {
        (T[] profile, float[] angles) = (_profile, _angles);
        T middle = 0f, area = 0f, moment = 0f, isLevel = isPeak;
        for (int next = at + 1; T.Bits(isLevel &= T.Equal(profile[next], profile[at])) != 0; next++)
            middle = T.Select(isLevel, (angles[next] - angles[at]) / 2, middle);
        for (int side = -1; side <= 1; side += 2)
        {
            T walks = isPeak, nearest = middle * side - _reach, furthest = middle * side + _reach;
            for (int from = at; T.Bits(walks) != 0; from += side)
            {
                // Along this step, distances from the peak run from start to end, and the heights from first to last.
                float offset = side * (angles[from] - angles[at]), length = side * (angles[from + side] - angles[from]);
                T here = profile[from], there = profile[from + side], slope = (there - here) * (1 / length);
                T sinks = there < level;
                T end = T.Min(T.Select(sinks, (level - here) / slope, length) + offset, furthest);
                T start = T.Min(T.Max(nearest, offset), end), span = end - start;
                T first = here - floor, last = T.MultiplyAdd(slope, end - offset, first), piece = span * (first + last) * 0.5f;
                area += walks & piece;
                moment += walks & ((start * piece + span * span * (first + last + last) * (1f / 6)) * side);
                walks &= ~sinks & (furthest > offset + length);
            }
        }
        return moment / area + angles[at];
    }

    /// <summary>The angle between the places on either side where the profile first sinks to the level.</summary>
    [MethodImpl(Optimized)]
    private T Width(int at, T isPeak, T level)
    {
        (T[] profile, float[] angles) = (_profile, _angles);
        T width = 0f;
        for (int side = -1; side <= 1; side += 2)
        {
            T walks = isPeak, above = 1f, fall = 1f, lastStep = 0f;
            for (int from = at; T.Bits(walks) != 0; from += side)
            {
                T here = profile[from], there = profile[from + side], length = side * (angles[from + side] - angles[from]);
                T ends = walks & (there <= level);
                (above, fall) = (T.Select(ends, here - level, above), T.Select(ends, here - there, fall));
                lastStep = T.Select(ends, length, lastStep);
                walks &= ~ends;
                width += walks & length;
            }
            width += lastStep * above / fall;
        }
        return width;
    }

    /// <summary>
    /// One peak, or two at any distance, are one population, which is the steeper the nearer they are. Four or six peaks are
    /// crossing populations if each lies opposite another. Other profiles give no direction.
    /// </summary>
    [MethodImpl(Optimized)]
    private void Pair(T count, out T first, out T second, out T third)
    {
        (T[] at, T[] height) = (_positions, _prominences);
        T hasTwo = T.Equal(count, 2f), hasFour = T.Equal(count, 4f), hasSix = T.Equal(count, 6f);
        T firstPartner = T.Select(hasSix, at[3], T.Select(hasFour, at[2], T.Select(hasTwo, at[1], at[0])));
        T secondPartner = T.Select(hasSix, at[4], at[3]);
        T areOpposite = (T.Abs(firstPartner - at[0] - 180f) < PairTolerance)
            & (T.Abs(secondPartner - at[1] - 180f) < PairTolerance);
        T isTriple = hasSix & areOpposite & (T.Abs(at[5] - at[2] - 180f) < PairTolerance);
        T isCrossing = isTriple | (hasFour & areOpposite);
        first = DirectionOf(at[0], firstPartner, T.Equal(count, 1f) | hasTwo | isCrossing);
        second = DirectionOf(at[1], secondPartner, isCrossing);
        third = DirectionOf(at[2], at[5], isTriple);

        T firstStrength = isCrossing & (height[0] + T.Select(hasSix, height[3], height[2]));
        T secondStrength = isCrossing & (height[1] + T.Select(hasSix, height[4], height[3]));
        T thirdStrength = isTriple & (height[2] + height[5]);
        Order(ref first, ref firstStrength, ref second, ref secondStrength);
        Order(ref second, ref secondStrength, ref third, ref thirdStrength);
        Order(ref first, ref firstStrength, ref second, ref secondStrength);
    }
}
