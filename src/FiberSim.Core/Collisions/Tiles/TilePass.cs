namespace FiberSim.Core.Collisions.Tiles;

/// <summary>What a pass does with each of its tiles.</summary>
internal enum PassKind
{
    /// <summary>Cuts the input into tiles.</summary>
    Split,

    /// <summary>Takes steps.</summary>
    Relax,

    /// <summary>Examines the coordinates exactly, and wakes the points that are at fault.</summary>
    Check,
}

/// <summary>What became of one tile in a pass, or of all.</summary>
/// <param name="Points">Its own.</param>
/// <param name="Restless">Those of them that the next pass must look at.</param>
/// <param name="Collisions">The overlapping pairs that it last met.</param>
/// <param name="Misshapen">The points at which it last met a broken limit of shape.</param>
/// <param name="Deepest">Of those overlaps, in µm.</param>
/// <param name="Steps">The most that any tile took.</param>
internal readonly record struct TileTally(long Points, long Restless, long Collisions, long Misshapen, double Deepest, long Steps)
{
    public static TileTally operator +(TileTally a, TileTally b) => new(
        a.Points + b.Points, a.Restless + b.Restless, a.Collisions + b.Collisions, a.Misshapen + b.Misshapen,
        Math.Max(a.Deepest, b.Deepest), Math.Max(a.Steps, b.Steps));
}

/// <summary>
/// One sweep over all tiles. Each tile is a function of what the pass before left, so they can be solved in any order and
/// anywhere. The next pass follows from this one and the sum of its tallies alone.
/// </summary>
/// <param name="Number">From 0, which is the split.</param>
/// <param name="Kind">What it does.</param>
/// <param name="FirstStep">The steps of all passes before it.</param>
/// <param name="Steps">The most that a tile may take in it.</param>
internal readonly record struct TilePass(int Number, PassKind Kind, int FirstStep, int Steps)
{
    /// <summary>While all points move, passes are short, so that no tile runs far ahead of what it sees of the next.</summary>
    private const int ShortSteps = 28, MostSteps = 640;

    private const int LeastPatience = 2000, FewestPassesWithoutProgress = 6, MostPassesWithoutProgress = 30;

    /// <summary>
    /// For a check, the outcome if it finds a fault; <see cref="SolverOutcome.Solved"/> if solving then goes on.
    /// </summary>
    public SolverOutcome Ending { get; init; }

    private double FewestFaults { get; init; } = double.PositiveInfinity;
    private int PassOfFewest { get; init; }
    private int StepOfFewest { get; init; }

    public static TilePass First => new(0, PassKind.Split, 0, 0);

    /// <summary>The next pass, or null if the run has ended with this one.</summary>
    /// <param name="sum">Of this pass's tiles.</param>
    /// <param name="maxSteps">The step at which to give up. A run that did so goes on if it has been raised since.</param>
    public TilePass? Next(TileTally sum, int maxSteps)
    {
        TilePass next = this with { Number = Number + 1, FirstStep = FirstStep + (int)sum.Steps, Steps = 0, Ending = default };
        if (Kind == PassKind.Check && (sum.Restless == 0 || Ending == SolverOutcome.Stalled || FirstStep >= maxSteps))
            return null;
        double faults = sum.Restless + sum.Collisions + sum.Misshapen;
        if (Kind == PassKind.Relax && sum.Restless > 0 && faults < 0.97 * FewestFaults)
            next = next with { FewestFaults = faults, PassOfFewest = Number, StepOfFewest = next.FirstStep };

        if (next.FirstStep >= maxSteps)
            return next with { Kind = PassKind.Check, Ending = SolverOutcome.OutOfSteps };
        if (next.HasStalled)
            return next with { Kind = PassKind.Check, Ending = SolverOutcome.Stalled };
        if (sum.Restless == 0)
            return next with { Kind = PassKind.Check };
        bool isEarly = sum.Restless > sum.Points / 4 && next.FirstStep < 4 * ShortSteps;
        return next with
        {
            Kind = PassKind.Relax,
            Steps = Math.Min(isEarly ? ShortSteps : Math.Clamp(next.FirstStep, ShortSteps, MostSteps), maxSteps - next.FirstStep),
        };
    }

    /// <summary>How a run ended whose last pass this is.</summary>
    public SolverOutcome OutcomeOf(TileTally sum) =>
        sum.Restless == 0 ? SolverOutcome.Solved : Ending == SolverOutcome.Stalled ? Ending : SolverOutcome.OutOfSteps;

    private bool HasStalled => Number - PassOfFewest > MostPassesWithoutProgress
        || (Number - PassOfFewest > FewestPassesWithoutProgress
            && FirstStep - StepOfFewest > Math.Max(LeastPatience, StepOfFewest));
}
