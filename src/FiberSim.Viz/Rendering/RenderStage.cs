using FiberSim.Core;
using FiberSim.Core.Analysis;
using FiberSim.Core.Files;
using FiberSim.Core.Formats;
using FiberSim.Core.Formats.Hdf5;
using FiberSim.Core.Numerics;
using FiberSim.Core.Scattering;
using FiberSim.Core.Stages;
using FiberSim.Core.Storage;
using FiberSim.Core.Storage.Maps;
using FiberSim.Core.Uncertainty;
using FiberSim.Viz.Drawing;
using FiberSim.Viz.Maps;

namespace FiberSim.Viz.Rendering;

/// <summary>A plane through a model or a volume. Each one's number is the axis at a right angle to it.</summary>
public enum SectionPlane { Yz, Xz, Xy }

public enum FiberColoring { Bundle, Orientation }

/// <summary>Draws a file as PNG, SVG or PDF. Each kind of picture takes the settings that apply to it.</summary>
public sealed record RenderStage : Stage
{
    public const string Inputs = "fibers, tissue, a measurement, maps or an odf";

    /// <summary>The least size of one of several pictures, at which its labels still fit.</summary>
    private const int SmallestPanel = 400;

    private static readonly IRenderer[] Renderers =
    [
        new ModelRenderer(),
        new TissueRenderer(),
        new DirectionsRenderer(),
        new MapsRenderer(),
        new UncertaintyRenderer(),
        new MeasurementRenderer(),
        new ScatteringRenderer(),
        new CorrectionsRenderer(),
        new OdfRenderer(),
    ];

    /// <summary>The names that FiberSim's own files have pictures under, for completion.</summary>
    public static IReadOnlyList<string> UsualPictures =>
    [
        "fom", .. MapName.Signals, MapName.Inclination, MapName.Trel, MapName.ChiSquare, MapName.AngularError, "tissue_mask",
        "truth/fom", .. Quantity.All.Select(quantity => quantity.Width), "ellipsoids", "gam", "corner", "image", "profile",
        "scattering", "tubes", "section", "histogram", TissueFile.Labels, TissueFile.OpticAxis, "glyphs", "correlation",
        DirectionsRenderer.Vectors, .. SliMap.OfPeaks, SliMap.Arrangement,
    ];

    /// <summary>Some of <see cref="PicturesOf"/>, which are set side by side; by default the first.</summary>
    public IReadOnlyList<string> Show { get; init; } = [];

    /// <summary>The heading, in place of the picture's own.</summary>
    public string? Title { get; init; }

    /// <summary>The longer side in pixels, without the frame.</summary>
    public int Size { get; init; } = 800;

    public PixelRegion? Region { get; init; }

    public OrientationScheme? Colors { get; init; }

    public Palette? Palette { get; init; }

    /// <summary>The values at the ends of the colour key.</summary>
    public (double Low, double High)? Range { get; init; }

    /// <summary>Whether a map is drawn alone, one pixel for each.</summary>
    public bool IsBare { get; init; }

    /// <summary>The part of a model to show.</summary>
    public Box? Box { get; init; }

    /// <summary>Where the eye is for tubes, in degrees.</summary>
    public (double Azimuth, double Elevation)? ViewFrom { get; init; }

    public SectionPlane Plane { get; init; } = SectionPlane.Xy;

    /// <summary>The plane's third coordinate, in µm.</summary>
    public double? PlanePosition { get; init; }

    public FiberColoring? ColorBy { get; init; }

    public bool HidesCollisions { get; init; }

    public ModelImport Import { get; init; } = new();

    /// <summary>The map that sets the brightness of the orientation map.</summary>
    public string? Weight { get; init; }

    /// <summary>Whether orientations outside the maps' tissue mask are drawn too.</summary>
    public bool KeepBackground { get; init; }

    /// <summary>Of a measurement's image, from 0.</summary>
    public int View { get; init; }

    /// <inheritdoc cref="View"/>
    public int Rotation { get; init; }

    /// <summary>Of an odf.</summary>
    public int? Level { get; init; }

    /// <inheritdoc cref="OdfStage.Cluster"/>
    public double? Cluster { get; init; }

    /// <summary>The maps to draw an odf's glyphs over.</summary>
    public string? Over { get; init; }

    /// <summary>The map under the glyphs.</summary>
    public string? Background { get; init; }

    /// <summary>Of an odf's stack, from 0.</summary>
    public int? Section { get; init; }

    internal override bool WritesHdf5 => false;

    internal OrientationScheme Scheme => Colors ?? OrientationScheme.Rgb;

    internal double[]? Limits => Range is var (low, high) ? [low, high] : null;

    /// <summary>The names of all pictures that a file has, and whether a report shows each.</summary>
    public static IReadOnlyList<(string Name, bool IsHighlight)> PicturesOf(string path) =>
        [.. RenderersOf(path).Select(picture => (picture.Name, picture.Renderer.IsHighlight(picture.Name)))];

    /// <summary>The picture for a page.</summary>
    public byte[] DrawPng(string path, RunContext context)
    {
        Check();
        using Picture drawn = Draw(path, context);
        return drawn.ToPng();
    }

    /// <summary>
    /// The orientation map for a page and then the true one, from one reading of the file. There are none unless each pixel has
    /// a single direction.
    /// </summary>
    public IReadOnlyList<(string Name, byte[] Png)> DrawOrientationMaps(string path)
    {
        Check();
        using Hdf5Reader file = Hdf5Reader.Open(path);
        var maps = new MapsFile(file);
        if (DirectionMaps.AreIn(maps, "") || DirectionMaps.AreIn(maps, MapName.Truth))
            return [];
        return [.. ((string[])[MapName.Direction, MapName.TrueDirection]).TakeWhile(maps.Has).Select(direction =>
        {
            string name = direction.Replace(MapName.Direction, MapsRenderer.Fom);
            using Picture drawn = Finish(MapsRenderer.ImageOf(maps, name, WindowOf(maps.Grid), this));
            return (name, drawn.ToPng());
        })];
    }

    internal override void AddTo(SettingList list)
    {
        list.Number("size", Size, Interval.Whole(64, 8192));
        Region?.AddTo(list);
        list.Range("range", Range, Interval.Any);
        list.Box("box", Box);
        list.Numbers("view-from", ViewFrom is var (azimuth, elevation) ? [azimuth, elevation] : null, Interval.Any);
        list.Number("plane-position", PlanePosition, Interval.Any);
        Import.AddTo(list);
        list.Number("view", View, Interval.Whole(0));
        list.Number("rotation", Rotation, Interval.Whole(0));
        list.Number("level", Level, OdfLevels.Range);
        list.Number("cluster", Cluster, OdfStage.ClusterDistances);
        list.Input("over", Over);
        list.Number("section", Section, Interval.Whole(0));
    }

    internal override void Make(StageRun run)
    {
        if (!InputFile.HasExtension(run.Output, PictureFiles.Extensions))
            throw new InputException($"{run.Output}: render writes PNG, SVG or PDF; end the name in .png, .svg or .pdf");
        using Picture drawn = Draw(run.Input, run.Context);
        drawn.Save(run.Output);
    }

    /// <summary>The pixels to read: twice as many as are shown, at most, so that shrinking them smooths.</summary>
    internal MapWindow WindowOf(PixelGrid grid) =>
        MapWindow.Of(grid, Region, IsBare ? 16384 : 2 * Size) with { KeepsBackground = KeepBackground };

    internal ColorScale ScaleOf(string name, float[] map) => ColorScale.For(name, map, Palette, Limits);

    internal Picture Finish(MapImage image) => IsBare ? Picture.Of(image.Raster) : image.ToFigure(Size).Picture;

    /// <summary>Each renderer opens the file, so it is asked only when those before it lack the picture.</summary>
    private static IEnumerable<(string Name, IRenderer Renderer)> RenderersOf(string path)
    {
        var file = ProbedFile.Of(path);
        return Renderers.SelectMany(renderer => renderer.PicturesOf(file).Select(name => (name, renderer)));
    }

    private Picture Draw(string path, RunContext context)
    {
        IEnumerable<(string Name, IRenderer Renderer)> pictures = RenderersOf(path);
        (string Name, IRenderer Renderer) Find(string? name)
        {
            if (pictures.FirstOrDefault(picture => name is null || picture.Name == name) is { Renderer: not null } found)
                return found;
            string[] names = [.. pictures.Select(picture => picture.Name)];
            throw name is null || names.Length == 0
                ? new InputException($"{path}: render cannot draw this file; give {Inputs}, or 'fibersim convert' it first")
                : InputException.OfSetting("show", $"{path} has no picture '{name}'; {Spelling.Suggest(name, names)}");
        }

        (string Name, IRenderer Renderer)[] shown = Show.Count > 0 ? [.. Show.Select(Find)] : [Find(null)];
        Picture drawn =
            shown is [var only] ? only.Renderer.Draw(only.Name, path, this, context) : DrawPanels(shown, path, context);
        return Title is null ? drawn : drawn.Titled(Title);
    }

    /// <summary>Up to three in a row, each with a letter, as a journal's figure has them.</summary>
    private Picture DrawPanels((string Name, IRenderer Renderer)[] shown, string path, RunContext context)
    {
        int columns = shown.Length == 4 ? 2 : Math.Min(3, shown.Length);
        RenderStage each = this with { Size = Math.Max(Size / columns, Math.Min(Size, SmallestPanel)) };
        return Picture.Tiled([.. shown.Select((picture, index) =>
        {
            Picture panel = picture.Renderer.Draw(picture.Name, path, each, context);
            return IsBare ? panel : panel.Titled($"({(char)('a' + index % 26)}) {panel.Heading}");
        })], columns);
    }
}
