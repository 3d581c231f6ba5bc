using FiberSim.Core.Fibers;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Collisions.Tiles;

/// <summary>What all tiles must know of the whole model. It follows from the model and the settings alone. In µm.</summary>
/// <param name="Bounds">Of the input.</param>
/// <param name="Edge">Of a tile.</param>
/// <param name="TypicalRadius">The mean over the fibers of their mean radius.</param>
/// <param name="LargestRadius">Of any point that may move.</param>
/// <param name="LongestSegment">That the limits allow to any fiber that may move.</param>
/// <param name="Points">About how many the result has.</param>
/// <param name="PointsInTile">About how many the fullest tile has.</param>
internal readonly record struct TilePlan(
    Box Bounds, double Edge, double TypicalRadius, double LargestRadius, double LongestSegment, double Points,
    double PointsInTile)
{
    /// <summary>A point of a tile while it is solved, with its share of the halo and of spare room.</summary>
    private const double BytesPerPoint = 900;

    /// <summary>
    /// How far beyond its border a tile must see: to both ends of each segment that can touch one of its own, and along a
    /// fiber of its own as far as a U-turn takes.
    /// </summary>
    public double Halo => LongestSegment + Math.Max(LongestSegment + 2 * LargestRadius, Math.PI * LargestRadius) + TypicalRadius;

    public double BytesForTile => BytesPerPoint * PointsInTile;

    /// <summary>
    /// Each pass shifts the tiles by a third along both axes. Any place is thus at least a sixth of an edge inside a tile in
    /// one of three passes in a row.
    /// </summary>
    public TileGrid GridOf(int pass)
    {
        double shift = (pass + 2) % 3 * Edge / 3;
        return new TileGrid(Bounds.Low.X - shift, Bounds.Low.Y - shift, Edge);
    }

    /// <summary>
    /// Every narrowest place is kept, since repeated splitting can flatten a node of Ranvier until its depth no longer tells it.
    /// </summary>
    public ShapeLimits LimitsOf(double meanRadius, SolverSettings settings) =>
        ShapeLimits.Of(settings, meanRadius, TypicalRadius) with { KeepsBeads = true };

    /// <summary>A fiber as the solver starts with it: with segments within their limits of length.</summary>
    public static FiberPoint[] Resampled(FiberPoint[] fiber, ShapeLimits limits)
    {
        if (limits.AllowsLengths(fiber))
            return fiber;
        var strand = new Strand(fiber);
        Resampler.Resample(strand, limits);
        return strand.Points.ToArray();
    }
}
