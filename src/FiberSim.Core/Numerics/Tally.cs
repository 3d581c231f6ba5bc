namespace FiberSim.Core.Numerics;

/// <summary>How the terms of a <see cref="Tally"/> make its value.</summary>
internal enum TallyRule { Sum, Ratio, Most, Median }

/// <summary>
/// A figure of some rows of a picture, in a form from which that of more rows follows: the terms add up by key.
/// </summary>
internal sealed record Tally(TallyRule Rule, IReadOnlyDictionary<double, double> Terms)
{
    /// <summary>NaN for the ratio or the median of nothing.</summary>
    public double Value => Rule switch
    {
        TallyRule.Sum => Terms[0],
        TallyRule.Ratio => Terms[0] / Terms[1],
        TallyRule.Most => Terms.Keys.Max(),
        _ => MiddleKey(),
    };

    public static Tally Sum(double count) => new(TallyRule.Sum, new Dictionary<double, double> { [0] = count });

    public static Tally Ratio(double part, double whole) =>
        new(TallyRule.Ratio, new Dictionary<double, double> { [0] = part, [1] = whole });

    public static Tally Most(double value) => new(TallyRule.Most, new Dictionary<double, double> { [value] = 1 });

    /// <param name="counts">How often each value occurs.</param>
    public static Tally Median(IReadOnlyDictionary<double, double> counts) => new(TallyRule.Median, counts);

    public static Tally operator +(Tally a, Tally b) => a with
    {
        Terms = a.Terms.Concat(b.Terms).AggregateBy(term => term.Key, 0.0, (sum, term) => sum + term.Value).ToDictionary(),
    };

    private double MiddleKey()
    {
        double half = Terms.Values.Sum() / 2, below = 0;
        return Terms.Keys.Order().FirstOrDefault(key => (below += Terms[key]) >= half, double.NaN);
    }
}
