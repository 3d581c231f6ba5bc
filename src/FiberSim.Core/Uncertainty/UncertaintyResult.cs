using FiberSim.Core.Numerics;

namespace FiberSim.Core.Uncertainty;

/// <summary>The maps of a section, with credible intervals.</summary>
public sealed class UncertaintyResult
{
    internal UncertaintyResult(PixelGrid grid, IReadOnlyDictionary<string, float[]> maps, UncertaintyMethod method, Gam? gam)
    {
        (Grid, Maps, Method) = (grid, maps, method);
        Errors = (gam?.Intervals ?? []).ToDictionary(
            interval => interval.Quantity.Width,
            interval => new GamError(interval.Check!.MedianError, interval.Check.Percentile90Error));
    }

    /// <summary>Their pixels.</summary>
    public PixelGrid Grid { get; }

    /// <summary>
    /// [row, column] under the names of the datasets in a file of maps, such as "direction_ci"; NaN is no value.
    /// </summary>
    public IReadOnlyDictionary<string, float[]> Maps { get; }

    /// <summary>The method that was used.</summary>
    public UncertaintyMethod Method { get; }

    /// <summary>For each map of widths that a GAM predicted, how far it is from MCMC.</summary>
    public IReadOnlyDictionary<string, GamError> Errors { get; }
}

/// <summary>The absolute errors of predicted widths on pixels that the GAM was not trained on, in the widths' unit.</summary>
/// <param name="Median">Half of the errors are smaller.</param>
/// <param name="Percentile90">Nine in ten are smaller.</param>
public readonly record struct GamError(double Median, double Percentile90);
