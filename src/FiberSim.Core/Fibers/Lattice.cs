using FiberSim.Core.Numerics;

namespace FiberSim.Core.Fibers;

/// <summary>
/// The copies of a cell that is centred on the origin. A copy is addressed by its steps: whole cells along x, y and z.
/// </summary>
/// <param name="Period">The cell's edges in µm, with 0 on an axis that does not repeat.</param>
internal readonly record struct Lattice(Vec3 Period)
{
    /// <summary>As a share of the period: how well a fiber's ends must meet, which those from a text file still do.</summary>
    private const double ClosingTolerance = 1e-5;

    public bool Repeats(int axis) => Period[axis] > 0;

    public Vec3 ShiftOf(Vec3 steps) => new(steps.X * Period.X, steps.Y * Period.Y, steps.Z * Period.Z);

    /// <summary>The copy in which a point lies.</summary>
    public Vec3 StepsTo(Vec3 point)
    {
        static double Steps(double place, double period) => period > 0 ? Math.Floor(place / period + 0.5) : 0;
        return new Vec3(Steps(point.X, Period.X), Steps(point.Y, Period.Y), Steps(point.Z, Period.Z));
    }

    /// <summary>The steps to the copy of itself into which a fiber runs on; zero for a fiber that ends.</summary>
    public Vec3 WindingOf(ReadOnlySpan<FiberPoint> fiber)
    {
        Vec3 chord = fiber[^1].Position - fiber[0].Position, steps = StepsTo(chord);
        return (chord - ShiftOf(steps)).Length <= ClosingTolerance * chord.Length ? steps : default;
    }

    /// <summary>The cell on the axes that repeat, and the given box on the others.</summary>
    public Box Cell(Box otherwise) => Choose(0.5 * Period, otherwise);

    /// <summary>Without end on the axes that repeat: whatever lies in here has a copy in the given box's reach.</summary>
    public Box Endless(Box otherwise) => Choose(Vec3.All(double.PositiveInfinity), otherwise);

    /// <summary>The steps of all copies of <paramref name="bounds"/> that overlap a region, in a fixed order.</summary>
    public List<Vec3> StepsReaching(Box bounds, Box region)
    {
        List<Vec3> steps = [];
        if (!bounds.Overlaps(Endless(region)))
            return steps;
        Vec3 least = -StepsTo(bounds.High - region.Low - 0.5 * Period), most = StepsTo(region.High - bounds.Low - 0.5 * Period);
        for (double z = least.Z; z <= most.Z; z++)
        {
            for (double y = least.Y; y <= most.Y; y++)
            {
                for (double x = least.X; x <= most.X; x++)
                    steps.Add(new Vec3(x, y, z));
            }
        }
        return steps;
    }

    private Box Choose(Vec3 half, Box otherwise)
    {
        Vec3 period = Period;
        Vec3 Corner(Vec3 repeating, Vec3 other) => new(
            period.X > 0 ? repeating.X : other.X, period.Y > 0 ? repeating.Y : other.Y, period.Z > 0 ? repeating.Z : other.Z);
        return new Box(Corner(-half, otherwise.Low), Corner(half, otherwise.High));
    }
}
