using FiberSim.Cli.Frame;
using FiberSim.Core.Formats;
using FiberSim.Core.Importing;
using FiberSim.Core.Polarimetry;
using FiberSim.Studies.Settings;

namespace FiberSim.Cli.Options;

/// <summary>How the commands that read a measured section find and correct its images.</summary>
internal static class SectionOptions
{
    public static readonly Setting<string> Dataset =
        Define.Text("dataset", "NAME", "the HDF5 or Zarr dataset to read; repeat it for several views or ready-made maps") with
        {
            IsRepeated = true,
            Otherwise = "fastPLI's simulation/optic/N, /Image, /pyramid/NN or the only one",
        };

    public static readonly Setting<ImageAxis[]> Axes = new("axes", "AXIS,…",
        "the stored array's axes in order, from view, rotation, row (or row-up, if y rises), column and channel",
        text => Array.ConvertAll(Define.Fields(text), Define.ParseChoice<ImageAxis>))
    {
        Otherwise = "the file's, where they leave no doubt",
    };

    public static readonly Setting<int> Channel = new("channel", "red|green|blue|N",
        "the channel to read: a colour, or its number from 0", ParseChannel)
    {
        Choices = ["red", "green", "blue"],
        Otherwise = "green, in colour images",
    };

    public static readonly Setting<int> Series =
        Define.WholeNumber("series", "N", "the series or stage position to read from a file with several, from 0");

    public static readonly Setting<double[]> Angles =
        Define.Numbers("angles", "DEG,…", "the rotation angle of each image of a view, in degrees") with
        {
            Otherwise = "the file's, or those in the names of a folder's images, else even steps over 180° from 0°",
        };

    public static readonly Setting<double> Tilt =
        Define.Number("tilt", "DEG", "the tilt of the four views after the planar one, inside the tissue, in degrees") with
        {
            Otherwise = "the file's, else 5.5",
        };

    public static readonly Setting<View> Views = Define.View("view", "each stack's view in turn, in degrees") with
    {
        IsRepeated = true,
        Otherwise = "the file's, else planar and then --tilt at 0°, 90°, 180° and 270°",
    };

    public static readonly Setting<double> Pixel =
        Define.Number("pixel", "P", "the pixel size, in µm") with { Otherwise = "the file's, else unknown" };

    public static readonly Setting<double> Thickness =
        Define.Number("thickness", "D", "the section's thickness, in µm") with { Otherwise = "the file's" };

    public static readonly Setting<double> Saturation =
        Define.Number("saturation", "I", "the intensity from which on the camera clips, in counts") with
        {
            Otherwise = "where the values pile up, else the largest of their type",
        };

    public static readonly Setting<string> Flat = Calibration("flat", "images without tissue");
    public static readonly Setting<string> Dark = Calibration("dark", "images without light");

    public static readonly Setting<double> FlatLevel =
        Define.Number("flat-level", "I", "the intensity that the flat field stands for, in counts") with
        {
            Otherwise = "its mean",
        };

    public static readonly Setting<double> DirectionOffset =
        Define.Number("direction-offset", "DEG",
            "where the instrument's 0° points, in degrees; it is added. For sli, the first light, which else is at 90°", 0);

    public static readonly Setting<Modality> Modality =
        Define.Choice<Modality>("modality", "the instrument: 3D-PLI, or scattered light imaging") with
        {
            Otherwise = "the file's, else pli",
        };

    public static readonly Setting<bool> Clockwise = Define.Switch("clockwise", "the instrument counts its angles clockwise");
    public static readonly Setting<bool> Radians = Define.Switch("radians", "the map of --direction is in radians");

    /// <summary>The options that each name the file of one map, under that map's name.</summary>
    private static readonly (string Map, Setting<string> Option)[] Maps =
    [
        MapFile("transmittance", "a ready-made transmittance map, in place of images"),
        MapFile("retardation", "a ready-made map of |sin δ|, in place of images"),
        MapFile("direction", "a ready-made direction map, in degrees, in place of images"),
        MapFile("mask", "an image that is 0 where pixels are left out"),
        MapFile("myelin_thickness", "a map of the myelin's thickness along the light, in µm"),
    ];

    public static Operands Operands { get; } = new("MEASUREMENT...",
        "a measurement or maps; or for each view, planar first, a TIFF, NIfTI, HDF5, MATLAB or Zarr stack, or a folder of images",
        Least: 0, Most: int.MaxValue);

    public static IReadOnlyList<Setting> All { get; } =
    [
        Dataset, Axes, Channel, Series, Angles, Tilt, Views, Pixel, Thickness, Saturation, Flat, Dark, FlatLevel, DirectionOffset,
        Clockwise, Modality, .. Maps.Select(map => map.Option), Radians,
    ];

    public static SectionImport From(SettingValues values) =>
        values.IfGiven(DirectionOffset) is { } offset ? WithoutOffset(values) with { DirectionOffset = offset }
            : WithoutOffset(values);

    private static SectionImport WithoutOffset(SettingValues values) => new()
    {
        Maps = Maps.Where(map => values.Has(map.Option)).ToDictionary(map => map.Map, map => values.Get(map.Option)),
        Datasets = values.All(Dataset),
        Axes = values.Optional(Axes),
        ChannelIndex = values.Optional(Channel),
        Series = values.Optional(Series),
        Angles = values.Optional(Angles),
        Views = values.All(Views),
        Tilt = values.Optional(Tilt),
        PixelSize = values.Optional(Pixel),
        Thickness = values.Optional(Thickness),
        Saturation = values.Optional(Saturation),
        Flats = values.All(Flat),
        Darks = values.All(Dark),
        FlatLevel = values.Optional(FlatLevel),
        Modality = values.Optional(Modality),
        IsClockwise = values.Get(Clockwise),
        IsInRadians = values.Get(Radians),
    };

    private static int ParseChannel(string text) =>
        int.TryParse(text, out int index) ? index
        : Enum.TryParse(text, ignoreCase: true, out ColorChannel color) && !text.Contains(',') ? (int)color
        : throw new FormatException("red, green, blue or a whole number");

    private static Setting<string> Calibration(string name, string what) =>
        Define.InputFile(name, $"{what}: one, or one for each rotation; repeat it for each view") with { IsRepeated = true };

    private static (string, Setting<string>) MapFile(string map, string help) =>
        (map, Define.InputFile(map.Replace('_', '-'), help));
}
