namespace FiberSim.Core.Maxwell;

/// <summary>How long a run lasts.</summary>
/// <param name="Limit">Its last step.</param>
/// <param name="Tolerance">The change within a window below which a field is quiet.</param>
/// <param name="QuietWindows">How many quiet windows in a row make it steady.</param>
/// <param name="Earliest">Before this step the wave has not passed through.</param>
/// <param name="IsFixed">Whether it runs to its limit, steady or not.</param>
internal sealed record StepPlan(int Limit, double Tolerance, int QuietWindows, int Earliest, bool IsFixed)
{
    private const double MostSteps = 1e9;

    /// <summary>The steps of a sample that scatters much, but does not ring.</summary>
    public int Expected { get; init; }

    public static StepPlan For(YeeGrid grid)
    {
        MaxwellSettings settings = grid.Settings;
        double passage = grid.Planes * grid.StepsPerPlane(grid.Code.GreatestIndex);
        int window = Clock.WindowStepsOf(grid), ramp = Clock.RampStepsOf(grid);
        int limit = settings.Steps ?? settings.MaxSteps ?? (int)Math.Min(MostSteps, Math.Max(40 * passage, 2000 * grid.StepsPerPeriod));
        // An echo reaches one of the two monitors within a passage, so both must be quiet for that long.
        int quiet = (int)Math.Clamp(Math.Ceiling(passage / window), 2, MostSteps), earliest = (int)Math.Min(MostSteps, ramp + passage + window);
        return new StepPlan(limit, settings.Tolerance, quiet, earliest, settings.Steps is not null)
        {
            Expected = settings.Steps ?? (int)Math.Min(limit, ramp + 6 * passage + 10.0 * window),
        };
    }
}
