namespace FiberSim.Core.Maxwell;

/// <summary>How long a run lasts.</summary>
/// <param name="Limit">Its last step.</param>
/// <param name="Tolerance">The change from one window to the next below which a field is quiet.</param>
/// <param name="QuietSteps">How long it must be quiet to be steady.</param>
/// <param name="Earliest">Before this step the wave has not passed through.</param>
/// <param name="IsFixed">Whether it runs to its limit, steady or not.</param>
internal sealed record StepPlan(int Limit, double Tolerance, int QuietSteps, int Earliest, bool IsFixed)
{
    public const int MostSteps = 1_000_000_000;

    /// <summary>The steps of a sample that scatters much, but does not ring.</summary>
    public int Expected { get; init; }

    public static StepPlan For(YeeGrid grid)
    {
        static int Steps(double count) => (int)Math.Min(MostSteps, count);

        MaxwellSettings settings = grid.Settings;
        double passage = grid.Planes * grid.StepsPerPlane(grid.Code.GreatestIndex);
        double window = Clock.ShortestWindow(grid), ramp = Clock.RampStepsOf(grid);
        int limit = settings.Steps ?? settings.MaxSteps ?? Steps(Math.Max(40 * passage, 4000 * grid.StepsPerPeriod));
        // An echo reaches one of the two monitors within a passage, so both must be quiet for that long.
        return new StepPlan(limit, settings.Tolerance, Steps(passage), Steps(ramp + passage + window), settings.Steps is not null)
        {
            Expected = settings.Steps ?? Steps(Math.Min(limit, ramp + 4 * passage + 10 * window)),
        };
    }
}
