using FiberSim.Core.Numerics;

namespace FiberSim.Core.Fibers.Design;

/// <summary>How fibers run through a cylinder.</summary>
public enum CylinderFill
{
    /// <summary>Along its axis.</summary>
    Parallel,

    /// <summary>Around its axis.</summary>
    Circular,

    /// <summary>Away from its axis, from an inner radius above 0.</summary>
    Radial,
}

/// <summary>Fibers that fill a cylinder, a tube, or a sector of either.</summary>
/// <param name="Start">One end of the axis, in µm.</param>
/// <param name="End">The other end.</param>
/// <param name="OuterRadius">In µm.</param>
/// <param name="Seeding">The fibers in the surface at a right angle to them; radial ones on the inner wall.</param>
public sealed record CylinderShape(Vec3 Start, Vec3 End, double OuterRadius, Seeding Seeding) : BundleShape
{
    private const double DegreesPerArcStep = 0.5;

    /// <summary>The radius of the empty core, in µm.</summary>
    public double InnerRadius { get; init; }

    /// <summary>The angles that are filled, in degrees, right-handed about the axis. Around z they count from x.</summary>
    public (double From, double To) Sector { get; init; } = (0, 360);

    /// <summary>How the fibers run.</summary>
    public CylinderFill Fill { get; init; }

    private double Opening => Sector.To - Sector.From;
    private double Height => (End - Start).Length;

    internal override bool IsEmpty => Seeding.IsEmpty;

    internal override void AddTo(SettingList list)
    {
        list.Text("shape", "cylinder");
        list.Points("points", [Start, End]);
        list.Number("outer-radius", OuterRadius, Interval.Positive);
        list.Number("inner-radius", InnerRadius, Interval.NotNegative);
        list.Range("sector", Sector, new Interval(-720, 720));
        list.Choice("fill", Fill);
        Seeding.AddTo(list);
    }

    internal override CenterLines Lay(BundleDesign design, RandomStream random)
    {
        if (!(Height > 0 && InnerRadius < OuterRadius && Opening is > 0 and <= 360))
        {
            throw new InputException(
                "the cylinder is empty; give two different ends, inner-radius below outer-radius, and a rising sector");
        }
        if (Fill == CylinderFill.Radial && InnerRadius <= 0)
            throw new InputException("radial fibers would all meet on the axis; give inner-radius above 0");
        var frame = Triad.Level(End - Start);
        (SeedArea area, Func<Seed, IEnumerable<Vec3>> line) = Fill switch
        {
            CylinderFill.Parallel => Parallel(frame),
            CylinderFill.Circular => Circular(frame, RadiiOf(design).Mean),
            _ => Radial(frame),
        };
        List<Seed> seeds = Seeding.Place(area, RadiiOf(design), random, design.TakeCount);
        return new CenterLines(
            seeds.Count, index => new Polyline(line(seeds[index])))
        { AreSmooth = Fill == CylinderFill.Circular };
    }

    private (SeedArea, Func<Seed, IEnumerable<Vec3>>) Parallel(Triad frame)
    {
        bool Contains(Seed seed)
        {
            double radius = double.Hypot(seed.Side, seed.Up);
            double angle = double.RadiansToDegrees(Math.Atan2(seed.Up, seed.Side)) - Sector.From;
            return radius >= InnerRadius && radius <= OuterRadius * (1 + 1e-12)
                && angle - 360 * Math.Floor(angle / 360) <= Opening;
        }

        double size = Math.PI * (OuterRadius * OuterRadius - InnerRadius * InnerRadius) * Opening / 360;
        return (new SeedArea(2 * OuterRadius, 2 * OuterRadius, size, Contains),
            seed => [Start + frame.Across(seed.Side, seed.Up), End + frame.Across(seed.Side, seed.Up)]);
    }

    private (SeedArea, Func<Seed, IEnumerable<Vec3>>) Circular(Triad frame, double fiberRadius)
    {
        IEnumerable<Vec3> Arc(Seed seed)
        {
            double radius = (InnerRadius + OuterRadius) / 2 + seed.Side;
            // A closed ring would collide with itself where its ends meet, so it stays open by three fiber radii.
            double opening = Math.Min(Opening, Math.Max(180, 360 - double.RadiansToDegrees(3 * fiberRadius / radius)));
            double first = Opening < 360 ? Sector.From : seed.Random.NextUniform(0, 360);
            int steps = (int)Math.Ceiling(opening / DegreesPerArcStep);
            return Enumerable.Range(0, steps + 1)
                .Select(step => OnAxis(seed) + radius * frame.Spoke(first + opening * step / steps));
        }

        return (SeedArea.Rectangle(OuterRadius - InnerRadius, Height), Arc);
    }

    private (SeedArea, Func<Seed, IEnumerable<Vec3>>) Radial(Triad frame)
    {
        IEnumerable<Vec3> Ray(Seed seed)
        {
            Vec3 spoke = frame.Spoke(Sector.From + Opening / 2 + double.RadiansToDegrees(seed.Side / InnerRadius));
            return [OnAxis(seed) + InnerRadius * spoke, OnAxis(seed) + OuterRadius * spoke];
        }

        return (SeedArea.Rectangle(double.DegreesToRadians(Opening) * InnerRadius, Height) with { IsRing = Opening == 360 }, Ray);
    }

    private Vec3 OnAxis(Seed seed) => Vec3.Lerp(Start, End, 0.5 + seed.Up / Height);
}
