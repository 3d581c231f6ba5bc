using FiberSim.Cli.Settings;
using FiberSim.Core.Orientation;
using FiberSim.Core.Storage;

namespace FiberSim.Cli.Options;

/// <summary>The options of <c>odf</c> that hold for any input.</summary>
internal static class OdfOptions
{
    private static readonly OdfSettings Defaults = new();

    public static readonly Setting<BlockSize> Block = new("block", "X,Y,Z", "the finest blocks, in pixels and sections", text =>
        WholeNumbers(text, 1, int.MaxValue) is [int x, int y, int z]
            ? new BlockSize(x, y, z)
            : throw new FormatException("3 numbers, X,Y,Z"))
    {
        Otherwise = $"the reference's, else {Defaults.Block}",
    };

    public static readonly Setting<int> Degree =
        Define.Integer("degree", "L", "the highest degree of the harmonics; even", 0, OdfSettings.HighestDegree) with
        {
            Otherwise = $"that of an odf that is read, else {Defaults.Degree}",
        };

    public static readonly Setting<OdfMethod> Method =
        Define.Choice<OdfMethod>("method", "sum the harmonics over the axes, or fit them to a radial histogram", Defaults.Method);

    public static readonly Setting<HistogramBins> Bins = new("bins", "LONGITUDES,LATITUDES", "a hemisphere's bins", text =>
        WholeNumbers(text.Replace('x', ','), 1, 720) is [int longitudes, int latitudes]
            ? new HistogramBins(longitudes, latitudes)
            : throw new FormatException("2 numbers, LONGITUDES,LATITUDES"))
    {
        Default = Defaults.Bins.ToString(),
    };

    public static readonly Setting<int> Peaks =
        Define.Integer("peaks", "N", "the most peaks that are kept for a block", 0, OdfSettings.MostPeaks, Defaults.Peaks);

    public static readonly Setting<double> PeakThreshold = Define.Number("peak-threshold", "SHARE",
        "the least height of a peak, relative to its block's highest", new Interval(0, 1), Defaults.PeakThreshold);

    public static readonly Setting<double> Cluster = Define.Number("cluster", "D",
        "join blocks whose normalised coefficients all lie within this L2 distance of their parent's", new Interval(0, 2)) with
    {
        Otherwise = "no clustering",
    };

    public static readonly Setting<string> Reference = Define.InputFile("reference",
        "an odf on the same blocks, for the angular correlation and the lost peaks; a model takes its grid from it");

    /// <summary>For the commands that show or export an odf.</summary>
    public static readonly Setting<int> Level = Define.Integer("level", "K", "an odf's level; 0 is the finest", 0, 32) with
    {
        Otherwise = "0, or for a picture the finest whose glyphs can be told apart",
    };

    public static IReadOnlyList<Setting> All { get; } = [Block, Degree, Method, Bins, Peaks, PeakThreshold, Cluster, Reference];

    /// <summary>The settings, after noting the defaults for those that nothing else has chosen.</summary>
    public static OdfSettings From(SettingValues values)
    {
        if (values.Has(Bins) && values.Get(Method) != OdfMethod.Histogram)
            throw values.Invalid(Bins, "the analytic method has no bins; add --method histogram");
        values.Choose(Block, Defaults.Block);
        values.Choose(Degree, Defaults.Degree);
        return new OdfSettings
        {
            Block = values.Get(Block),
            Degree = values.Get(Degree),
            Method = values.Get(Method),
            Bins = values.Get(Bins),
            Peaks = values.Get(Peaks),
            PeakThreshold = values.Get(PeakThreshold),
        }.Checked();
    }

    /// <summary>The level that the user asked for, if any, among those that a file has.</summary>
    public static int? LevelIn(OdfFile file, SettingValues values) => values.Optional(Level) >= file.Grids.Count
        ? throw values.Invalid(Level, $"{file.Path} has no such level; give 0 to {file.Grids.Count - 1}")
        : values.Optional(Level);

    private static int[] WholeNumbers(string text, int least, int most) =>
        Array.ConvertAll(Define.Fields(text), field => Define.ParseInteger(field, least, most));
}
