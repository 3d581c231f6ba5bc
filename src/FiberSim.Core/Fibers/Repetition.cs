using FiberSim.Core.Numerics;

namespace FiberSim.Core.Fibers;

/// <summary>
/// Consecutive points of one copy of a fiber. Where the fiber runs on into its own copies, the indices go on beyond its ends.
/// </summary>
/// <param name="Steps">The copy.</param>
/// <param name="Winding">See <see cref="Lattice.WindingOf"/>.</param>
/// <param name="First">The index of the first point.</param>
/// <param name="Count">The number of points.</param>
internal readonly record struct Passage(Vec3 Steps, Vec3 Winding, int First, int Count)
{
    /// <summary>Which of the fiber's points one of this passage is a copy of, and in which cell.</summary>
    public (int Point, Vec3 Steps) SourceOf(int index, int fiberPoints)
    {
        if (Winding == default)
            return (First + index, Steps);
        int turns = (int)Math.Floor((double)(First + index) / (fiberPoints - 1));
        return (First + index - turns * (fiberPoints - 1), Steps + turns * Winding);
    }

    public FiberPoint[] PointsOf(ReadOnlySpan<FiberPoint> fiber, Lattice lattice)
    {
        var points = new FiberPoint[Count];
        for (int i = 0; i < points.Length; i++)
        {
            (int point, Vec3 steps) = SourceOf(i, fiber.Length);
            points[i] = fiber[point].Shifted(lattice.ShiftOf(steps));
        }
        return points;
    }
}

/// <summary>What the copies of a repeating cell put into a region.</summary>
internal static class Repetition
{
    /// <summary>A plain model of all that reaches the region. A model that does not repeat is returned as it is.</summary>
    public static FiberModel Over(FiberModel model, Box region)
    {
        if (!model.IsPeriodic)
            return model;
        Lattice lattice = model.Lattice;
        double points = model.PointCount;
        for (int axis = 0; axis < 3; axis++)
            points *= lattice.Repeats(axis) ? 1 + region.Size[axis] / lattice.Period[axis] : 1;
        MemoryBudget.Require(64 * points, $"the cell's copies in the box {region}", "take a smaller `box`");

        IEnumerable<FiberPoint[]> CopiesOf(FiberPoint[] fiber) =>
            Passages(fiber, lattice, region).Select(passage => passage.PointsOf(fiber, lattice));

        return new FiberModel([.. model.Bundles.Select(bundle => bundle.WithPieces(CopiesOf))])
        {
            Cells = [.. model.Cells.SelectMany(cell => CopiesOf([cell])).Select(copy => copy[0])],
        };
    }

    /// <summary>
    /// Each passage of a fiber's copies through a region, without a break where one copy runs into the next. Two passages of
    /// one line lie at least a U-turn apart along it, so whatever they overlap of each other is a true collision.
    /// </summary>
    public static List<Passage> Passages(ReadOnlySpan<FiberPoint> fiber, Lattice lattice, Box region)
    {
        Vec3 winding = lattice.WindingOf(fiber);
        int segments = Math.Max(1, fiber.Length - 1), axis = winding.X != 0 ? 0 : winding.Y != 0 ? 1 : 2;
        var capsules = new Box[segments];
        (Box bounds, double thickest, double shortest) = (Box.Empty, 0, double.PositiveInfinity);
        for (int i = 0; i < segments; i++)
        {
            FiberPoint a = fiber[i], b = fiber[Math.Min(i + 1, fiber.Length - 1)];
            double radius = Math.Max(a.Radius, b.Radius);
            capsules[i] = new Box(Vec3.Min(a.Position, b.Position), Vec3.Max(a.Position, b.Position)).Grown(radius);
            (bounds, thickest) = (bounds.Union(capsules[i]), Math.Max(thickest, radius));
            shortest = Math.Min(shortest, (b.Position - a.Position).Length);
        }

        // The copies that differ by whole windings are one line.
        OrderedDictionary<Vec3, List<int>> lines = [];
        foreach (Vec3 steps in lattice.StepsReaching(bounds, region))
        {
            int turns = winding == default ? 0 : (int)Math.Floor(steps[axis] / winding[axis]);
            Vec3 shift = lattice.ShiftOf(steps), line = steps - turns * winding;
            var seen = new Box(region.Low - shift, region.High - shift);
            if (!lines.TryGetValue(line, out List<int>? reaching))
                lines[line] = reaching = [];
            for (int i = 0; i < segments; i++)
            {
                if (capsules[i].Overlaps(seen))
                    reaching.Add(i + turns * segments);
            }
        }

        List<Passage> passages = [];
        foreach ((Vec3 line, List<int> reaching) in lines)
        {
            reaching.Sort();
            for (int first = 0, last = 0; last < reaching.Count; last++)
            {
                if (last + 1 < reaching.Count && (reaching[last + 1] - reaching[last] - 1) * shortest <= Math.PI * thickest)
                    continue;
                int count = fiber.Length == 1 ? 1 : reaching[last] - reaching[first] + 2;
                passages.Add(new Passage(line, winding, reaching[first], count));
                first = last + 1;
            }
        }
        return passages;
    }
}
