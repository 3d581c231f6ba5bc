namespace FiberSim.Core.Maxwell;

/// <summary>
/// The planes that one thread advances through a block of steps, without waiting for another. Its bounds move by a slope of
/// −1, 0 or 1 plane a step. In both schemes a step has two halves: the first links a plane with the one above it, and the
/// second needs the first in that plane and the one below.
/// </summary>
internal readonly record struct Trapezoid(int Low, int LowSlope, int High, int HighSlope)
{
    /// <summary>What two shrinking neighbours leave between them.</summary>
    public static Trapezoid Gap(int plane) => new(plane, -1, plane, 1);

    public bool HasFirstHalf(int plane, int level) => plane >= Low + LowSlope * level && plane < High + HighSlope * level;

    public bool HasSecondHalf(int plane, int level) =>
        plane >= Low + LowSlope * level + (LowSlope < 0 ? 0 : 1) && plane < High + HighSlope * level + (HighSlope > 0 ? 1 : 0);

    /// <summary>
    /// A front holds one plane of each level, each one lower than that of the level before. Fronts start at Low.
    /// </summary>
    public int LastFront(int levels) => High + (HighSlope + 1) * (levels - 1);
}
