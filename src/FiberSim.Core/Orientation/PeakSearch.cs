using System.Runtime.CompilerServices;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Orientation;

/// <summary>Fills [peak, xyz] for a series, with NaN where it has fewer, and returns how many it has.</summary>
internal delegate int PeakFinder(ReadOnlySpan<float> coefficients, Span<float> peaks);

/// <summary>
/// Axes spread evenly over half the sphere, several to the width of a lobe, from which a search for peaks starts.
/// </summary>
internal sealed class PeakSeeds
{
    private const double NeighbourSpacings = 1.5;
    private const int WidestLanes = 16;

    public PeakSeeds(int degree)
    {
        Harmonics = new SphericalHarmonics(degree);
        Axes = new Vec3[(3 * degree * degree / (4 * WidestLanes) + 1) * 4 * WidestLanes];
        Basis = new float[Harmonics.Count * Axes.Length];
        for (int seed = 0; seed < Axes.Length; seed++)
        {
            double z = (seed + 0.5) / Axes.Length, flat = Math.Sqrt(1 - z * z);
            Axes[seed] = flat * Sunflower.Direction(seed) + z * Vec3.UnitZ;
            double[] values = Harmonics.At(Axes[seed]);
            for (int i = 0; i < values.Length; i++)
                Basis[i * Axes.Length + seed] = (float)values[i];
        }
        Spacing = Math.Sqrt(2 * Math.PI / Axes.Length);
        Neighbours = Array.ConvertAll(Axes, NeighboursOf);
    }

    public SphericalHarmonics Harmonics { get; }

    /// <summary>Their number is a multiple of four registers.</summary>
    public Vec3[] Axes { get; }

    /// <summary>[coefficient, seed].</summary>
    public float[] Basis { get; }

    public int[][] Neighbours { get; }

    /// <summary>In radians.</summary>
    public double Spacing { get; }

    /// <summary>A finder for one thread.</summary>
    public PeakFinder CreateFinder(double threshold) => WideLanes.IsAccelerated
        ? new PeakSearch<WideLanes>(this, threshold).Find
        : new PeakSearch<PortableLanes>(this, threshold).Find;

    private int[] NeighboursOf(Vec3 axis)
    {
        double nearness = Math.Cos(NeighbourSpacings * Spacing);
        List<int> found = [];
        for (int seed = 0; seed < Axes.Length; seed++)
        {
            if (Math.Abs(axis.Dot(Axes[seed])) > nearness)
                found.Add(seed);
        }
        return [.. found];
    }
}

/// <summary>Samples a series at the seeds, and climbs from each local maximum to its peak by Newton's method.</summary>
/// <param name="seeds">Of the series' degree.</param>
/// <param name="threshold">The least height of a peak, as a share of the highest.</param>
internal sealed unsafe class PeakSearch<T>(PeakSeeds seeds, double threshold) where T : unmanaged, ILanes<T>
{
    private const int MostSteps = 12, Probes = 16;
    private const double SettledStep = 2e-3, LeastOverMean = 1.01;

    // The centre, its four neighbours and two corners, which give slopes and curvatures.
    private static ReadOnlySpan<sbyte> StencilU => [0, 1, -1, 0, 0, 1, -1];
    private static ReadOnlySpan<sbyte> StencilV => [0, 0, 0, 1, -1, 1, -1];

    private readonly float[] _heights = new float[seeds.Axes.Length];
    private readonly AlignedBuffer<float> _probes = new(4 * Probes), _harmonics = new(seeds.Harmonics.Count * T.Count);
    private readonly Peak[] _found = new Peak[seeds.Axes.Length];

    /// <inheritdoc cref="PeakFinder"/>
    public int Find(ReadOnlySpan<float> coefficients, Span<float> peaks)
    {
        peaks.Fill(float.NaN);
        if (!(coefficients[0] > 0))
            return 0;
        int found = Collect(coefficients), kept = 0;
        double total = coefficients[0] * SphericalHarmonics.RootOfSphere;
        for (; kept < Math.Min(found, peaks.Length / 3) && _found[kept].Height >= threshold * _found[0].Height; kept++)
        {
            Vec3 axis = _found[kept].Axis;
            Vec3 peak = (axis.Y < 0 ? -1 : 1) * _found[kept].Height / total * axis;
            (peaks[3 * kept], peaks[3 * kept + 1], peaks[3 * kept + 2]) = ((float)peak.X, (float)peak.Y, (float)peak.Z);
        }
        return kept;
    }

    /// <summary>Lists the distinct peaks, highest first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Collect(ReadOnlySpan<float> coefficients)
    {
        // A seed may lie this far down its lobe.
        const double Shortfall = 0.7;
        double mean = coefficients[0] / SphericalHarmonics.RootOfSphere, sameness = Math.Cos(seeds.Spacing);
        float least = (float)Math.Max(Shortfall * threshold * Sample(coefficients), LeastOverMean * mean);
        int found = 0;
        for (int seed = 0; seed < _heights.Length; seed++)
        {
            if (!(_heights[seed] >= least) || !IsSummit(seed))
                continue;
            Peak peak = Climb(coefficients, seeds.Axes[seed]);
            bool isNew = true;
            foreach (Peak other in _found.AsSpan(0, found))
                isNew &= Math.Abs(other.Axis.Dot(peak.Axis)) < sameness;
            if (!isNew)
                continue;
            int place = found++;
            for (; place > 0 && _found[place - 1].Height < peak.Height; place--)
                _found[place] = _found[place - 1];
            _found[place] = peak;
        }
        return found;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsSummit(int seed)
    {
        foreach (int neighbour in seeds.Neighbours[seed])
        {
            if (_heights[neighbour] > _heights[seed])
                return false;
        }
        return true;
    }

    /// <summary>Fills the heights at all seeds, four registers at a time, and returns the greatest.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private float Sample(ReadOnlySpan<float> coefficients)
    {
        T greatest = 0f;
        Checked.That(_heights.Length % (4 * T.Count) == 0 && coefficients.Length * _heights.Length <= seeds.Basis.Length);
        fixed (float* basis = seeds.Basis, heights = _heights)
        {
            for (int seed = 0, count = _heights.Length; seed < count; seed += 4 * T.Count)
            {
                T a = 0f, b = 0f, c = 0f, d = 0f;
                float* row = basis + seed;
                foreach (float coefficient in coefficients)
                {
                    T factor = coefficient;
                    a = T.MultiplyAdd(factor, T.Load(row), a);
                    b = T.MultiplyAdd(factor, T.Load(row + T.Count), b);
                    c = T.MultiplyAdd(factor, T.Load(row + 2 * T.Count), c);
                    d = T.MultiplyAdd(factor, T.Load(row + 3 * T.Count), d);
                    row += count;
                }
                a.Store(heights + seed);
                b.Store(heights + seed + T.Count);
                c.Store(heights + seed + 2 * T.Count);
                d.Store(heights + seed + 3 * T.Count);
                greatest = T.Max(greatest, T.Max(T.Max(a, b), T.Max(c, d)));
            }
        }
        float result = 0;
        for (int lane = 0; lane < T.Count; lane++)
            result = Math.Max(result, greatest[lane]);
        return result;
    }

    private Peak Climb(ReadOnlySpan<float> coefficients, Vec3 axis)
    {
        double reach = seeds.Spacing / 8, height = 0, length = double.PositiveInfinity;
        for (int step = 0; step < MostSteps && length > SettledStep; step++)
        {
            Vec3 u = reach * axis.Perpendicular(), v = axis.Cross(u);
            float* f = Probe(coefficients, axis, u, v);
            double slopeU = (f[1] - f[2]) / 2.0, slopeV = (f[3] - f[4]) / 2.0;
            double curveU = f[1] - 2.0 * f[0] + f[2], curveV = f[3] - 2.0 * f[0] + f[4];
            double twist = (f[5] - 2.0 * f[0] + f[6] - curveU - curveV) / 2, determinant = curveU * curveV - twist * twist;
            // Where the surface is no dome, Newton's step leads to a saddle, so a short one goes uphill.
            Vec3 move = curveU < 0 && determinant > 0
                ? ((twist * slopeV - curveV * slopeU) * u + (twist * slopeU - curveU * slopeV) * v) / determinant
                : 2 / (double.Hypot(slopeU, slopeV) + float.Epsilon) * (slopeU * u + slopeV * v);
            (height, length) = (f[0], move.Length);
            axis = (axis + Math.Min(1, seeds.Spacing / length) * move).Normalized();
        }
        return new Peak(axis, height);
    }

    /// <summary>The heights at the stencil's points, each in a lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private float* Probe(ReadOnlySpan<float> coefficients, Vec3 axis, Vec3 u, Vec3 v)
    {
        Checked.That(StencilU.Length <= Probes && Probes % T.Count == 0);
        float* x = _probes.Start, y = x + Probes, z = y + Probes, heights = z + Probes;
        for (int i = 0; i < StencilU.Length; i++)
        {
            Vec3 point = (axis + StencilU[i] * u + StencilV[i] * v).Normalized();
            (x[i], y[i], z[i]) = ((float)point.X, (float)point.Y, (float)point.Z);
        }
        var harmonics = (T*)_harmonics.At(0, coefficients.Length * T.Count);
        for (int i = 0; i < StencilU.Length; i += T.Count)
        {
            _harmonics.Span.Clear();
            seeds.Harmonics.AddTo<T>(harmonics, T.Load(x + i), T.Load(y + i), T.Load(z + i), 1f);
            T sum = 0f;
            for (int term = 0; term < coefficients.Length; term++)
                sum = T.MultiplyAdd(coefficients[term], harmonics[term], sum);
            sum.Store(heights + i);
        }
        return heights;
    }

    private readonly record struct Peak(Vec3 Axis, double Height);
}
