using System.Globalization;
using System.Text.RegularExpressions;
using FiberSim.Core.Formats.Hdf5;
using FiberSim.Core.Formats.Images;
using FiberSim.Core.Polarimetry;

namespace FiberSim.Core.Formats.FastPli;

/// <summary>
/// What a file from fastPLI's simulation says about its images. Its arrays are [x, y, rotation], with y rising.
/// </summary>
internal sealed partial class FastPliImages(Hdf5Reader file)
{
    // The text of a Python dictionary.
    private readonly string _parameters = file.Text("fastpli/simpli") ?? "";

    /// <summary>The camera's images of each view; none in another program's file.</summary>
    public Hdf5Array[] Stacks =>
        [.. Enumerable.Range(0, int.MaxValue).Select(view => file.Find($"simulation/optic/{view}"))
            .TakeWhile(stack => stack is not null)!];

    public double? Gain => Parameter("sensor_gain") is [> 0 and var gain] ? gain : null;
    public double[]? Rotations => Parameter("filter_rotations") is [_, ..] radians ? Array.ConvertAll(radians, Degrees) : null;

    /// <summary>The axes of a dataset, if it is one of fastPLI's.</summary>
    public static ImageAxis[]? AxesOf(Hdf5Array dataset) => (dataset.Name.Split('/'), dataset.Shape.Length) switch
    {
        (["simulation", "optic" or "data" or "resample", _], 3) => [ImageAxis.Column, ImageAxis.RowUp, ImageAxis.Rotation],
        (["simulation", "optic", "mask"] or ["analysis", "epa" or "rofl", ..], 2) => [ImageAxis.Column, ImageAxis.RowUp],
        _ => null,
    };

    public static View? ViewOf(Hdf5Array stack) =>
        stack.Number("theta") is { } tilt && stack.Number("phi") is { } azimuth
            ? new View(Degrees(tilt), Degrees(azimuth))
            : null;

    public double? PixelSizeOf(Hdf5Array dataset) =>
        Parameter(dataset.Name.Split('/') is ["simulation", "data", _] ? "voxel_size" : "pixel_size") is [var size]
            ? Resolution.Tidy(size)
            : null;

    private static double Degrees(double radians) => Math.Round(double.RadiansToDegrees(radians), 10);

    [GeneratedRegex(@"'(\w+)': (?:\[([-+0-9.e, ]*)\]|([-+0-9.e]+))")]
    private static partial Regex Entry();

    /// <summary>The numbers of one of the simulation's parameters; none if the file does not tell it.</summary>
    public double[] Parameter(string key)
    {
        Match? entry = Entry().Matches(_parameters).FirstOrDefault(match => match.Groups[1].Value == key);
        double[] numbers = Array.ConvertAll($"{entry?.Groups[2]}{entry?.Groups[3]}".Split(','),
            text => double.TryParse(text, CultureInfo.InvariantCulture, out double number) ? number : double.NaN);
        return numbers.All(double.IsFinite) ? numbers : [];
    }
}
