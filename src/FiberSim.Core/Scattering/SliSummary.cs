using System.Runtime.CompilerServices;
using FiberSim.Core.Analysis;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Scattering;

/// <summary>Figures of the tissue in all bands so far. The order of the bands does not show in them.</summary>
/// <param name="maps">Those that the bands hold.</param>
internal sealed class SliSummary(IReadOnlyCollection<string> maps)
{
    private const string CrossingAngle = "crossing_angle";

    private readonly Lock _gate = new();
    private readonly bool _hasTruth = SliMap.TrueDirections.All(maps.Contains), _hasPli = maps.Contains(SliMap.Arrangement);
    private readonly MedianTally _crossingAngles = new();
    private readonly Dictionary<string, MedianTally> _medians =
        new[] { SliMap.PeakProminence, SliMap.PeakWidth, MapName.AngularError }.Where(maps.Contains)
            .ToDictionary(name => name, _ => new MedianTally());

    public Rejections Rejections { get; private set; }

    public long ValidPixels { get; private set; }

    /// <summary>The pixels of tissue with 0, 1, 2 and 3 directions.</summary>
    public long[] WithDirections { get; } = new long[4];

    /// <summary>The pixels under each value of <see cref="FiberArrangement"/>; null without 3D-PLI's maps.</summary>
    public long[]? Arrangements => _hasPli ? field ??= new long[FiberArrangement.Names.Count] : null;

    /// <summary>The true directions, whether or not the mask holds them.</summary>
    public Share DirectionsFound { get; } = new();

    /// <summary>The true crossings in which as many directions were read, and each was found.</summary>
    public Share CrossingsFound { get; } = new();

    /// <summary>The pixels with one true direction in which several were read.</summary>
    public Share FalseCrossings { get; } = new();

    /// <summary>Between the first two directions, in degrees.</summary>
    public double MedianCrossingAngle => _crossingAngles.Median;

    /// <summary>NaN for a map that is not summed up.</summary>
    public double Median(string map) => _medians.GetValueOrDefault(map)?.Median ?? double.NaN;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(Band band, Rejections rejections)
    {
        float[] first = band[SliMap.Directions[0]], second = band[SliMap.Directions[1]], third = band[SliMap.Directions[2]];
        float[] isTissue = band[MapName.TissueMask], peaks = band[SliMap.PeakCount], angles = band[CrossingAngle];
        Span<int> counts = stackalloc int[4];
        int valid = 0;
        for (int pixel = 0, pixels = band.Pixels; pixel < pixels; pixel++)
        {
            valid += peaks[pixel] >= 0 ? 1 : 0;
            counts[CountOf(first[pixel], second[pixel], third[pixel])] += isTissue[pixel] > 0 ? 1 : 0;
            angles[pixel] = SliMap.AngleBetween(first[pixel], second[pixel]);
        }
        lock (_gate)
        {
            (Rejections, ValidPixels) = (Rejections + rejections, ValidPixels + valid);
            for (int i = 0; i < counts.Length; i++)
                WithDirections[i] += counts[i];
            _crossingAngles.Add(band.Values(CrossingAngle), isTissue);
            foreach ((string name, MedianTally tally) in _medians)
                tally.Add(band.Values(name), isTissue);
            if (Arrangements is { } arrangements)
                AddArrangements(band, arrangements);
            if (_hasTruth)
                AddMatches(band);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int CountOf(float first, float second, float third) =>
        (first >= 0 ? 1 : 0) + (second >= 0 ? 1 : 0) + (third >= 0 ? 1 : 0);

    private static void AddArrangements(Band band, long[] counts)
    {
        foreach (float arrangement in band.Values(SliMap.Arrangement))
        {
            if (arrangement is >= 0 and <= FiberArrangement.Crossing)
                counts[(int)arrangement]++;
        }
    }

    private void AddMatches(Band band)
    {
        var match = new DirectionMatch(band);
        float[] first = band[SliMap.Directions[0]], second = band[SliMap.Directions[1]], third = band[SliMap.Directions[2]];
        float[] peaks = band[SliMap.PeakCount];
        for (int pixel = 0; pixel < band.Pixels; pixel++)
        {
            if (float.IsNaN(peaks[pixel]))
                continue;
            (int inTruth, int found, _) = match.At(pixel);
            int read = CountOf(first[pixel], second[pixel], third[pixel]);
            DirectionsFound.Add(found, inTruth);
            if (inTruth > 1)
                CrossingsFound.Add(found == inTruth && read == inTruth ? 1 : 0, 1);
            else if (inTruth == 1)
                FalseCrossings.Add(read > 1 ? 1 : 0, 1);
        }
    }

    internal sealed class Share
    {
        private long _part;

        public long Whole { get; private set; }

        /// <summary>From 0 to 1; NaN of nothing.</summary>
        public double Value => (double)_part / Whole;

        public void Add(int part, int whole) => (_part, Whole) = (_part + part, Whole + whole);
    }
}
