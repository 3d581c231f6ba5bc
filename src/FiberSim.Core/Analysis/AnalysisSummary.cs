using System.Runtime.CompilerServices;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Analysis;

/// <summary>
/// Figures of the tissue in all bands so far; without a mask, of all pixels. Its sums are exact, so the order of the bands does
/// not show in them.
/// </summary>
internal sealed class AnalysisSummary
{
    private const double SumUnit = 1.0 / (1L << 40);

    private static readonly string[] Averaged =
    [
        MapName.Transmittance, MapName.Retardation, MapName.Inclination, MapName.Trel, MapName.ChiSquare, MapName.TrelAtBound,
        MapName.AngularError, MapName.TissueMask,
    ];

    private readonly Lock _gate = new();
    private readonly Dictionary<string, Total> _totals;
    private readonly MedianTally _errors = new();

    /// <param name="maps">Those that each band has.</param>
    /// <param name="isSigned">Whether their inclination has a sign.</param>
    public AnalysisSummary(IEnumerable<string> maps, bool isSigned = false)
    {
        HashSet<string> names = [.. maps];
        _totals = Averaged.Where(names.Contains).ToDictionary(name => name, _ => new Total());
        if (names.Contains(MapName.Direction))
            Axes = new AxisTally(MapName.Direction, isSigned && names.Contains(MapName.Inclination) ? MapName.Inclination : null);
        if (names.Contains(MapName.TrueDirection) && names.Contains(MapName.TrueInclination))
            TrueAxes = new AxisTally(MapName.TrueDirection, MapName.TrueInclination);
    }

    /// <summary>The maps that it sums up.</summary>
    public IEnumerable<string> Maps => [.. _totals.Keys, .. Axes?.Maps ?? [], .. TrueAxes?.Maps ?? []];

    public Rejections Rejections { get; private set; }

    /// <summary>The pixels that have a retardation, in the tissue or not.</summary>
    public long ValidPixels { get; private set; }

    public bool IsMasked => _totals.ContainsKey(MapName.TissueMask);

    /// <summary>Null without a direction.</summary>
    public AxisTally? Axes { get; }

    /// <summary>Null without a truth.</summary>
    public AxisTally? TrueAxes { get; }

    /// <summary>In degrees; NaN without a truth.</summary>
    public double MedianAngularError => _errors.Median;

    /// <summary>The number of a map's pixels that have a value.</summary>
    public long Count(string map) => _totals.GetValueOrDefault(map)?.Count ?? 0;

    /// <summary>The sum of a map's absolute values.</summary>
    public double Sum(string map) => (double)(_totals.GetValueOrDefault(map)?.Sum ?? 0) * SumUnit;

    /// <summary>The mean of a map's absolute values; NaN if it has none.</summary>
    public double Mean(string map) => Sum(map) / Count(map);

    public void Add<T>(Band band, Rejections rejections) where T : unmanaged, ILanes<T>
    {
        float[]? mask = IsMasked ? band[MapName.TissueMask] : null;
        foreach ((string name, Total total) in _totals)
        {
            (long count, Int128 sum) = SumUp<T>(band, name, mask);
            lock (_gate)
                (total.Count, total.Sum) = (total.Count + count, total.Sum + sum);
        }
        Axes?.Add<T>(band, mask);
        TrueAxes?.Add<T>(band, mask);
        long valid = _totals.ContainsKey(MapName.Retardation) ? SumUp<T>(band, MapName.Retardation, null).Count : 0;
        lock (_gate)
        {
            (Rejections, ValidPixels) = (Rejections + rejections, ValidPixels + valid);
            if (_totals.ContainsKey(MapName.AngularError))
                _errors.Add(band.Values(MapName.AngularError), mask);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (long Count, Int128 Sum) SumUp<T>(Band band, string name, float[]? mask) where T : unmanaged, ILanes<T>
    {
        float[] map = band[name];
        (long count, Int128 sum) = (0, 0);
        for (int first = 0, end; first < band.Pixels; first = end)
        {
            T counts = 0f;
            LaneSum<T> sums = default;
            end = band.EndOfRun(first);
            for (int pixel = first; pixel < end; pixel += T.Count)
            {
                T value = T.Abs(T.Load(map, pixel)), counted = (value < float.PositiveInfinity) & (T.Indices < end - pixel);
                counted = mask is null ? counted : counted & (T.Load(mask, pixel) > 0f);
                counts += counted & 1f;
                sums.Add(counted & value);
            }
            (count, sum) = (count + (long)T.Sum(counts), sum + (Int128)(sums.Total / SumUnit));
        }
        return (count, sum);
    }

    private sealed class Total
    {
        public long Count { get; set; }
        public Int128 Sum { get; set; }
    }
}
