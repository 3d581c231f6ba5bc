using FiberSim.Core.Collisions;
using FiberSim.Core.Numerics;
using FiberSim.Studies.Settings;

namespace FiberSim.Cli.Commands;

internal static class SolveOptions
{
    public static readonly Setting<double> SegmentLength = Define.Number("segment-length", "L",
        "the mean length of segments, in µm; all end within 2/3 L to 4/3 L") with
    {
        Otherwise = "twice each fiber's mean radius, or twice the model's if that is larger",
    };

    public static readonly Setting<double> MinBendRadius = Define.Number("min-bend-radius", "R",
        "the least radius of the circle through three points in a row, in µm; 0 sets no limit") with
    {
        Otherwise = "twice each fiber's mean radius",
    };

    public static readonly Setting<int> MaxSteps = Define.WholeNumber("max-steps", "N",
        "the step at which to give up, with exit code 3", new SolverSettings().MaxSteps);

    public static readonly Setting<Vec3> Period = Define.Point("period",
        "the edges of a cell around the origin that repeats, in µm; 0 on an axis that does not") with
    {
        Otherwise = "the model's own, else none",
    };

    public static readonly Setting<Box> Region = Define.Box("region", "the box in which collisions are solved, in µm") with
    {
        Otherwise = "everywhere",
    };

    public static readonly Setting<double> PackTo = Define.Number("pack-to", "FRACTION",
        "compress the model until fibers fill this share of the central box, such as 0.75") with
    {
        Otherwise = "no compression",
    };

    public static readonly Setting<Box> CentralBox = Define.Box("central-box",
        "the box in which the volume fraction is measured, in µm") with
    {
        Otherwise = "the middle half, along each axis, of the region or else of the result",
    };

    public static readonly Setting<double> Tile = Define.Number("tile", "T",
        "solve from disk to disk in tiles of this edge in x and y, in µm; 0 solves the model whole") with
    {
        Otherwise = "chosen from the model if it gets over 1.5 million points, and else 0",
    };

    public static IReadOnlyList<Setting> All { get; } =
        [SegmentLength, MinBendRadius, MaxSteps, Period, Region, PackTo, CentralBox, Tile];

    public static SolverSettings From(SettingValues values) => new()
    {
        SegmentLength = values.Optional(SegmentLength),
        MinBendRadius = values.Optional(MinBendRadius),
        MaxSteps = values.Get(MaxSteps),
        Period = values.Optional(Period),
        Region = values.Optional(Region),
        PackTo = values.Optional(PackTo),
        CentralBox = values.Optional(CentralBox),
        Tile = values.Optional(Tile),
        Seed = values.Get(CommonSettings.Seed),
    };
}
