using System.Runtime.Intrinsics;
using FiberSim.Core.Numerics;
using FiberSim.Core.Orientation;
using FiberSim.Viz.Drawing;
using SkiaSharp;

namespace FiberSim.Viz.Glyphs;

/// <summary>
/// Draws a distribution as seen from above: a sphere of rings, each point as far out as the density along it. On any
/// vertical line, a higher ring has the higher point, so painting the rings from the bottom up needs no depths.
/// </summary>
internal sealed class GlyphMesh
{
    private static readonly Vec3 Light = new Vec3(-0.35, 0.45, 0.82).Normalized();

    private readonly int _rings, _around;
    private readonly Vec3[] _axes, _points;
    private readonly float[][] _harmonics;
    private readonly SKColor[] _colors;
    private readonly ushort[] _triangles;

    /// <param name="degree">Of the harmonics.</param>
    /// <param name="rings">The steps from pole to pole; an even number.</param>
    /// <param name="scheme">The colours of the axes; without any, glyphs are white.</param>
    public GlyphMesh(int degree, int rings, OrientationScheme? scheme)
    {
        (_rings, _around) = (rings, 2 * rings);
        _axes = [.. Enumerable.Range(0, (rings + 1) * _around).Select(point =>
            new AxisAngles(point % _around * 360.0 / _around, point / _around * 180.0 / rings - 90).ToVector())];
        _points = new Vec3[_axes.Length];
        var harmonics = new SphericalHarmonics(degree);
        _harmonics = [.. _axes.Take((rings / 2 + 1) * _around).Select(axis =>
            Array.ConvertAll(harmonics.At(axis), value => (float)value))];
        _colors = Array.ConvertAll(_axes, axis => scheme?.ColorOf(axis) ?? SKColors.White);
        _triangles = [.. Enumerable.Range(0, rings * _around).SelectMany(point =>
            new[] { point, Beside(point, 1), point + _around, Beside(point, 1), Beside(point, 1) + _around, point + _around })
            .Select(point => (ushort)point)];
    }

    public void Draw(SKCanvas canvas, ReadOnlySpan<float> coefficients, SKPoint center, double radius, SKColor tint)
    {
        double scale = radius / Shape(coefficients);
        var corners = new SKPoint[_points.Length];
        var colors = new SKColor[_points.Length];
        for (int i = 0; i < _points.Length; i++)
        {
            corners[i] = new SKPoint((float)(center.X + scale * _points[i].X), (float)(center.Y - scale * _points[i].Y));
            colors[i] = Lit(_colors[i], NormalAt(i));
        }
        using var paint = new SKPaint { Color = tint };
        canvas.DrawVertices(SKVertexMode.Triangles, corners, null, colors, SKBlendMode.Modulate, _triangles, paint);
    }

    private static SKColor Lit(SKColor color, Vec3 normal)
    {
        double facing = Math.Max(0, normal.Dot(Light)), square = facing * facing;
        double gloss = 40 + 70 * square * square * square * square;
        byte Channel(byte value) => (byte)Math.Min(255, (0.85 * value + gloss) * (0.5 + 0.55 * facing));
        return new SKColor(Channel(color.Red), Channel(color.Green), Channel(color.Blue));
    }

    private static float Dot(ReadOnlySpan<float> first, ReadOnlySpan<float> second)
    {
        Vector256<float> sums = default;
        int i = 0;
        for (; i + Vector256<float>.Count <= first.Length; i += Vector256<float>.Count)
            sums += Vector256.Create(first[i..]) * Vector256.Create(second[i..]);
        float sum = Vector256.Sum(sums);
        for (; i < first.Length; i++)
            sum += first[i] * second[i];
        return sum;
    }

    /// <summary>
    /// Places the points, each with its antipode, and returns the farthest one's distance. Negative ringing is cut off.
    /// </summary>
    private double Shape(ReadOnlySpan<float> coefficients)
    {
        double farthest = float.Epsilon;
        for (int i = 0; i < _harmonics.Length; i++)
        {
            double density = Math.Max(0, Dot(coefficients, _harmonics[i]));
            farthest = Math.Max(farthest, density);
            _points[i] = density * _axes[i];
            _points[(_rings - i / _around) * _around + (i + _rings) % _around] = -_points[i];
        }
        return farthest;
    }

    private int Beside(int point, int steps) => point - point % _around + (point + steps + _around) % _around;

    private Vec3 NormalAt(int point)
    {
        if (point < _around || point >= _rings * _around)
            return _axes[point];
        Vec3 normal =
            (_points[Beside(point, 1)] - _points[Beside(point, -1)]).Cross(_points[point + _around] - _points[point - _around]);
        return normal.LengthSquared > 0 ? normal.Normalized() : _axes[point];
    }
}
