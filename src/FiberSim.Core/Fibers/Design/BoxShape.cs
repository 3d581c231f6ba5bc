using FiberSim.Core.Numerics;

namespace FiberSim.Core.Fibers.Design;

/// <summary>Straight fibers that fill a box and end on its faces.</summary>
/// <param name="Box">The box, in µm.</param>
/// <param name="Seeding">The fibers in a plane at a right angle to them.</param>
public sealed record BoxShape(Box Box, Seeding Seeding) : BundleShape
{
    private const int ShadowSamples = 8192;

    /// <summary>The fibers' direction φ, in degrees.</summary>
    public double Direction { get; init; }

    /// <summary>The fibers' inclination α, in degrees.</summary>
    public double Inclination { get; init; }

    internal override bool IsEmpty => Seeding.IsEmpty;

    internal override void AddTo(SettingList list)
    {
        list.Text("shape", "box");
        list.Box("box", Box);
        list.Number("direction", Direction, Interval.Any);
        list.Number("inclination", Inclination, new Interval(-90, 90));
        Seeding.AddTo(list);
    }

    internal override CenterLines Lay(BundleDesign design, RandomStream random)
    {
        var mean = new Triad(new AxisAngles(Direction, Inclination).ToVector(), new AxisAngles(Direction + 90, 0).ToVector());
        double diagonal = Box.Size.Length;

        // A dispersed fiber turns about the box's centre together with its seed, which keeps the density even.
        (Vec3 Start, Vec3 End)? Chord(Seed seed)
        {
            Triad frame = Watson.Tilt(mean, design.WatsonKappa, seed.Random);
            Vec3 middle = Box.Center + frame.Across(seed.Side, seed.Up);
            Vec3 start = middle - diagonal * frame.Along, end = middle + diagonal * frame.Along;
            return Clipping.ToBox(start, end, Box) is (double from, double to) && to - from > 1e-9
                ? (Inside(Vec3.Lerp(start, end, from)), Inside(Vec3.Lerp(start, end, to)))
                : null;
        }

        SeedArea area = design.WatsonKappa is null
            ? new SeedArea(Extent(mean.Side), Extent(mean.Up), Shadow(mean.Along), seed => Chord(seed) is not null)
            : new SeedArea(diagonal, diagonal, MeanShadow(mean, design.WatsonKappa), seed => Chord(seed) is not null);
        List<Seed> seeds = Seeding.Place(area, RadiiOf(design), random, design.TakeCount);
        return new CenterLines(seeds.Count, index => LineOf(Chord(seeds[index])!.Value)) { AreDispersed = true };
    }

    private static Polyline LineOf((Vec3 Start, Vec3 End) chord) => new([chord.Start, chord.End]);

    private static Vec3 Abs(Vec3 vector) => Vec3.Max(vector, -vector);

    private Vec3 Inside(Vec3 point) => Vec3.Min(Vec3.Max(point, Box.Low), Box.High);

    private double Extent(Vec3 axis) => Abs(axis).Dot(Box.Size);

    /// <summary>The area of the box as seen along an axis.</summary>
    private double Shadow(Vec3 axis) =>
        Abs(axis).Dot(new Vec3(Box.Size.Y * Box.Size.Z, Box.Size.Z * Box.Size.X, Box.Size.X * Box.Size.Y));

    private double MeanShadow(Triad mean, double? kappa)
    {
        var random = new RandomStream(0, "mean shadow");
        return Enumerable.Range(0, ShadowSamples).Average(index => Shadow(Watson.Tilt(mean, kappa, random.For(index)).Along));
    }
}
