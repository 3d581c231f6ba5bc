using FiberSim.Cli.Frame;
using FiberSim.Cli.Options;
using FiberSim.Cli.Settings;
using FiberSim.Core.Collisions;
using FiberSim.Core.Fibers;
using FiberSim.Core.Importing;
using FiberSim.Core.Numerics;
using FiberSim.Viz.Drawing;
using FiberSim.Viz.Models;

namespace FiberSim.Cli.Rendering;

/// <summary>A fiber model as shaded tubes, as a cross-section, and as a polar histogram of its orientations.</summary>
internal sealed class ModelRenderer : IRenderer
{
    private const string Tubes = "tubes", Section = "section", Histogram = "histogram";

    public static readonly Setting<Box> Box = Define.Box("box", "the part of a model to show, in µm") with { Otherwise = "all" };

    private static readonly Setting<double[]> ViewFrom = Define.Numbers(
        "view-from", "AZIMUTH,ELEVATION", "where the eye is for tubes, in degrees; 270,90 looks down as a map does",
        Interval.Any) with
    {
        Otherwise = "270,90 for a flat model, else 300,25",
    };

    public static readonly Setting<Normal> Plane =
        Define.Choice<Normal>("plane", "the plane of a section through a model or a volume", Normal.Xy);

    public static readonly Setting<double> Position =
        Define.Number("plane-position", "P", "the section's third coordinate, in µm", Interval.Any) with
        {
            Otherwise = "the middle",
        };

    private static readonly Setting<Coloring> ColorBy = Define.Choice<Coloring>("color-by", "what gives fibers their colour") with
    {
        Otherwise = "bundle, or orientation if there is only one or --colors is given",
    };

    private static readonly Setting<bool> HideCollisions = Define.Switch("hide-collisions", "do not mark colliding segments");

    /// <summary>Each plane's number is the axis at a right angle to it.</summary>
    public enum Normal { Yz, Xz, Xy }

    private enum Coloring { Bundle, Orientation }

    public IReadOnlyList<Setting> Settings => [Box, ViewFrom, Plane, Position, ColorBy, HideCollisions, .. ModelInputOptions.All];

    public IReadOnlyList<string> PicturesOf(ProbedFile file) => ModelFiles.IsModel(file.Path) ? [Tubes, Section, Histogram] : [];

    public bool IsHighlight(string picture) => true;

    public Picture Draw(string picture, Invocation call)
    {
        SettingValues values = call.Values;
        FiberModel model = ModelInputOptions.Read(call).Model;
        Box? box = values.Optional(Box);
        ModelInputOptions.RequireFibers(model, box, call);
        if (picture == Histogram)
        {
            var histogram = new PolarHistogram(new OrientationDistribution(model.Fibers, box));
            ColorScale scale = PictureSettings.ScaleOf(values, Histogram, [0, (float)histogram.Peak]);
            return histogram.Draw(values.Get(PictureSettings.Size), scale, values.Get(PictureSettings.Bare));
        }

        bool byOrientation = values.Optional(ColorBy) is { } chosen
            ? chosen == Coloring.Orientation
            : model.Bundles.Count == 1 || values.Has(PictureSettings.Colors);
        var pictures = new ModelPictures(model, values.Get(PictureSettings.Size), call.Context)
        {
            Scheme = byOrientation ? values.Get(PictureSettings.Colors) : null,
            Overlaps = values.Get(HideCollisions) ? null : Overlaps.Find(model, call.Context, new OverlapScope { Region = box }),
            IsBare = values.Get(PictureSettings.Bare),
        };
        Box shown = box ?? model.Bounds();
        int axis = (int)values.Get(Plane);
        return picture == Tubes
            ? pictures.Tubes(ViewOf(values, shown), box)
            : pictures.Section(axis, PositionOf(values, shown, axis), shown);
    }

    private static Viewpoint ViewOf(SettingValues values, Box shown) => values.Optional(ViewFrom) switch
    {
        [double azimuth, double elevation] => Viewpoint.From(azimuth, elevation),
        _ => 2 * shown.Size.Z < Math.Min(shown.Size.X, shown.Size.Y) ? Viewpoint.From(270, 90) : Viewpoint.From(300, 25),
    };

    public static double PositionOf(SettingValues values, Box shown, int axis) => values.Optional(Position) switch
    {
        // The middle of a jittered model is a little off its round number.
        null => Math.Abs(shown.Center[axis]) < shown.Size[axis] / 10 ? 0 : shown.Center[axis],
        double position when position >= shown.Low[axis] && position <= shown.High[axis] => position,
        _ => throw values.Invalid(Position, $"this plane lies outside; give {shown.Low[axis]:G4} to {shown.High[axis]:G4}"),
    };
}
