using System.Runtime.CompilerServices;
using FiberSim.Core.Analysis;
using FiberSim.Core.Numerics;
using FiberSim.Core.Polarimetry;

namespace FiberSim.Core.Corrections;

/// <summary>
/// The values on an even lattice of the camera's pixels. It depends on the grid alone, so all parts draw the same.
/// </summary>
internal sealed class CameraSample
{
    private const int UsualPixels = 8192, FewestRows = 32, LampTerms = 3;

    private readonly (int Column, int Row)[] _places;
    private readonly float[] _values;
    private readonly bool[] _isBridged;
    private readonly HarmonicBasis _basis;

    public CameraSample(Section section, RunContext context)
    {
        Layout = section.Images!.Layout;
        _basis = new HarmonicBasis(Layout.Rotations, 2);
        int[] rows = RowsOf(Layout.Grid);
        int columns = Layout.Grid.Columns, inRow = Math.Min(columns, UsualPixels / rows.Length);
        _places = new (int, int)[rows.Length * inRow];
        _values = new float[Layout.ImageCount * _places.Length + Band.SpareLanes];
        _isBridged = new bool[Layout.Views.Count * _places.Length];
        context.For(rows.Length, () => new float[Layout.ImageCount * columns], (index, line) =>
        {
            section.Images.ReadBand(IndexRange.OfCount(rows[index], 1), line);
            for (int i = 0, at = index * inRow; i < inRow; i++, at++)
            {
                // The golden ratio staggers the rows.
                int column = (int)((i + index * 0.618 % 1) * columns / inRow);
                _places[at] = (column, rows[index]);
                for (int image = 0; image < Layout.ImageCount; image++)
                    _values[image * _places.Length + at] = line[image * columns + column];
            }
        });
        Bridge(new GapBridge(_basis, section.Saturation));
    }

    public MeasurementLayout Layout { get; }
    public int Count => _places.Length;

    public static int[] RowsOf(PixelGrid grid)
    {
        int count = Math.Min(grid.Rows, Math.Max(FewestRows, UsualPixels / grid.Columns));
        return [.. Enumerable.Range(0, count).Select(index => (int)((index + 0.5) * grid.Rows / count))];
    }

    public float ValueOf(int view, int rotation, Spot spot) => _values[(view * _basis.Rotations + rotation) * Count + spot.Index];

    /// <summary>The pixels that have enough values in this view.</summary>
    /// <param name="view">From 0.</param>
    /// <param name="flicker">What each rotation's values are divided by.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Spot[] SpotsOf(int view, double[]? flicker = null)
    {
        int count = _basis.Rotations;
        (float[] weights, float[] terms) = (_basis.Weights, _basis.Values);
        List<Spot> spots = new(Count);
        double[] residuals = new double[Count * count];
        for (int pixel = 0; pixel < Count; pixel++)
        {
            Span<double> values = residuals.AsSpan(spots.Count * count, count);
            (double first, double a0, double a2, double b2) = (_values[view * count * Count + pixel], 0, 0, 0);
            for (int i = 0; i < count; i++)
            {
                values[i] = _values[(view * count + i) * Count + pixel] / (flicker?[i] ?? 1) - first;
                (a0, a2, b2) =
                    (a0 + values[i] * weights[i], a2 + values[i] * weights[count + i], b2 + values[i] * weights[2 * count + i]);
            }
            double mean = first + a0;
            if (!(mean > 0))
                continue;
            for (int i = 0; i < count; i++)
                values[i] = (values[i] - a0 - a2 * terms[count + i] - b2 * terms[2 * count + i]) / mean;
            spots.Add(new Spot(pixel, BackgroundField.Centered(_places[pixel].Column, Layout.Grid.Columns),
                BackgroundField.Centered(_places[pixel].Row, Layout.Grid.Rows), mean, b2 / mean, a2 / mean, double.NaN));
        }

        Spot[] all = [.. spots];
        if (count <= 3 || all.Length <= LampTerms)
            return all;
        double[][] lamp = LampResiduals(all, residuals);
        for (int at = 0; at < all.Length; at++)
        {
            double squares = 0, freedom = (count - 3) * (1 - (double)LampTerms / all.Length);
            for (int i = 0; i < count; i++)
            {
                double shared = lamp[i][0] + lamp[i][1] * all[at].A + lamp[i][2] * all[at].B;
                double own = (residuals[at * count + i] - shared) * all[at].Mean;
                squares += own * own;
            }
            if (!_isBridged[view * Count + all[at].Index])
                all[at] = all[at] with { Variance = squares / freedom };
        }
        return all;
    }

    /// <summary>
    /// [rotation][1, A or B]: what the lamp adds to the residuals, which is no noise of the camera. It scales each pixel's own
    /// sinusoid, so its share is linear in A and B.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[][] LampResiduals(Spot[] spots, double[] residuals)
    {
        // This keeps the fit defined where all pixels are alike.
        const double Ridge = 1e-6;
        (double a, double b) = (spots.Average(spot => spot.A), spots.Average(spot => spot.B));
        (double aa, double ab, double bb) = (Ridge, 0, Ridge);
        foreach (Spot spot in spots)
            (aa, ab, bb) = (aa + (spot.A - a) * (spot.A - a), ab + (spot.A - a) * (spot.B - b), bb + (spot.B - b) * (spot.B - b));
        double[][] lamp = new double[_basis.Rotations][];
        for (int i = 0; i < lamp.Length; i++)
        {
            (double sum, double withA, double withB, double determinant) = (0, 0, 0, aa * bb - ab * ab);
            for (int at = 0; at < spots.Length; at++)
            {
                double residual = residuals[at * lamp.Length + i];
                (sum, withA, withB) =
                    (sum + residual, withA + residual * (spots[at].A - a), withB + residual * (spots[at].B - b));
            }
            (double perA, double perB) = ((bb * withA - ab * withB) / determinant, (aa * withB - ab * withA) / determinant);
            lamp[i] = [sum / spots.Length - perA * a - perB * b, perA, perB];
        }
        return lamp;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Bridge(GapBridge bridge)
    {
        int count = _basis.Rotations;
        Span<PortableLanes> values = stackalloc PortableLanes[count], isGap = stackalloc PortableLanes[count];
        for (int view = 0; view < Layout.Views.Count; view++)
        {
            for (int pixel = 0; pixel < Count; pixel++)
            {
                Span<float> own = _values.AsSpan(view * count * Count + pixel);
                bool isSound = true;
                for (int i = 0; i < count; i++)
                    isSound &= own[i * Count] > 0 && own[i * Count] < bridge.Saturation;
                if (isSound)
                    continue;
                for (int i = 0; i < count; i++)
                    values[i] = own[i * Count];
                bool fails = PortableLanes.Bits(bridge.Apply(values, isGap)) != 0;
                for (int i = 0; i < count; i++)
                    own[i * Count] = fails ? float.NaN : values[i][0];
                _isBridged[view * Count + pixel] = true;
            }
        }
    }
}
