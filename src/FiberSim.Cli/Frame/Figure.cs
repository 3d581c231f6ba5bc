using System.Globalization;
using FiberSim.Core.Numerics;

namespace FiberSim.Cli.Frame;

/// <summary>One result of a command. It goes to stdout, and from a study into the report and a sweep's table.</summary>
/// <param name="Name">Lower-case words, such as "volume fraction".</param>
/// <param name="Text">The value in words, with its unit.</param>
/// <param name="Number">The value, if it is a number.</param>
internal sealed record Figure(string Name, string Text, double? Number = null)
{
    /// <summary>The value, if it is several numbers.</summary>
    public double[]? Numbers { get; init; }

    public string Unit { get; init; } = "";

    public static Figure Of(string name, double number, string unit) =>
        new(name, unit is "" or "°" ? Format(number) + unit : $"{Format(number)} {unit}", number) { Unit = unit };

    /// <summary>Both corners, as the command line takes them.</summary>
    public static Figure Of(string name, Box box)
    {
        double[] numbers = [box.Low.X, box.Low.Y, box.Low.Z, box.High.X, box.High.Y, box.High.Z];
        return new Figure(name, $"{string.Join(',', Array.ConvertAll(numbers, Format))} µm") { Numbers = numbers };
    }

    /// <summary>Whole numbers in full, others to four digits.</summary>
    public static string Format(double number) =>
        number.ToString(Math.Abs(number) < 1e15 && (double.IsInteger(number) || Math.Abs(number) >= 1000) ? "F0" : "G4",
            CultureInfo.InvariantCulture);

    public override string ToString() => $"{Name}: {Text}";
}
