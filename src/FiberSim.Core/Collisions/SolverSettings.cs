using FiberSim.Core.Numerics;

namespace FiberSim.Core.Collisions;

/// <summary>The settings of <see cref="CollisionSolver"/>. Lengths are in µm.</summary>
public sealed record SolverSettings
{
    /// <summary>
    /// The mean length L of segments, which end within ⅔ L … ⁴⁄₃ L. Without it, each fiber takes twice its mean radius, or
    /// twice the model's if that is larger.
    /// </summary>
    public double? SegmentLength { get; init; }

    /// <summary>
    /// The least radius of the circle through three points in a row. Without it, twice each fiber's mean radius.
    /// </summary>
    public double? MinBendRadius { get; init; }

    /// <summary>
    /// Whether the widest and the narrowest places of each fiber stay where segments merge, as beads need. Tiles and a cell that
    /// repeats always keep them, and so does the stage if its input's history names a beading.
    /// </summary>
    public bool KeepsBeads { get; init; }

    /// <summary>The step at which the solver gives up.</summary>
    public int MaxSteps { get; init; } = 100_000;

    /// <summary>The box outside of which fibers may go on overlapping. Without it, they may nowhere.</summary>
    public Box? Region { get; init; }

    /// <summary>
    /// The edges of a cell around the origin that repeats, with 0 on an axis that does not. Without it: the model's own.
    /// </summary>
    public Vec3? Period { get; init; }

    /// <summary>The volume fraction, between 0 and 1, to which the model is compressed. Without it, it only expands.</summary>
    public double? PackTo { get; init; }

    /// <summary>
    /// Where the volume fraction is measured. Without it, in the middle half along each axis of the region, or else of
    /// the box that has the same centre and spread as the result's points.
    /// </summary>
    public Box? CentralBox { get; init; }

    /// <summary>
    /// The edge in x and y of the tiles in which a stage solves from disk to disk; 0 for none. Without it, a large model gets
    /// tiles that follow from the model alone. <see cref="CollisionSolver"/> holds its model whole, and takes none.
    /// </summary>
    public double? Tile { get; init; }

    /// <summary>Chooses the directions in which exactly coincident fibers part.</summary>
    public long Seed { get; init; }

    internal void AddTo(SettingList list)
    {
        list.Number("segment-length", SegmentLength, Interval.Positive);
        list.Number("min-bend-radius", MinBendRadius, Interval.NotNegative);
        list.Number("max-steps", MaxSteps, Interval.Whole(0));
        list.Numbers("period", Period is var (x, y, z) ? [x, y, z] : null, new Interval(0, 1e9));
        list.Box("region", Region);
        list.Number("pack-to", PackTo, new Interval(0, 1) { ExcludesLow = true, ExcludesHigh = true });
        list.Box("central-box", CentralBox);
        list.Number("tile", Tile, Interval.NotNegative);
        SettingList.Require(!(Tile > 0 && PackTo is not null), "tile",
            "packing draws the whole model towards its centre, which tiles cannot; leave out `pack-to`, and generate it denser");
        list.Seed(Seed);
    }
}
