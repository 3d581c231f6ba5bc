using FiberSim.Cli.Frame;
using FiberSim.Cli.Settings;
using FiberSim.Core.Collisions;
using FiberSim.Core.Numerics;

namespace FiberSim.Cli.Options;

internal static class SolveOptions
{
    public static readonly Setting<double> SegmentLength = Define.Number("segment-length", "L",
        "the mean length of segments, in µm; all end within 2/3 L to 4/3 L", Interval.Positive) with
    {
        Otherwise = "twice each fiber's mean radius, or twice the model's if that is larger",
    };

    public static readonly Setting<double> MinBendRadius = Define.Number("min-bend-radius", "R",
        "the least radius of the circle through three points in a row, in µm; 0 sets no limit", Interval.AtLeast(0)) with
    {
        Otherwise = "twice each fiber's mean radius",
    };

    public static readonly Setting<int> MaxSteps = Define.Integer("max-steps", "N",
        "the step at which to give up, with exit code 3", 0, int.MaxValue, new SolverSettings().MaxSteps);

    public static readonly Setting<Box> Region = Define.Box("region", "the box in which collisions are solved, in µm") with
    {
        Otherwise = "everywhere",
    };

    public static readonly Setting<double> PackTo = Define.Number("pack-to", "FRACTION",
        "compress the model until fibers fill this share of the central box, such as 0.75",
        new Interval(0, 1, ExcludesLow: true, ExcludesHigh: true)) with
    {
        Otherwise = "no compression",
    };

    public static readonly Setting<Box> CentralBox = Define.Box("central-box",
        "the box in which the volume fraction is measured, in µm") with
    {
        Otherwise = "the middle half, along each axis, of the region or else of the result",
    };

    public static IReadOnlyList<Setting> All { get; } =
    [
        SegmentLength, MinBendRadius, MaxSteps, Region, PackTo, CentralBox, Checkpoints.Resume, Checkpoints.Every,
        .. ModelInputOptions.All,
    ];

    public static SolverSettings From(Invocation call) => new()
    {
        SegmentLength = call.Values.Optional(SegmentLength),
        MinBendRadius = call.Values.Optional(MinBendRadius),
        MaxSteps = call.Values.Get(MaxSteps),
        Region = call.Values.Optional(Region),
        PackTo = call.Values.Optional(PackTo),
        CentralBox = call.Values.Optional(CentralBox),
        Seed = call.Seed,
    };
}
