using System.Runtime.CompilerServices;
using FiberSim.Core.Numerics;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Double;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace FiberSim.Core.Orientation;

/// <summary>
/// The matrix V Σ⁻¹ Uᵀ that turns a radial histogram into coefficients (Hänel et al. 2017, eq. 7). It fits the density,
/// count / solid angle, and weighs each bin by its solid angle, so that the many small bins at the pole do not prevail.
/// Even steps of longitude make the orders m orthogonal, so the SVD falls apart into a small one for each.
/// </summary>
internal sealed class HistogramFit
{
    private const int WidestLanes = 16;

    public HistogramFit(SphericalHarmonics harmonics, HistogramBins bins)
    {
        (Bins, Coefficients) = (bins, harmonics.Count);
        Stride = (Coefficients + WidestLanes - 1) / WidestLanes * WidestLanes;
        Columns = MemoryBudget.Allocate<float>(
            (double)bins.Longitudes * bins.Latitudes * Stride, "the histogram's fit", "lower `bins`");
        double[][] onMeridian = new double[bins.Latitudes][];
        for (int ring = 0; ring < bins.Latitudes; ring++)
            onMeridian[ring] = harmonics.At(new AxisAngles(0, ring * RingHeight).ToVector());
        for (int order = 0; order <= harmonics.Degree; order++)
            Solve(order, harmonics.Degree, onMeridian);
    }

    public HistogramBins Bins { get; }
    public int Coefficients { get; }

    /// <summary>[ring, longitude, coefficient]: what one axis in a bin adds, padded to <see cref="Stride"/>.</summary>
    public float[] Columns { get; }

    public int Stride { get; }

    /// <summary>
    /// In degrees. Ring 0 is centred on the section's plane, so that flat fibers stay flat, and is half as high.
    /// </summary>
    public double RingHeight => 90 / (Bins.Latitudes - 0.5);

    /// <summary>The solid angle of one bin and its antipode.</summary>
    private double SolidAngleIn(int ring) => 4 * Math.PI / Bins.Longitudes *
        (double.SinPi((ring + 0.5) * RingHeight / 180) - double.SinPi(Math.Max(0, ring - 0.5) * RingHeight / 180));

    private void Solve(int order, int highestDegree, double[][] onMeridian)
    {
        int lowestDegree = order + order % 2, degrees = (highestDegree - lowestDegree) / 2 + 1;
        var design = new DenseMatrix(Bins.Latitudes, degrees);
        for (int ring = 0; ring < Bins.Latitudes; ring++)
        {
            for (int i = 0; i < degrees; i++)
            {
                design.At(ring, i,
                    Math.Sqrt(SolidAngleIn(ring)) * onMeridian[ring][SphericalHarmonics.IndexOf(lowestDegree + 2 * i, order)]);
            }
        }
        Svd<double> svd = design.Svd();
        Matrix<double> inverse = svd.Solve(DenseMatrix.CreateIdentity(Bins.Latitudes));
        for (int i = 0; i < degrees; i++)
            Spread(SphericalHarmonics.IndexOf(lowestDegree + 2 * i, 0), order, inverse.Row(i).ToArray());
    }

    /// <summary>Turns the solution for the rings of one degree and order round the pole.</summary>
    private void Spread(int middle, int order, double[] ofRings)
    {
        double sumOfSquaredCosines = order == 0 ? Bins.Longitudes : Bins.Longitudes / 2.0;
        for (int ring = 0; ring < Bins.Latitudes; ring++)
            ofRings[ring] /= Math.Sqrt(SolidAngleIn(ring)) * sumOfSquaredCosines;
        for (int longitude = 0; longitude < Bins.Longitudes; longitude++)
        {
            (double sine, double cosine) = double.SinCosPi(2.0 * order * longitude / Bins.Longitudes);
            for (int ring = 0; ring < Bins.Latitudes; ring++)
            {
                int at = (ring * Bins.Longitudes + longitude) * Stride + middle;
                (Columns[at - order], Columns[at + order]) = ((float)(ofRings[ring] * sine), (float)(ofRings[ring] * cosine));
            }
        }
    }
}

/// <summary>Counts axes into bins, and multiplies the fit's matrix with those that are not empty.</summary>
internal sealed unsafe class HistogramSum<T>(HistogramFit fit) : AxisSum(fit.Coefficients) where T : unmanaged, ILanes<T>
{
    private readonly float[] _histogram = new float[fit.Bins.Longitudes * fit.Bins.Latitudes];
    private readonly AlignedBuffer<float> _sums = new(fit.Stride);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void Sum(int length, Span<double> total)
    {
        // The bins take the place of the directions, and then the list of the filled ones takes theirs.
        int* bins = (int*)Directions;
        for (int i = 0; i < length; i += T.Count)
            BinOf(T.Load(Directions + i), T.Load(Inclinations + i)).Store(Directions + i);
        int filled = 0;
        for (int i = 0; i < length; i++)
        {
            int bin = bins[filled] = bins[i];
            filled += _histogram[bin] == 0 ? 1 : 0;
            _histogram[bin] += Weights[i];
        }

        _sums.Span.Clear();
        float* sums = _sums.At(0, fit.Stride);
        for (int i = 0, stride = fit.Stride; i < filled; i++)
        {
            T weight = _histogram[bins[i]];
            _histogram[bins[i]] = 0;
            ReadOnlySpan<float> column = fit.Columns.AsSpan(bins[i] * stride, stride);
            for (int j = 0; j < stride; j += T.Count)
                T.MultiplyAdd(weight, T.Load(column, j), T.Load(sums + j)).Store(sums + j);
        }
        for (int i = 0; i < total.Length; i++)
            total[i] += sums[i];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private T BinOf(T direction, T inclination)
    {
        (float longitudes, float latitudes) = (fit.Bins.Longitudes, fit.Bins.Latitudes);
        inclination -= T.Round(inclination * (1 / 180f)) * 180f;
        T steps = T.Round((direction + ((inclination < 0f) & 180f)) * (longitudes / 360));
        T longitude = LaneMath.Clamp<T>(steps - T.Floor((steps + 0.5f) / longitudes) * longitudes, 0f, longitudes - 1);
        T ring = T.Min(T.Round(T.Abs(inclination) * (float)(1 / fit.RingHeight)), latitudes - 1);
        return T.TruncateToInteger(T.MultiplyAdd(ring, longitudes, longitude));
    }
}
