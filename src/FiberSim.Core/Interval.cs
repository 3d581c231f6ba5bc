namespace FiberSim.Core;

/// <summary>The finite numbers that a setting accepts.</summary>
/// <param name="low">The least of them, or −∞.</param>
/// <param name="high">The greatest, or ∞.</param>
public sealed class Interval(double low, double high)
{
    internal static Interval Any { get; } = AtLeast(double.NegativeInfinity);

    internal static Interval Positive { get; } = new(0, double.PositiveInfinity) { ExcludesLow = true };

    internal static Interval NotNegative { get; } = AtLeast(0);

    internal static Interval Share { get; } = new(0, 1);

    internal bool ExcludesLow { get; init; }

    internal bool ExcludesHigh { get; init; }

    /// <summary>Whether it holds whole numbers only.</summary>
    public bool IsWhole { get; init; }

    /// <summary>Whether the value is one of them.</summary>
    public bool Contains(double value) => double.IsFinite(value) && (!IsWhole || double.IsInteger(value))
        && (ExcludesLow ? value > low : value >= low) && (ExcludesHigh ? value < high : value <= high);

    /// <summary>What to give, as in "a number above 0".</summary>
    public override string ToString()
    {
        if (IsWhole)
            return FormattableString.Invariant($"a whole number from {low} to {high}");
        string from = double.IsFinite(low) ? FormattableString.Invariant($" {(ExcludesLow ? "above" : "of at least")} {low}")
            : "";
        string to = double.IsFinite(high) ? FormattableString.Invariant($" {(ExcludesHigh ? "below" : "at most")} {high}") : "";
        return $"a number{from}{(from.Length > 0 && to.Length > 0 ? " and" : "")}{to}";
    }

    internal static Interval AtLeast(double low) => new(low, double.PositiveInfinity);

    internal static Interval Whole(int least, int most = int.MaxValue) => new(least, most) { IsWhole = true };

    /// <summary>The one check of a setting's range.</summary>
    /// <param name="setting">Its name.</param>
    /// <param name="value">Null passes.</param>
    /// <param name="field">Which of the setting's numbers this is, if it has several.</param>
    /// <param name="whole">All of them.</param>
    internal void Require(string setting, double? value, string? field = null, object? whole = null)
    {
        if (value is { } number && !Contains(number))
        {
            throw InputException.OfSetting(setting,
                FormattableString.Invariant(
                    $"'{whole ?? number}' does not fit; give {(field is null ? "" : $"{field} as ")}{this}"));
        }
    }
}
