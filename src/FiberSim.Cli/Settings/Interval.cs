namespace FiberSim.Cli.Settings;

/// <summary>The finite numbers that a setting accepts.</summary>
internal readonly record struct Interval(double Low, double High, bool ExcludesLow = false, bool ExcludesHigh = false)
{
    public static Interval Any => AtLeast(double.NegativeInfinity);
    public static Interval Positive => new(0, double.PositiveInfinity, ExcludesLow: true);

    public static Interval AtLeast(double low) => new(low, double.PositiveInfinity);

    public bool Contains(double value) =>
        double.IsFinite(value) && (ExcludesLow ? value > Low : value >= Low) && (ExcludesHigh ? value < High : value <= High);

    /// <summary>Words that follow "a number".</summary>
    public override string ToString()
    {
        string low = double.IsFinite(Low) ? $" {(ExcludesLow ? "above" : "of at least")} {Low}" : "";
        string high = double.IsFinite(High) ? $" {(ExcludesHigh ? "below" : "at most")} {High}" : "";
        return low.Length > 0 && high.Length > 0 ? $"{low} and{high}" : low + high;
    }
}
