using FiberSim.Cli.Options;
using FiberSim.Core.Numerics;
using FiberSim.Core.Orientation;
using FiberSim.Core.Stages;
using FiberSim.Studies.Settings;

namespace FiberSim.Cli.Commands;

internal static class OdfOptions
{
    private static readonly OdfSettings Defaults = new();

    private static readonly Setting<int[]> Block =
        Define.WholeNumbers("block", "X,Y,Z", "the finest blocks, in pixels and sections") with
        {
            Otherwise = $"the reference's, else {Defaults.Block}",
        };

    private static readonly Setting<int> Degree =
        Define.WholeNumber("degree", "L", "the highest degree of the harmonics; even") with
        {
            Otherwise = $"that of an odf that is read, else {Defaults.Degree}",
        };

    private static readonly Setting<OdfMethod> Method =
        Define.Choice<OdfMethod>("method", "sum the harmonics over the axes, or fit them to a radial histogram", Defaults.Method);

    private static readonly Setting<int[]> Bins = new("bins", "LONGITUDES,LATITUDES", "a hemisphere's bins",
        text => Define.ParseIntegers(text.Replace('x', ','), "LONGITUDES,LATITUDES"))
    {
        Default = Defaults.Bins.ToString(),
    };

    private static readonly Setting<int> Peaks =
        Define.WholeNumber("peaks", "N", "the most peaks that are kept for a block", Defaults.Peaks);

    private static readonly Setting<double> PeakThreshold = Define.Number(
        "peak-threshold", "SHARE", "the least height of a peak, relative to its block's highest", Defaults.PeakThreshold);

    private static readonly Setting<string> Reference = Define.InputFile("reference",
        "an odf on the same blocks, for the angular correlation and the lost peaks; a model takes its grid from it");

    private static readonly Setting<double> Pixel = Define.Number("pixel", "P", "the pixel size, in µm") with
    {
        Otherwise = "the maps'; for a model 1, or what leaves it 2048 pixels wide",
    };

    private static readonly Setting<double> Thickness =
        Define.Number("thickness", "D", "the distance from one section to the next, in µm") with
        {
            Otherwise = "the maps'; a model's box is one section",
        };

    private static readonly Setting<string> Weight =
        Define.Text("weight", "MAP", "a map, such as retardation, that weighs each pixel") with { Otherwise = "all count alike" };

    private static readonly Setting<double> MinRetardation =
        Define.Number("min-retardation", "R", "leave out pixels whose retardation is lower");

    private static readonly Setting<bool> KeepBackground =
        Define.Switch("keep-background", "count the pixels outside the maps' tissue_mask too");

    private static readonly Setting<string> Mask = Image("mask", "an image that is 0 where pixels are left out");
    private static readonly Setting<string> Direction = Image("direction", "another program's direction map, in degrees");
    private static readonly Setting<string> Inclination = Image("inclination", "another program's inclination map, in degrees");

    private static readonly Setting<string> Dataset =
        Define.Text("dataset", "NAME", "the HDF5 or Zarr dataset of --direction; repeat it for that of --inclination") with
        {
            IsRepeated = true,
            Otherwise = "fastPLI's analysis/rofl, the one of that name, or the only one",
        };

    private static readonly Setting<bool> Radians = Define.Switch("radians", "--direction and --inclination are in radians");

    private static readonly Setting<bool> Unsigned =
        Define.Switch("unsigned", "the inclination has no sign, although its file does not say so");

    private static readonly Setting<string> Grid =
        Define.InputFile("grid", "maps or a measurement whose pixels and section a model takes; repeat it for a stack") with
        {
            IsRepeated = true,
        };

    private static readonly Setting<Box> Box =
        Define.Box("box", "the part of a model to divide, in µm") with { Otherwise = "that of --grid or --reference, else all" };

    public static IReadOnlyList<Setting> All { get; } =
    [
        Block, Degree, Method, Bins, Peaks, PeakThreshold, LevelOptions.Cluster, Reference, Pixel, Thickness, Weight,
        MinRetardation, KeepBackground, Mask, Direction, Inclination, Dataset, Radians, Unsigned, Grid, Box,
            .. ModelInputOptions.All,
    ];

    public static OdfStage From(SettingValues values) => new()
    {
        Settings = SettingsFrom(values),
        Cluster = values.Optional(LevelOptions.Cluster),
        Reference = values.Optional(Reference),
        PixelSize = values.Optional(Pixel),
        Thickness = values.Optional(Thickness),
        Weight = values.Optional(Weight),
        MinRetardation = values.Optional(MinRetardation),
        KeepBackground = values.Get(KeepBackground),
        Masks = values.All(Mask),
        Directions = values.All(Direction),
        Inclinations = values.All(Inclination),
        Datasets = values.All(Dataset),
        IsInRadians = values.Get(Radians),
        IsUnsigned = values.Get(Unsigned),
        Grids = values.All(Grid),
        Box = values.Optional(Box),
        Import = ModelInputOptions.From(values),
    };

    private static OdfSettings SettingsFrom(SettingValues values)
    {
        if (values.Has(Bins) && values.Get(Method) != OdfMethod.Histogram)
            throw values.Invalid(Bins, "the analytic method has no bins; add --method histogram");
        var settings = new OdfSettings
        {
            Method = values.Get(Method),
            Bins = new HistogramBins(values.Get(Bins)[0], values.Get(Bins)[1]),
            Peaks = values.Get(Peaks),
            PeakThreshold = values.Get(PeakThreshold),
        };
        settings = values.Optional(Block) is [int x, int y, int z] ? settings with { Block = new BlockSize(x, y, z) } : settings;
        return values.Optional(Degree) is { } degree ? settings with { Degree = degree } : settings;
    }

    private static Setting<string> Image(string name, string help) =>
        Define.InputFile(name, $"{help}; repeat it for each section") with { IsRepeated = true };
}
