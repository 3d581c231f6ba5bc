using FiberSim.Core.Fibers;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Collisions;

/// <summary>A fiber as one straight rod, with its jitter and its waves evened out.</summary>
/// <param name="Middle">Its centre of mass.</param>
/// <param name="Run">From its start to its end.</param>
/// <param name="CrossSection">The mean of π r².</param>
internal readonly record struct Course(Vec3 Middle, Vec3 Run, double CrossSection)
{
    private const int Samples = 32;

    public Vec3 Start => Middle - 0.5 * Run;
    public Vec3 End => Middle + 0.5 * Run;

    public static Course Of(FiberPoint[] fiber)
    {
        var line = new Polyline(fiber);
        (Vec3 sum, Vec3 moment, double squares, double weights) = (default, default, 0, 0);
        for (int i = 0; i < Samples; i++)
        {
            double place = (i + 0.5) / Samples - 0.5;
            FiberPoint point = line.At((place + 0.5) * line.Length);
            (sum, moment) = (sum + point.Position, moment + place * point.Position);
            (squares, weights) = (squares + point.Radius * point.Radius, weights + place * place);
        }
        return new Course(sum / Samples, line.Length > 0 ? moment / weights : default, Math.PI * squares / Samples);
    }

    /// <summary>The fiber made to end in the copy of its start that lies one <paramref name="loop"/> further on.</summary>
    public static FiberPoint[] Close(FiberPoint[] fiber, Vec3 loop, Vec3 center)
    {
        var line = new Polyline(CutToLength(fiber, loop, center));
        Vec3 misfit = loop - (line.Points[^1].Position - line.Points[0].Position);
        FiberPoint[] closed =
            [.. line.Points.Select((point, i) => point.Shifted((line.Distances[i] / line.Length - 0.5) * misfit))];
        closed[0] = closed[0] with { Radius = (closed[0].Radius + closed[^1].Radius) / 2 };
        closed[^1] = closed[0].Shifted(loop);
        return closed;
    }

    /// <summary>Whether a fiber that advances so far is closed by a little stretching alone.</summary>
    public static bool Fits(double advance, double loop) => Math.Abs(advance / loop - 1) < 0.1;

    /// <summary>A long fiber gives its stretch around the centre. A short one goes on with its own shape and beads.</summary>
    private static FiberPoint[] CutToLength(FiberPoint[] fiber, Vec3 loop, Vec3 center)
    {
        Vec3 along = loop.Normalized(), chord = fiber[^1].Position - fiber[0].Position;
        double advance = chord.Dot(along), length = loop.Length;
        if (Fits(advance, length))
            return fiber;
        if (advance < 4 * fiber[0].Radius && advance < length)
            return [fiber[0].Shifted(-0.5 * loop), fiber[0].Shifted(0.5 * loop)];
        int copies = (int)Math.Ceiling(length / advance);
        var line = new Polyline(Enumerable.Range(0, copies).SelectMany(copy =>
            fiber.Skip(Math.Min(copy, 1)).Select(point => point.Shifted((copy - copies / 2) * chord))));
        double share = length / (copies * advance);
        double first = Math.Clamp((center - line.Points[0].Position).Dot(along) / (copies * advance) - share / 2, 0, 1 - share);
        (double from, double to) = (first * line.Length, (first + share) * line.Length);
        double sliver = 1e-6 * length;
        return
        [
            line.At(from),
            .. line.Points.Where((_, i) => line.Distances[i] > from + sliver && line.Distances[i] < to - sliver),
            line.At(to),
        ];
    }
}
