using FiberSim.Core.Numerics;
using FiberSim.Core.Orientation;

namespace FiberSim.Viz.Glyphs;

/// <summary>Where one block's distribution is drawn, and how large.</summary>
/// <param name="Level">The level that holds its coefficients.</param>
/// <param name="Block">Its place there.</param>
/// <param name="Center">The middle of the block, or of what there is of a partial one.</param>
/// <param name="Radius">The reach of its longest lobe, in µm.</param>
/// <param name="Fullness">From 0 to 1: shrinks the glyph of a block that holds little for its size.</param>
internal readonly record struct Glyph(OdfLevel Level, int Block, Vec3 Center, double Radius, double Fullness)
{
    private const double Gap = 0.02, FullQuantile = 0.75;

    /// <summary>The room for a glyph in a whole block, in µm.</summary>
    public static double WidthIn(OdfGrid grid) => Math.Min(grid.Edges.X, grid.Edges.Y);

    /// <summary>The glyphs of some blocks of an octree, whose finest level says what a full block is.</summary>
    public static List<Glyph> OfBlocks(IEnumerable<(OdfLevel Level, int Block)> blocks, OdfLevel finest)
    {
        double[] densities =
            [.. Enumerable.Range(0, finest.BlockCount).Select(block => DensityOf(finest, block)).Where(density => density > 0)];
        Array.Sort(densities);
        double full = densities.Length > 0 ? densities[(int)(FullQuantile * densities.Length)] : 1;
        return [.. blocks.Select(found => Of(found.Level, found.Block, full))];
    }

    private static Glyph Of(OdfLevel level, int block, double fullDensity)
    {
        Box box = level.BoxOf(block);
        double fullness = Math.Sqrt(Math.Clamp(DensityOf(level, block) / fullDensity, 0, 1));
        return new Glyph(level, block, box.Center, (0.5 - Gap) * Math.Min(box.Size.X, box.Size.Y), fullness);
    }

    private static double DensityOf(OdfLevel level, int block) => level[block][0] / level.BoxOf(block).Volume;
}
