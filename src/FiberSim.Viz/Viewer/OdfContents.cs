using System.Text.Json.Nodes;
using FiberSim.Core;
using FiberSim.Core.Numerics;
using FiberSim.Core.Orientation;
using FiberSim.Core.Storage;
using FiberSim.Viz.Drawing;
using FiberSim.Viz.Glyphs;

namespace FiberSim.Viz.Viewer;

/// <summary>
/// An octree for a page, from the finest level that fits. In a region, the coarser levels sum its blocks alone.
/// </summary>
internal static class OdfContents
{
    private const int BlockBytes = 4 * PageArrays.Exact + PageArrays.Coarse + 3 * PageArrays.Fine;

    public static void AddTo(PageContents page, OdfFile file, Box? region, RunContext context)
    {
        string name = Path.GetFileName(file.Path);
        page.IsInPixels |= file.Grids[0].Stack.Pixels.IsSizeUnknown;
        double most =
            PageArrays.CountIn(page.NextShare(), BlockBytes + SphericalHarmonics.CountOf(file.Degree) * PageArrays.Coarse);
        if (region is { } box && !box.Overlaps(file.Grids[0].Stack.Bounds))
        {
            page.Remarks.Add($"{name} has no block in this region.");
            return;
        }

        bool Fits(OdfGrid grid) => grid.Pyramid().Sum(level => level.Count) <= most;
        OdfWindow[] windows = [.. file.Grids.Select(grid => file.WindowOf(grid.Level, region))];
        OdfWindow window = Array.Find(windows, candidate => Fits(candidate.Grid)) ?? windows[^1];
        OdfLevel[] levels = [.. file.Read(window).Pyramid(context).SkipWhile(level => !Fits(level.Grid))];
        if (levels[0].Grid.Level > 0)
            page.Reductions.Add($"{name}: from level {levels[0].Grid.Level} up.");
        if (!file.IsSigned)
            page.Remarks.Add($"{name}: the inclination had no sign, so each lobe has a mirror image in the section's plane.");
        page.Odfs.Add((JsonNode)new JsonObject
        {
            ["name"] = name,
            ["bounds"] = PageContents.NodeOf(window.Grid.Stack.Bounds),
            ["degree"] = file.Degree,
            ["countUnit"] = file.CountsVolume ? "µm³" : "pixels",
            ["correlationScale"] = page.NodeOf(new ColorScale(Palette.Viridis, 0, 1)),
            ["levels"] = new JsonArray(
                [.. levels.Select(level => NodeOf(level, levels[0], CorrelationsOf(level.Grid, file), page.Arrays))]),
        });
    }

    /// <summary>The file's, where it has these very blocks.</summary>
    private static float[]? CorrelationsOf(OdfGrid grid, OdfFile file)
    {
        if (!file.Has(OdfFile.Correlation) || grid.Level >= file.Grids.Count)
            return null;
        OdfWindow window = file.WindowOf(grid.Level, grid.Stack.Bounds);
        return window.Grid.Matches(grid) ? file.ReadValues(OdfFile.Correlation, window) : null;
    }

    private static JsonObject NodeOf(OdfLevel level, OdfLevel finest, float[]? correlations, PageArrays arrays)
    {
        float[] spheres = new float[4 * level.BlockCount], fullness = new float[level.BlockCount];
        IEnumerable<int> filled = Enumerable.Range(0, level.BlockCount).Where(block => !level.IsEmpty(block));
        List<Glyph> glyphs = Glyph.OfBlocks(filled.Select(block => (level, block)), finest);
        foreach ((_, int block, Vec3 center, double radius, double share) in glyphs)
        {
            ReadOnlySpan<float> sphere = [(float)center.X, (float)center.Y, (float)center.Z, (float)radius];
            sphere.CopyTo(spheres.AsSpan(4 * block));
            fullness[block] = (float)share;
        }
        OdfGrid grid = level.Grid;
        return new JsonObject
        {
            ["index"] = grid.Level,
            ["shape"] = new JsonArray(grid.Slices, grid.Rows, grid.Columns),
            ["edges"] = PageContents.NodeOf(grid.Edges),
            ["spheres"] = arrays.Add(spheres, PageArrays.Exact),
            ["fullness"] = arrays.Add(fullness, PageArrays.Coarse),
            ["counts"] = arrays.Add(Array.ConvertAll(level.Counts, count => (float)count), PageArrays.Fine),
            ["distances"] = arrays.Add(level.Distances, PageArrays.Fine),
            ["coefficients"] = arrays.Add(level.Coefficients, PageArrays.Coarse),
            ["correlations"] = correlations is null ? null : arrays.Add(correlations, PageArrays.Fine),
        };
    }
}
