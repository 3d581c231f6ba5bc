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

    /// <summary>The dataset of a map: the tilt fit's, or else the planar view's.</summary>
    public Hdf5Array? Map(string name, bool isPlanar) =>
        (isPlanar ? null : file.Find($"analysis/rofl/{name}")) ?? file.Find($"analysis/epa/0/{name}");

    /// <summary>With fastPLI's axes and units, if the dataset is one of its own.</summary>
    public StoredArray Described(Hdf5Array dataset, StoredArray stored)
    {
        ImageAxis[]? axes = dataset.Name.Split('/') switch
        {
            ["simulation", "optic", "mask"] or ["analysis", "epa" or "rofl", ..] => [ImageAxis.Column, ImageAxis.RowUp],
            ["simulation", "optic" or "data" or "resample", _] => [ImageAxis.Column, ImageAxis.RowUp, ImageAxis.Rotation],
            _ => null,
        };
        if (axes is null)
            return stored;
        // Its pipeline drops an axis that has one pixel, which is that of the volume's shorter side.
        if (axes.Length - stored.Shape.Length == 2)
            stored = stored.Expanded(0);
        if (axes.Length - stored.Shape.Length == 1)
            stored = stored.Expanded(Parameter("dim") is [var x, var y, _] && x < y ? 0 : 1);
        return stored with { Axes = axes, IsInRadians = true, PixelSize = stored.PixelSize ?? PixelSizeOf(dataset) };
    }

    public static View? ViewOf(Hdf5Array stack) =>
        stack.Number("theta") is { } tilt && stack.Number("phi") is { } azimuth
            ? new View(Degrees(tilt), Degrees(azimuth))
            : null;

    private static double Degrees(double radians) => Math.Round(double.RadiansToDegrees(radians), 10);

    private double? PixelSizeOf(Hdf5Array dataset) =>
        Parameter(dataset.Name.Split('/') is ["simulation", "data", _] ? "voxel_size" : "pixel_size") is [var size]
            ? Resolution.Tidy(size)
            : null;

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
