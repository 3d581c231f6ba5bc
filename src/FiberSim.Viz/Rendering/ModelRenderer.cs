using FiberSim.Core;
using FiberSim.Core.Collisions;
using FiberSim.Core.Fibers;
using FiberSim.Core.Importing;
using FiberSim.Core.Numerics;
using FiberSim.Core.Stages;
using FiberSim.Viz.Drawing;
using FiberSim.Viz.Models;

namespace FiberSim.Viz.Rendering;

/// <summary>A fiber model as shaded tubes, as a cross-section, and as a polar histogram of its orientations.</summary>
internal sealed class ModelRenderer : IRenderer
{
    private const string Tubes = "tubes", Section = "section", Histogram = "histogram";

    public IReadOnlyList<string> PicturesOf(ProbedFile file) => file.IsModel ? [Tubes, Section, Histogram] : [];

    public bool IsHighlight(string picture) => true;

    public Picture Draw(string picture, string path, RenderStage settings, RunContext context)
    {
        using var source = new ModelSource(path, settings.Import);
        Box? box = settings.Box;
        ModelResults.RequireFibers(source, box);
        if (picture == Histogram)
        {
            var histogram = new PolarHistogram(new OrientationDistribution(source.Around(box).Fibers, box));
            ColorScale scale = settings.ScaleOf(Histogram, [0, (float)histogram.Peak]);
            return histogram.Draw(settings.Size, scale, settings.IsBare);
        }

        Box shown = box ?? source.Bounds();
        int axis = (int)settings.Plane;
        (FiberModel model, int stride) =
            source.Sample(picture == Tubes ? box : ModelPictures.PlaneOf(axis, PositionOf(settings, shown, axis), shown));
        bool byOrientation = settings.ColorBy is { } chosen
            ? chosen == FiberColoring.Orientation
            : model.Bundles.Count == 1 || settings.Colors is not null;
        var pictures = new ModelPictures(model, settings.Size, context)
        {
            Scheme = byOrientation ? settings.Scheme : null,
            Overlaps = settings.HidesCollisions ? null : Overlaps.Find(model, context, new OverlapScope { Region = box }),
            IsBare = settings.IsBare,
            Stride = stride,
        };
        return picture == Tubes
            ? pictures.Tubes(ViewOf(settings, shown), box)
            : pictures.Section(axis, PositionOf(settings, shown, axis), shown);
    }

    private static Viewpoint ViewOf(RenderStage settings, Box shown) => settings.ViewFrom switch
    {
        (double azimuth, double elevation) => Viewpoint.From(azimuth, elevation),
        _ => 2 * shown.Size.Z < Math.Min(shown.Size.X, shown.Size.Y) ? Viewpoint.From(270, 90) : Viewpoint.From(300, 25),
    };

    public static double PositionOf(RenderStage settings, Box shown, int axis) => settings.PlanePosition switch
    {
        // The middle of a jittered model is a little off its round number.
        null => Math.Abs(shown.Center[axis]) < shown.Size[axis] / 10 ? 0 : shown.Center[axis],
        double position when position >= shown.Low[axis] && position <= shown.High[axis] => position,
        _ => throw InputException.OfSetting(
            "plane-position", $"this plane lies outside; give {shown.Low[axis]:G4} to {shown.High[axis]:G4}"),
    };
}
