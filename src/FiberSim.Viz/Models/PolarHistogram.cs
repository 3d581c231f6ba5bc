using FiberSim.Core.Fibers;
using FiberSim.Core.Numerics;
using FiberSim.Viz.Drawing;
using FiberSim.Viz.Maps;
using SkiaSharp;

namespace FiberSim.Viz.Models;

/// <summary>
/// The density of fibers' axes on the upper half sphere, as a multiple of the isotropic one. Seen from above, the
/// direction runs round the disc, and the inclination rises from its rim to its centre.
/// </summary>
internal sealed class PolarHistogram
{
    // Bins are centred on round angles, since that is where designed fibers lie.
    private const double RingStep = 5;
    private const int Rings = 19, MostSectors = 72;

    /// <summary>Fewer towards the pole, so that bins have about the same area.</summary>
    private static readonly int[] Sectors =
        [.. Enumerable.Range(0, Rings)
            .Select(ring => Math.Max(1, 4 * (int)Math.Round(MostSectors / 4 * double.CosPi(ring * RingStep / 180))))];

    private readonly double[] _density;

    public PolarHistogram(OrientationDistribution axes)
    {
        _density = axes.Histogram(Rings * MostSectors, BinOf);
        // The rim's ring is the upper half of a belt, whose opposite sectors hold the same axes.
        for (int sector = 0, opposite = MostSectors / 2; opposite < MostSectors; sector++, opposite++)
            _density[sector] = _density[opposite] = (_density[sector] + _density[opposite]) / 2;
        for (int bin = 0; bin < _density.Length; bin++)
        {
            int ring = bin / MostSectors;
            _density[bin] *= Sectors[ring] / (SineAt(ring + 0.5) - SineAt(ring - 0.5));
        }
    }

    public double Peak => _density.Max();

    public double DensityAt(Vec3 axis) => _density[BinOf(axis)];

    public Picture Draw(int size, ColorScale scale, bool isBare)
    {
        int samples = Math.Min(2 * size, 4096);
        double radius = isBare ? 0.5 : Math.Max(0.3, 0.5 - 42.0 / size);

        SKColor ColorAt(int sample)
        {
            double x = (sample % samples + 0.5) / samples - 0.5, y = 0.5 - (sample / samples + 0.5) / samples;
            double outward = double.Hypot(x, y) / radius;
            return outward > 1 ? SKColors.White : scale[_density[BinOf(Math.Atan2(y, x), 90 * (1 - outward))]];
        }

        var raster = new Raster(samples, samples, [.. Enumerable.Range(0, samples * samples).Select(ColorAt)]);
        if (isBare)
            return Picture.Of(raster, size, size);
        var figure = new MapFigure("fiber orientations", new PixelGrid(size, size, 0), size);
        figure.Draw(raster);
        figure.DrawKey(scale, "× isotropic");
        figure.Picture.Text("rim: direction; circles: inclination", figure.Area.Left, figure.Area.Bottom + 20, size: 13);
        DrawGraticule(figure.Picture, new SKPoint(figure.Area.MidX, figure.Area.MidY), (float)radius * figure.Area.Width);
        return figure.Picture;
    }

    private static double SineAt(double ring) => double.SinPi(Math.Clamp(ring * RingStep, 0, 90) / 180);

    private static int BinOf(Vec3 axis)
    {
        Vec3 upward = axis.Z < 0 ? -axis : axis;
        return BinOf(
            Math.Atan2(upward.Y, upward.X), double.RadiansToDegrees(Math.Atan2(upward.Z, double.Hypot(upward.X, upward.Y))));
    }

    private static int BinOf(double azimuthInRadians, double inclination)
    {
        int ring = (int)Math.Round(inclination / RingStep);
        return ring * MostSectors + (int)Math.Round((azimuthInRadians / Math.Tau + 1) * Sectors[ring]) % Sectors[ring];
    }

    private static void DrawGraticule(Picture picture, SKPoint center, float radius)
    {
        SKPoint At(double angle, float distance) =>
            center + new SKPoint(distance * (float)double.CosPi(angle / 180), -distance * (float)double.SinPi(angle / 180));

        using var pen = new SKPaint { Color = SKColors.White.WithAlpha(70), IsAntialias = true, IsStroke = true };
        for (int direction = 0; direction < 360; direction += 30)
        {
            picture.Canvas.DrawLine(At(direction, radius / 3), At(direction, radius), pen);
            picture.Text($"{direction}°", At(direction, radius + 22).X, At(direction, radius + 14).Y, SKTextAlign.Center, 13);
        }
        for (int inclination = 30; inclination < 90; inclination += 30)
        {
            float distance = radius * (1 - inclination / 90f);
            picture.Canvas.DrawCircle(center, distance, pen);
            picture.Text($"{inclination}°", At(75, distance).X, At(75, distance).Y, SKTextAlign.Center, 13, SKColors.White);
        }
    }
}
