using FiberSim.Core;
using FiberSim.Core.Collisions;
using FiberSim.Core.Fibers;
using FiberSim.Core.Numerics;
using FiberSim.Viz.Drawing;
using FiberSim.Viz.Maps;
using SkiaSharp;

namespace FiberSim.Viz.Models;

/// <summary>A model as shaded tubes, or as a cross-section.</summary>
/// <param name="Model">The model.</param>
/// <param name="Size">The longer side of the picture, without its frame.</param>
/// <param name="Context">Threads and cancellation.</param>
internal sealed record ModelPictures(FiberModel Model, int Size, RunContext Context)
{
    private const int LargestSmoothedSize = 2048, MostKeyEntries = 6;

    public static readonly SKColor CellBody = new(0xD8, 0xC8, 0xA8);

    private static readonly SKColor Collision = new(0x4A, 0x4C, 0x52);

    /// <summary>The colours of segments' axes. Without any, each bundle has one colour.</summary>
    public OrientationScheme? Scheme { get; init; }

    /// <summary>The collisions to mark, if any were looked for.</summary>
    public Overlaps? Overlaps { get; init; }

    /// <summary>Whether to leave out title, key and scale bar.</summary>
    public bool IsBare { get; init; }

    /// <summary>The model is one in so many fibers of a larger one.</summary>
    public int Stride { get; init; } = 1;

    public Picture Tubes(Viewpoint view, Box? box)
    {
        IEnumerable<FiberPoint> all = Model.Fibers.SelectMany(fiber => fiber).Concat(Model.Cells);
        return Draw("fibers", view.Fitting(box is { } cut ? CornersOf(cut) : all, Size, 0.01), box);
    }

    /// <summary>The plane through a box at a right angle to an axis, 0 to 2.</summary>
    public Picture Section(int axis, double position, Box box)
    {
        Box plane = PlaneOf(axis, position, box);
        var view = Viewpoint.From(axis == 0 ? 0 : 270, axis == 2 ? 90 : 0);
        return Draw($"section at {"xyz"[axis]} = {position:G4} µm", view.Fitting(CornersOf(plane), Size, 0), plane);
    }

    /// <inheritdoc cref="Section"/>
    public static Box PlaneOf(int axis, double position, Box box)
    {
        Vec3 InPlane(Vec3 point) =>
            new(axis == 0 ? position : point.X, axis == 1 ? position : point.Y, axis == 2 ? position : point.Z);

        return new Box(InPlane(box.Low), InPlane(box.High));
    }

    private static IEnumerable<FiberPoint> CornersOf(Box box) =>
        from x in new[] { box.Low.X, box.High.X }
        from y in new[] { box.Low.Y, box.High.Y }
        from z in new[] { box.Low.Z, box.High.Z }
        select new FiberPoint(new Vec3(x, y, z), 0);

    /// <summary>Shading needs room both ways, so pure colours are made paler.</summary>
    private static SKColor Paler(SKColor color) =>
        new((byte)(50 + color.Red * 0.8), (byte)(50 + color.Green * 0.8), (byte)(50 + color.Blue * 0.8));

    private static void DrawAxes(Picture picture, Viewpoint view)
    {
        const float Length = 22;
        var origin = new SKPoint(picture.Width - 86, picture.Height - 58);
        using var pen = new SKPaint { Color = Picture.Ink, IsAntialias = true, StrokeWidth = 1.5f };
        foreach ((string name, Vec3 axis) in new[] { ("x", Vec3.UnitX), ("y", Vec3.UnitY), ("z", Vec3.UnitZ) })
        {
            var step = new SKPoint((float)view.Turn(axis).X, (float)view.Turn(axis).Y);
            if (step.Length < 0.1)
                continue;
            float toLabel = Length + 9 / step.Length;
            picture.Canvas.DrawLine(origin, origin + new SKPoint(Length * step.X, Length * step.Y), pen);
            picture.Text(name, origin.X + toLabel * step.X, origin.Y + toLabel * step.Y, SKTextAlign.Center, 13);
        }
    }

    private Picture Draw(string title, Viewpoint view, Box? box)
    {
        Raster raster = new TubeScene(Segments(), view.Refined(Size <= LargestSmoothedSize ? 2 : 1), box).Draw(Context);
        if (IsBare)
            return Picture.Of(raster, view.Width, view.Height);
        var figure = new MapFigure(title, new PixelGrid(view.Height, view.Width, view.PixelSize), Size);
        figure.Draw(raster);
        if (Scheme is { } scheme)
            figure.DrawKey(scheme);
        else
            figure.DrawKey([.. Legend()]);
        DrawAxes(figure.Picture, view);
        if (Stride > 1)
            figure.Note($"1 in {Stride} fibers" + (Overlaps?.Count > 0 ? "; dark grey: collisions among those" : ""));
        else if (Overlaps is not null)
            figure.Note(Overlaps.Count == 0 ? "no collisions" : $"dark grey: {Overlaps.CollidingSegments} colliding segments");
        return figure.Picture;
    }

    private IEnumerable<(string, SKColor)> Legend()
    {
        foreach ((int index, Bundle bundle) in Model.Bundles.Take(MostKeyEntries).Index())
            yield return (bundle.Name.Length > 0 ? bundle.Name : $"bundle {index}", CategoryColors.Of(index));
        if (Model.Bundles.Count > MostKeyEntries)
            yield return ($"and {Model.Bundles.Count - MostKeyEntries} more", SKColors.White);
        if (Model.Cells.Count > 0)
            yield return ("cell bodies", CellBody);
    }

    private IEnumerable<Tube> Segments()
    {
        int fiberIndex = 0;
        foreach ((int index, Bundle bundle) in Model.Bundles.Index())
        {
            float core = bundle.Layers is [var inner, _, ..] ? (float)inner.Scale : 0;
            foreach (FiberPoint[] fiber in bundle.Fibers)
            {
                for (int i = 0; i < Math.Max(1, fiber.Length - 1); i++)
                {
                    FiberPoint a = fiber[i], b = fiber[Math.Min(i + 1, fiber.Length - 1)];
                    SKColor color = Overlaps?.Collides(fiberIndex, i) == true ? Collision
                        : Scheme is { } scheme ? Paler(scheme.ColorOf(AxisAngles.Of(b.Position - a.Position)))
                        : CategoryColors.Of(index);
                    yield return new Tube(a, b, color, core);
                }
                fiberIndex++;
            }
        }
        foreach (FiberPoint cell in Model.Cells)
            yield return new Tube(cell, cell, CellBody);
    }
}
