using FiberSim.Cli.Options;
using FiberSim.Studies.Settings;
using FiberSim.Viz.Drawing;
using FiberSim.Viz.Rendering;

namespace FiberSim.Cli.Commands;

internal static class RenderOptions
{
    private static readonly RenderStage Defaults = new();

    private static readonly Setting<string> Show = Define.Text("show", "NAME",
        "the picture to draw, such as fom or any map's name, or several with commas; " +
        "'fibersim info' lists a file's pictures") with
    {
        Otherwise = "the file's first",
        IsRepeated = true,
        Offers = RenderStage.UsualPictures,
    };

    private static readonly Setting<string> Title =
        Define.Text("title", "TEXT", "the heading") with { Otherwise = "what the picture shows" };

    private static readonly Setting<int> Size =
        Define.WholeNumber("size", "PIXELS", "the longer side of the picture, without its frame", Defaults.Size);

    private static readonly Setting<Palette> Palette =
        Define.Choice<Palette>("palette", "the colours of a map's values") with { Otherwise = "the map's usual ones" };

    private static readonly Setting<double[]> Range =
        Define.Numbers("range", "LOW,HIGH", "the values at the ends of the colour key, in the map's unit") with
        {
            Otherwise = "the map's own",
        };

    private static readonly Setting<bool> Bare =
        Define.Switch("bare", "draw a map alone, one pixel for each, without title, key and scale bar");

    private static readonly Setting<double[]> ViewFrom = Define.Numbers(
        "view-from", "AZIMUTH,ELEVATION", "where the eye is for tubes, in degrees; 270,90 looks down as a map does") with
    {
        Otherwise = "270,90 for a flat model, else 300,25",
    };

    private static readonly Setting<SectionPlane> Plane =
        Define.Choice<SectionPlane>("plane", "the plane of a section through a model or a volume", Defaults.Plane);

    private static readonly Setting<double> Position =
        Define.Number("plane-position", "P", "the section's third coordinate, in µm") with { Otherwise = "the middle" };

    private static readonly Setting<FiberColoring> ColorBy =
        Define.Choice<FiberColoring>("color-by", "what gives fibers their colour") with
        {
            Otherwise = "bundle, or orientation if there is only one or --colors is given",
        };

    private static readonly Setting<bool> HideCollisions = Define.Switch("hide-collisions", "do not mark colliding segments");

    private static readonly Setting<int> View = Define.WholeNumber("view", "N", "the view of a measurement's image, from 0", 0);

    private static readonly Setting<int> Rotation =
        Define.WholeNumber("rotation", "N", "the rotation of a measurement's image, from 0", 0);

    private static readonly Setting<string> Over = Define.InputFile("over", "the maps to draw an odf's glyphs over") with
    {
        Otherwise = "those that it was made from, if they lie beside it",
    };

    private static readonly Setting<string> Background =
        Define.Text("background", "MAP", "the map under the glyphs, or fom") with { Otherwise = "retardation, else fom" };

    private static readonly Setting<int> Section =
        Define.WholeNumber("section", "N", "a stack's section, from 0") with { Otherwise = "the middle" };

    public static IReadOnlyList<Setting> All { get; } =
    [
        Show, Title, Size, PictureOptions.Region, PictureOptions.Colors, Palette, Range, Bare, PictureOptions.Box, ViewFrom,
            Plane,
            Position,
        ColorBy, HideCollisions, .. ModelInputOptions.All, PictureOptions.Weight, View, Rotation, LevelOptions.Level,
        LevelOptions.Cluster, Over, Background, Section, PictureOptions.KeepBackground,
    ];

    public static RenderStage From(SettingValues values) => new()
    {
        Show = [.. values.All(Show).SelectMany(Define.Fields)],
        Title = values.Optional(Title),
        Size = values.Get(Size),
        Region = PictureOptions.RegionFrom(values),
        Colors = values.IfGiven(PictureOptions.Colors),
        Palette = values.Optional(Palette),
        Range = values.Optional(Range) is [double low, double high] ? (low, high) : null,
        IsBare = values.Get(Bare),
        Box = values.Optional(PictureOptions.Box),
        ViewFrom = values.Optional(ViewFrom) is [double azimuth, double elevation] ? (azimuth, elevation) : null,
        Plane = values.Get(Plane),
        PlanePosition = values.Optional(Position),
        ColorBy = values.Optional(ColorBy),
        HidesCollisions = values.Get(HideCollisions),
        Import = ModelInputOptions.From(values),
        Weight = values.Optional(PictureOptions.Weight),
        KeepBackground = values.Get(PictureOptions.KeepBackground),
        View = values.Get(View),
        Rotation = values.Get(Rotation),
        Level = values.Optional(LevelOptions.Level),
        Cluster = values.Optional(LevelOptions.Cluster),
        Over = values.Optional(Over),
        Background = values.Optional(Background),
        Section = values.Optional(Section),
    };
}
