using FiberSim.Cli.Frame;
using FiberSim.Cli.Settings;
using FiberSim.Core;
using FiberSim.Core.Analysis;
using FiberSim.Core.Formats;
using FiberSim.Core.Importing;
using FiberSim.Core.Polarimetry;

namespace FiberSim.Cli.Options;

/// <summary>How the commands that read a measured section find and correct its images.</summary>
internal static class SectionOptions
{
    private static readonly Interval Tilts = new(-90, 90, ExcludesLow: true, ExcludesHigh: true);

    public static readonly Setting<string> Dataset =
        Define.Text("dataset", "NAME", "the HDF5 dataset to read; repeat it for several views or ready-made maps") with
        {
            IsRepeated = true,
            Otherwise = "fastPLI's simulation/optic/N, /Image, /pyramid/NN or the only one",
        };

    public static readonly Setting<ImageAxis[]> Axes = new("axes", "AXIS,…",
        "the stored array's axes in order, from view, rotation, row (or row-up, if y rises) and column", ParseAxes)
    {
        Otherwise = "the file's, where they leave no doubt",
    };

    public static readonly Setting<ColorChannel> Channel =
        Define.Choice<ColorChannel>("channel", "the channel of colour images") with { Otherwise = "green" };

    public static readonly Setting<double[]> Angles =
        Define.Numbers("angles", "DEG,…", "the rotation angle of each image of a view, in degrees", Interval.Any) with
        {
            Otherwise = "the file's, else even steps over 180° from 0°",
        };

    public static readonly Setting<double> Tilt =
        Define.Number("tilt", "DEG", "the tilt of the four views after the planar one, inside the tissue, in degrees", Tilts) with
        {
            Otherwise = $"the file's, else {SectionImport.DefaultTilt}",
        };

    public static readonly Setting<View> Views = new("view", "TILT,AZIMUTH", "each stack's view in turn, in degrees",
        text => Define.ParseNumbers(text, "TILT,AZIMUTH", Interval.Any) is [var tilt, var azimuth] && Tilts.Contains(tilt)
            ? new View(tilt, azimuth)
            : throw new FormatException("TILT,AZIMUTH with a tilt below 90"))
    {
        IsRepeated = true,
        Otherwise = "the file's, else planar and then --tilt at 0°, 90°, 180° and 270°",
    };

    public static readonly Setting<double> Pixel =
        Define.Number("pixel", "P", "the pixel size, in µm", Interval.Positive) with { Otherwise = "the file's, else 1" };

    public static readonly Setting<double> Thickness =
        Define.Number("thickness", "D", "the section's thickness, in µm", Interval.Positive) with { Otherwise = "the file's" };

    public static readonly Setting<double> Saturation =
        Define.Number("saturation", "I", "the intensity from which on the camera clips, in counts", Interval.Positive) with
        {
            Otherwise = "the largest value of an integer type",
        };

    public static readonly Setting<string> Flat = Calibration("flat", "images without tissue");
    public static readonly Setting<string> Dark = Calibration("dark", "images without light");

    public static readonly Setting<double> FlatLevel =
        Define.Number("flat-level", "I", "the intensity that the flat field stands for, in counts", Interval.Positive) with
        {
            Otherwise = "its mean",
        };

    public static readonly Setting<double> DirectionOffset =
        Define.Number("direction-offset", "DEG", "where the instrument's 0° points, in degrees; it is added", Interval.Any, 0);

    public static readonly Setting<bool> Clockwise = Define.Switch("clockwise", "the instrument counts its angles clockwise");
    public static readonly Setting<bool> Radians = Define.Switch("radians", "the map of --direction is in radians");

    /// <summary>The options that each name the file of one map, under that map's name.</summary>
    private static readonly (string Map, Setting<string> Option)[] Maps =
    [
        MapFile(MapName.Transmittance, "a ready-made transmittance map, in place of images"),
        MapFile(MapName.Retardation, "a ready-made map of |sin δ|, in place of images"),
        MapFile(MapName.Direction, "a ready-made direction map, in degrees, in place of images"),
        MapFile(MapName.Mask, "an image that is 0 where pixels are left out"),
        MapFile(MapName.MyelinThickness, "a map of the myelin's thickness along the light, in µm"),
    ];

    public static Operands Operands { get; } = new("MEASUREMENT...",
        "a measurement or maps; or for each view, planar first, a TIFF, NIfTI or HDF5 stack or a folder of TIFF or PNG images",
        Least: 0, Most: int.MaxValue);

    public static IReadOnlyList<Setting> All { get; } =
    [
        Dataset, Axes, Channel, Angles, Tilt, Views, Pixel, Thickness, Saturation, Flat, Dark, FlatLevel, DirectionOffset,
        Clockwise, .. Maps.Select(map => map.Option), Radians,
    ];

    /// <summary>Opens the command's inputs, and logs what it took them for.</summary>
    public static SectionFiles Open(Invocation call) => Open(call, ImportFrom(call));

    /// <inheritdoc cref="Open(Invocation)"/>
    public static SectionFiles Open(Invocation call, SectionImport import)
    {
        var files = new SectionFiles(import, call.Context);
        foreach (string note in files.Notes)
            call.Log.Information("{Note}", note);
        foreach (StageWarning warning in files.Warnings)
            call.Log.Warning("{Warning}", warning.Message);
        call.Values.Choose(Pixel, files.Section.Grid.PixelSize);
        if (files.Section.Images is CalibratedImages { FlatLevel: { } level })
        {
            call.Values.Choose(FlatLevel, level);
            call.Report("flat level", level);
        }
        return files;
    }

    public static SectionImport ImportFrom(Invocation call)
    {
        SettingValues values = call.Values;
        if (values.Has(Tilt) && values.Has(Views))
            throw values.Invalid(Tilt, "--view names each tilt already; give one or the other");
        if (values.Has(FlatLevel) && !values.Has(Flat))
            throw values.Invalid(FlatLevel, "there is no flat field; give --flat");
        RequireOutputOutsideFolders(call);
        return new SectionImport(call.Inputs)
        {
            Maps = [.. Maps.Where(map => values.Has(map.Option)).Select(map => (map.Map, values.Get(map.Option)))],
            Datasets = values.All(Dataset),
            Axes = values.Optional(Axes),
            Channel = values.Optional(Channel),
            Angles = values.Optional(Angles),
            Views = values.All(Views),
            Tilt = values.Optional(Tilt),
            PixelSize = values.Optional(Pixel),
            Thickness = values.Optional(Thickness),
            Saturation = values.Optional(Saturation),
            Flats = values.All(Flat),
            Darks = values.All(Dark),
            FlatLevel = values.Optional(FlatLevel),
            DirectionOffset = values.Get(DirectionOffset),
            IsClockwise = values.Get(Clockwise),
            IsInRadians = values.Get(Radians),
        };
    }

    /// <summary>The images in a folder are inputs too, which no output may replace.</summary>
    private static void RequireOutputOutsideFolders(Invocation call)
    {
        IEnumerable<string> images =
            call.Inputs.Concat(call.Values.InputFiles).Where(Directory.Exists).SelectMany(ImageFolder.List);
        if (call.OptionalOutput is { } output)
            (call with { Inputs = [.. images] }).CheckOutput(output);
    }

    private static Setting<string> Calibration(string name, string what) =>
        Define.InputFile(name, $"{what}: one, or one for each rotation; repeat it for each view") with { IsRepeated = true };

    private static (string, Setting<string>) MapFile(string map, string help) =>
        (map, Define.InputFile(map.Replace('_', '-'), help));

    private static ImageAxis[] ParseAxes(string text)
    {
        ImageAxis[] axes = Array.ConvertAll(Define.Fields(text), Define.ParseChoice<ImageAxis>);
        return axes.Distinct().Count() == axes.Length && axes.Contains(ImageAxis.Column)
            && axes.Contains(ImageAxis.Row) != axes.Contains(ImageAxis.RowUp)
            ? axes
            : throw new FormatException("column, row or row-up, and no name twice, as in rotation,row,column");
    }
}
