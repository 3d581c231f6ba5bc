using FiberSim.Core.Numerics;

namespace FiberSim.Core.Fibers.Design;

/// <summary>
/// A count that follows from the mean cross-section misses a volume fraction by the luck of the draws, which in a small cell
/// is several per cent. This one adds up the fibers that are really drawn.
/// </summary>
internal static class Filling
{
    /// <summary>The design with the count that comes nearest to its fraction, if it fills a box at random.</summary>
    /// <param name="design">The bundle.</param>
    /// <param name="seeds">The stream that places it, in which more fibers leave the earlier ones as they are.</param>
    /// <param name="fibers">The stream of its <see cref="FiberBuilder"/>.</param>
    public static BundleDesign Exactly(BundleDesign design, RandomStream seeds, RandomStream fibers)
    {
        if (design.Shape is not BoxShape { Seeding: { Arrangement: Arrangement.Random, VolumeFraction: { } fraction } } box)
            return design;
        BundleDesign With(int count) => design with { Shape = box with { Seeding = new Seeding { Count = count } } };

        BundleDesign plenty = With(2 * box.Lay(design, seeds).Count + 20);
        CenterLines lines = plenty.Shape.Lay(plenty, seeds);
        var builder = new FiberBuilder(plenty, lines, fibers);
        double lacking = fraction * box.Box.Volume / (design.Beading?.Swelling ?? 1);
        int count = 0;
        for (; count < lines.Count; count++)
        {
            double volume = Math.PI * Math.Pow(builder.RadiusOf(count), 2) * lines.Line(count).Length;
            if (lacking < volume / 2)
                break;
            lacking -= volume;
        }
        return With(Math.Max(1, count));
    }
}
