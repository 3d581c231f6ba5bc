using FiberSim.Core.Fibers;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Collisions;

/// <summary>A model and its settings, with all that follows from them for each of its <see cref="Chains"/>.</summary>
internal sealed class SolverProblem
{
    public const double BytesPerPoint = 600;

    /// <summary>Across more radii than this, single precision cannot tell touching from overlapping.</summary>
    private const double WidestSpan = 2e6;

    /// <summary>The work grows with the square of the segments that lie within one radius of each other.</summary>
    private const double MostSegmentsInRadius = 100;

    public SolverProblem(FiberModel model, SolverSettings settings)
    {
        Validate(model, settings);
        (Model, Settings, IsFixed, TypicalRadius) = (model, settings, Chains.FixedIn(model), Chains.TypicalRadius(model));
        Bounds = model.Bounds();
        RequireSpanFits(Bounds.Size.Length, TypicalRadius);
        RequireSegmentsFit(settings, TypicalRadius);
        FiberPoint[][] chains = Chains.Of(model);
        Radii = new double[chains.Length];
        Limits = new ShapeLimits[chains.Length];
        double points = 0;
        for (int chain = 0; chain < chains.Length; chain++)
        {
            Radii[chain] = Chains.MeanRadius(chains[chain]);
            Limits[chain] = ShapeLimits.Of(settings, Radii[chain], TypicalRadius);
            points += IsFixed[chain] ? chains[chain].Length : 2 + Chains.Length(chains[chain]) / Limits[chain].SegmentLength;
        }
        MemoryBudget.Require(BytesPerPoint * points, $"a model of {points:G3} segments", "raise `segment-length`");
    }

    public FiberModel Model { get; }
    public SolverSettings Settings { get; }
    public Box Bounds { get; }
    public double TypicalRadius { get; }
    public bool[] IsFixed { get; }

    /// <summary>Each chain's mean radius.</summary>
    public double[] Radii { get; }

    public ShapeLimits[] Limits { get; }

    public static void RequireSpanFits(double span, double typicalRadius)
    {
        if (!(span <= WidestSpan * typicalRadius))
        {
            throw new InputException($"the model spans {span:G3} µm, over {WidestSpan:F0} times its radius of " +
                $"{typicalRadius:G3} µm; check their units, or cut the model into pieces");
        }
    }

    public static void RequireSegmentsFit(SolverSettings settings, double typicalRadius)
    {
        if (settings.SegmentLength < typicalRadius / MostSegmentsInRadius)
        {
            throw new InputException($"segments of {settings.SegmentLength} µm are under 1/{MostSegmentsInRadius} of the " +
                $"radius of {typicalRadius:G3} µm; check their units, and raise `segment-length`");
        }
    }

    /// <summary>The box in which the volume fraction is measured.</summary>
    public static Box CentralBox(SolverSettings settings, Func<PointSpread> measureSpread, double typicalRadius)
    {
        if (settings.CentralBox is { } given)
            return given;
        if (settings.Region is { } region)
            return new Box(region.Center - 0.25 * region.Size, region.Center + 0.25 * region.Size);

        // Unlike the bounds, the spread heeds no stray fiber. Points that fill a box evenly spread by its edge / √12.
        PointSpread spread = measureSpread();
        Vec3 reach = Vec3.Max(Math.Sqrt(12) / 4 * spread.Deviation, Vec3.All(typicalRadius));
        return new Box(spread.Mean - reach, spread.Mean + reach);
    }

    /// <summary>That box for the model as it now stands.</summary>
    public Box CentralBox(FiberModel model) => CentralBox(Settings, () => PointSpread.Of(model), TypicalRadius);

    /// <summary>The number of fibers that break a limit of shape.</summary>
    public int CountMisshapen(Strand[] strands)
    {
        int count = 0;
        for (int chain = 0; chain < strands.Length; chain++)
        {
            ReadOnlySpan<FiberPoint> points = strands[chain].Points;
            count += IsFixed[chain] || (Limits[chain].AllowsLengths(points) && Limits[chain].AllowsBends(points)) ? 0 : 1;
        }
        return count;
    }

    public static void Validate(FiberModel model, SolverSettings settings)
    {
        settings.AddTo(new SettingList());
        if (model.FiberCount == 0)
            throw new InputException("the model holds no fiber; give one that does");
        int index = 0;
        foreach (FiberPoint[] chain in Chains.Of(model))
        {
            bool isValid = chain.Length > 0;
            foreach (FiberPoint point in chain)
                isValid &= point.IsValid;
            if (!isValid)
                throw new InputException($"fiber {index} is invalid; give it points with finite coordinates and radii above 0");
            index++;
        }
    }
}
