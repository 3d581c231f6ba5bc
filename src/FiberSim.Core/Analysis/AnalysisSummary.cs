using System.Runtime.CompilerServices;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Analysis;

/// <summary>Figures of all bands so far. Its sums are exact, so the order of the bands does not show in them.</summary>
internal sealed class AnalysisSummary(IEnumerable<string> maps)
{
    private const int BinsInDegree = 1000;
    private const double SumUnit = 1.0 / (1L << 40);

    private static readonly string[] Averaged =
    [
        MapName.Transmittance, MapName.Retardation, MapName.Inclination, MapName.Trel, MapName.ChiSquare, MapName.TrelAtBound,
        MapName.AngularError,
    ];

    private readonly Lock _gate = new();
    private readonly Dictionary<string, Total> _totals = maps.Intersect(Averaged).ToDictionary(name => name, _ => new Total());
    private readonly long[] _errors = new long[90 * BinsInDegree + 1];

    /// <summary>The maps that it sums up.</summary>
    public IEnumerable<string> Maps => _totals.Keys;

    public Rejections Rejections { get; private set; }

    /// <summary>In degrees, to a thousandth; NaN without a truth.</summary>
    public double MedianAngularError
    {
        get
        {
            long half = (Count(MapName.AngularError) + 1) / 2, below = 0;
            return half == 0 ? double.NaN : (double)Array.FindIndex(_errors, count => (below += count) >= half) / BinsInDegree;
        }
    }

    /// <summary>The number of a map's pixels that have a value.</summary>
    public long Count(string map) => _totals.GetValueOrDefault(map)?.Count ?? 0;

    /// <summary>The sum of a map's absolute values.</summary>
    public double Sum(string map) => (double)(_totals.GetValueOrDefault(map)?.Sum ?? 0) * SumUnit;

    /// <summary>The mean of a map's absolute values; NaN if it has none.</summary>
    public double Mean(string map) => Sum(map) / Count(map);

    public void Add<T>(Band band, Rejections rejections) where T : unmanaged, ILanes<T>
    {
        foreach ((string name, Total total) in _totals)
        {
            (long count, double sum) = Tally<T>(band[name], band.Pixels);
            lock (_gate)
                (total.Count, total.Sum) = (total.Count + count, total.Sum + (Int128)(sum / SumUnit));
        }
        lock (_gate)
        {
            Rejections += rejections;
            foreach (float error in _totals.ContainsKey(MapName.AngularError) ? band.Values(MapName.AngularError) : [])
            {
                if (error >= 0)
                    _errors[Math.Min((int)(error * BinsInDegree + 0.5f), _errors.Length - 1)]++;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (long Count, double Sum) Tally<T>(float[] map, int pixels) where T : unmanaged, ILanes<T>
    {
        const int Block = 1024;
        (long count, double sum) = (0, 0);
        for (int first = 0; first < pixels; first += Block)
        {
            T counts = 0f, sums = 0f;
            for (int pixel = first, end = Math.Min(pixels, first + Block); pixel < end; pixel += T.Count)
            {
                T value = T.Abs(T.Load(map, pixel)), counted = (value < float.PositiveInfinity) & (T.Indices < end - pixel);
                (counts, sums) = (counts + (counted & 1f), sums + (counted & value));
            }
            (count, sum) = (count + (long)T.Sum(counts), sum + T.Sum(sums));
        }
        return (count, sum);
    }

    private sealed class Total
    {
        public long Count { get; set; }
        public Int128 Sum { get; set; }
    }
}
