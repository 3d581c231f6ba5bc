using System.Runtime.CompilerServices;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Orientation;

/// <summary>
/// Turns one block's axes after another into coefficients. It works in batches, whose sums in single precision are
/// added up in double precision. Each thread has its own.
/// </summary>
internal abstract unsafe class AxisSum
{
    private const int BatchSize = 4096, WidestLanes = 16;

    private readonly AlignedBuffer<float> _batch = new(3 * BatchSize);
    private readonly double[] _total;
    private int _pending;

    protected AxisSum(int coefficients)
    {
        _total = new double[coefficients];
        Directions = _batch.Start;
    }

    /// <summary>In degrees, as are the inclinations.</summary>
    protected float* Directions { get; }

    protected float* Inclinations => Directions + BatchSize;
    protected float* Weights => Directions + 2 * BatchSize;

    /// <summary>Prepares what all threads share, and gives the maker of each one's sum.</summary>
    public static Func<AxisSum> Factory<T>(OdfSettings settings) where T : unmanaged, ILanes<T>
    {
        var harmonics = new SphericalHarmonics(settings.Degree);
        if (settings.Method == OdfMethod.Analytic)
            return () => new AnalyticSum<T>(harmonics);
        // The SVD is computed while the caller opens its output.
        Task<HistogramFit> fit = Task.Run(() => new HistogramFit(harmonics, settings.Bins));
        return () => new HistogramSum<T>(fit.GetAwaiter().GetResult());
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(float direction, float inclination, float weight)
    {
        Checked.Index(_pending, BatchSize);
        Directions[_pending] = direction;
        Inclinations[_pending] = inclination;
        Weights[_pending] = weight;
        if (++_pending == BatchSize)
            Flush();
    }

    /// <summary>Adds the coefficients of the axes so far to a block's, and starts anew.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void MoveTo(Span<double> coefficients)
    {
        Flush();
        for (int i = 0; i < _total.Length; i++)
            (coefficients[i], _total[i]) = (coefficients[i] + _total[i], 0);
    }

    /// <summary>Adds the batch to the total. Its length is a multiple of any lane count.</summary>
    protected abstract void Sum(int length, Span<double> total);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Flush()
    {
        for (; _pending % WidestLanes != 0; _pending++)
            Directions[_pending] = Inclinations[_pending] = Weights[_pending] = 0;
        Checked.Within(0, _pending, BatchSize);
        if (_pending > 0)
            Sum(_pending, _total);
        _pending = 0;
    }
}

/// <summary>The harmonics summed over the axes: the exact series of one delta function for each.</summary>
internal sealed unsafe class AnalyticSum<T>(SphericalHarmonics harmonics)
    : AxisSum(harmonics.Count) where T : unmanaged, ILanes<T>
{
    private const float RadiansInDegree = MathF.PI / 180;

    private readonly AlignedBuffer<float> _sums = new(Sets * harmonics.Count * T.Count);

    /// <summary>As in a <see cref="LaneSum{T}"/>, narrower lanes take turns between two sets of sums.</summary>
    private static int Sets => T.Count == WideLanes.Count ? 1 : 2;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void Sum(int length, Span<double> total)
    {
        _sums.Span.Clear();
        var sums = (T*)_sums.At(0, Sets * total.Length * T.Count);
        for (int i = 0; i < length; i += T.Count)
        {
            LaneMath.SinCos(T.Load(Directions + i) * RadiansInDegree, out T sinDirection, out T cosDirection);
            LaneMath.SinCos(T.Load(Inclinations + i) * RadiansInDegree, out T z, out T flat);
            T* set = sums + i / T.Count % Sets * total.Length;
            harmonics.AddTo(set, flat * cosDirection, flat * sinDirection, z, T.Load(Weights + i));
        }
        for (int i = 0; i < total.Length; i++)
            total[i] += T.Sum(Sets == 1 ? sums[i] : sums[i] + sums[total.Length + i]);
    }
}
