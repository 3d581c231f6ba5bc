using FiberSim.Core.Numerics;

namespace FiberSim.Core.Fibers.Design;

/// <summary>The rim of a tract's cross-section.</summary>
public enum Outline
{
    /// <summary>A circle, or an ellipse where width and height differ.</summary>
    Circle,

    /// <summary>A rectangle.</summary>
    Rectangle,
}

/// <summary>Fibers that run side by side along a trajectory, in a cross-section that is carried along without twist.</summary>
/// <param name="Trajectory">The line through the middles of the cross-sections.</param>
/// <param name="Widths">
/// In µm: one, or several at even distances from start to end. The width starts level with the section.
/// </param>
/// <param name="Seeding">The fibers in the cross-section.</param>
public sealed record TractShape(Trajectory Trajectory, IReadOnlyList<double> Widths, Seeding Seeding) : BundleShape
{
    // At a hairpin the mitre would reach out without end.
    private const double SharpestMitre = 0.25;

    /// <summary>The extents at a right angle to the widths, which they equal by default.</summary>
    public IReadOnlyList<double> Heights { get; init; } = Widths;

    /// <summary>The rim within which the fibers' centres lie.</summary>
    public Outline Outline { get; init; }

    internal override bool IsEmpty => Seeding.IsEmpty;

    internal override void AddTo(SettingList list)
    {
        SettingList.Require(Widths.Count > 0 && Heights.Count > 0, "width",
            "a tract needs a width and a height; give one or more");
        list.Text("shape", "tract");
        list.Numbers("width", Widths, Interval.Positive);
        list.Numbers("height", Heights, Interval.Positive);
        list.Choice("outline", Outline);
        Seeding.AddTo(list);
    }

    internal override CenterLines Lay(BundleDesign design, RandomStream random)
    {
        Station[] stations = Stations(Trajectory.Trace(StepOf(design)));
        Station narrowest = stations.MinBy(station => station.Width * station.Height)!;
        SeedArea area = Outline == Outline.Circle
            ? SeedArea.Ellipse(narrowest.Width, narrowest.Height)
            : SeedArea.Rectangle(narrowest.Width, narrowest.Height);
        List<Seed> seeds = Seeding.Place(area, RadiiOf(design), random, design.TakeCount);

        Polyline Line(int index)
        {
            double side = seeds[index].Side / area.Width, up = seeds[index].Up / area.Height;
            return new Polyline(stations.Select(at => at.Center + side * at.Width * at.Side + up * at.Height * at.Up));
        }

        return new CenterLines(seeds.Count, Line) { AreSmooth = Trajectory.IsSmooth };
    }

    private static double Interpolate(IReadOnlyList<double> values, double share)
    {
        double position = share * (values.Count - 1);
        int before = Math.Min((int)position, values.Count - 1);
        return double.Lerp(values[before], values[Math.Min(before + 1, values.Count - 1)], position - before);
    }

    private static IEnumerable<double> InnerShares(IReadOnlyList<double> values) =>
        Enumerable.Range(1, Math.Max(0, values.Count - 2)).Select(index => index / (values.Count - 1.0));

    /// <summary>A cross-section at each point of the trajectory, and wherever a width or a height is given.</summary>
    private Station[] Stations(Polyline line)
    {
        IEnumerable<double> given = InnerShares(Widths).Union(InnerShares(Heights)).Select(share => share * line.Length)
            .Where(distance => line.Distances.All(other => Math.Abs(other - distance) > 1e-6 * line.Length));
        double[] distances = [.. line.Distances.Concat(given).Order()];
        FiberPoint[] points = Array.ConvertAll(distances, line.At);
        Triad[] frames = Triad.Carry(points);
        return [.. distances.Select((distance, index) =>
        {
            // In the plane that halves a corner, fibers keep their distances on both sides of it.
            Triad before = frames[Math.Max(0, index - 1)];
            Vec3 normal = before.Along + frames[Math.Min(index, frames.Length - 1)].Along;
            Vec3 Mitred(Vec3 offset) =>
                offset - offset.Dot(normal) / Math.Max(before.Along.Dot(normal), SharpestMitre) * before.Along;
            double share = distance / line.Length;
            return new Station(points[index].Position, Mitred(before.Side), Mitred(before.Up), Interpolate(Widths, share),
                Interpolate(Heights, share));
        })];
    }

    private sealed record Station(Vec3 Center, Vec3 Side, Vec3 Up, double Width, double Height);
}
