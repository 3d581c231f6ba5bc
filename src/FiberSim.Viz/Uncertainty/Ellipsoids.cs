using FiberSim.Core.Numerics;
using FiberSim.Core.Storage.Maps;
using FiberSim.Core.Uncertainty;
using FiberSim.Viz.Drawing;
using FiberSim.Viz.Maps;
using SkiaSharp;

namespace FiberSim.Viz.Uncertainty;

/// <summary>
/// An ellipsoid in each pixel, as seen from above (Schmitz et al. 2022, 2.5). Its semi-axes are 1 along the fiber, σφ/π along
/// the direction and σα/π along the inclination: a certain fiber is a needle, and an unknown one a ball.
/// </summary>
internal static class Ellipsoids
{
    /// <summary>The picture's pixels that an ellipsoid needs to show its shape.</summary>
    public const int LeastCell = 16;

    /// <summary>Rays for each of the picture's pixels along an edge.</summary>
    private const int Oversampling = 2;

    /// <summary>In the picture's pixels: a needle that was thinner would vanish between the rays.</summary>
    private const double LeastSemiAxis = 0.6;

    private static readonly Vec3 Light = new Vec3(-0.35, 0.45, 1).Normalized();

    /// <param name="maps">With the intervals of both angles.</param>
    /// <param name="window">The pixels that get an ellipsoid.</param>
    /// <param name="scheme">The colours.</param>
    /// <param name="size">The longer side of the map in the picture.</param>
    /// <param name="isBare">Leaves out title, key and scale bar.</param>
    public static Picture Draw(MapsFile maps, MapWindow window, OrientationScheme scheme, int size, bool isBare)
    {
        int cell = size / Math.Max(window.Grid.Rows, window.Grid.Columns);
        if (isBare)
        {
            var bare = new Picture(cell * window.Grid.Columns, cell * window.Grid.Rows);
            Draw(maps, window, scheme, bare, SKPoint.Empty, cell);
            return bare;
        }
        var figure = new MapFigure("orientation uncertainty", window.Grid, size);
        Draw(maps, window, scheme, figure.Picture, figure.Area.Location, cell);
        figure.DrawKey(scheme);
        figure.Note(window.Step > 1 ? $"one row and column in {window.Step}" : "");
        return figure.Picture;
    }

    /// <summary>One ellipsoid on black, with its long semi-axis half as long as the raster is wide.</summary>
    /// <param name="axis">The fiber.</param>
    /// <param name="alongDirection">The semi-axis that lies in the section's plane, as a share of the long one.</param>
    /// <param name="alongInclination">The third semi-axis.</param>
    /// <param name="color">Where the light meets it squarely.</param>
    /// <param name="rays">The raster's width and height.</param>
    public static Raster Trace(AxisAngles axis, double alongDirection, double alongInclination, SKColor color, int rays)
    {
        // The rows of the matrix that turns the ellipsoid into the unit ball.
        Vec3 u = axis.ToVector(), v = new AxisAngles(axis.Direction + 90, 0).ToVector() / alongDirection;
        Vec3 w = new AxisAngles(axis.Direction, axis.Inclination + 90).ToVector() / alongInclination, down = new(u.Z, v.Z, w.Z);
        var colors = new SKColor[rays * rays];
        for (int ray = 0; ray < colors.Length; ray++)
        {
            var point = new Vec3((ray % rays + 0.5) * 2 / rays - 1, 1 - (ray / rays + 0.5) * 2 / rays, 0);
            var start = new Vec3(u.Dot(point), v.Dot(point), w.Dot(point));
            double along = start.Dot(down), squared = down.Dot(down);
            double discriminant = along * along - squared * (start.Dot(start) - 1);
            Vec3 hit = start + (Math.Sqrt(discriminant) - along) / squared * down, normal = hit.X * u + hit.Y * v + hit.Z * w;
            colors[ray] = discriminant < 0
                ? SKColors.Black
                : color.Dimmed(0.45 + 0.6 * Math.Max(0, normal.Normalized().Dot(Light)));
        }
        return new Raster(rays, rays, colors);
    }

    private static void Draw(MapsFile maps, MapWindow window, OrientationScheme scheme, Picture picture, SKPoint corner, int cell)
    {
        float[] direction = window.Read(maps, Quantity.Direction.Name);
        float[] inclination = window.Read(maps[Quantity.Inclination.Name]);
        float[] directionWidth = window.Read(maps[Quantity.Direction.Width]);
        float[] inclinationWidth = window.Read(maps[Quantity.Inclination.Width]);
        double SemiAxis(float width) => Math.Clamp(width / 180.0, 2 * LeastSemiAxis / cell, 1);

        (int columns, float edge) = (window.Grid.Columns, cell / picture.Scale);
        picture.Fill(SKRect.Create(corner.X, corner.Y, edge * columns, edge * window.Grid.Rows), SKColors.Black);
        for (int i = 0; i < direction.Length; i++)
        {
            if (!float.IsFinite(direction[i] + inclination[i] + directionWidth[i] + inclinationWidth[i]))
                continue;
            var axis = new AxisAngles(direction[i], inclination[i]);
            Raster ellipsoid = Trace(
                axis, SemiAxis(directionWidth[i]), SemiAxis(inclinationWidth[i]), scheme.ColorOf(axis), Oversampling * cell);
            picture.Draw(ellipsoid, SKRect.Create(corner.X + i % columns * edge, corner.Y + i / columns * edge, edge, edge));
        }
    }
}
