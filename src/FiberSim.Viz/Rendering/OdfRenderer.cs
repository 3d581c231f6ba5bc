using System.Text.Json.Nodes;
using FiberSim.Core;
using FiberSim.Core.Analysis;
using FiberSim.Core.Formats.Hdf5;
using FiberSim.Core.Numerics;
using FiberSim.Core.Orientation;
using FiberSim.Core.Stages;
using FiberSim.Core.Storage;
using FiberSim.Core.Storage.Maps;
using FiberSim.Viz.Drawing;
using FiberSim.Viz.Glyphs;
using FiberSim.Viz.Maps;

namespace FiberSim.Viz.Rendering;

/// <summary>An odf's glyphs over a map, or over a value that each block has.</summary>
internal sealed class OdfRenderer : IRenderer
{
    private const string Glyphs = "glyphs", Count = "count", Correlation = "correlation", LostPeaks = "lost_peaks";
    private const int SmallestGlyph = 18, SmallestClusteredGlyph = 6;

    public IReadOnlyList<string> PicturesOf(ProbedFile file)
    {
        if (file.Kind != FileKind.Odf)
            return [];
        using Hdf5Reader reader = Hdf5Reader.Open(file.Path);
        return [Glyphs, .. new[] { Count, Correlation, LostPeaks }.Where(name => reader.Has($"{name}_0"))];
    }

    public bool IsHighlight(string picture) => picture is Glyphs or Correlation;

    public Picture Draw(string picture, string path, RenderStage settings, RunContext context)
    {
        using Hdf5Reader reader = Hdf5Reader.Open(path);
        var file = new OdfFile(reader);
        SectionVolume stack = file.Grids[0].Stack;
        int section = settings.Section ?? stack.Sections / 2;
        if (section >= stack.Sections)
            throw InputException.OfSetting("section", $"{path} has {stack.Sections}; give 0 to {stack.Sections - 1}");
        PixelGrid shown = MapWindow.Of(stack.Pixels, settings.Region, int.MaxValue).Grid;
        Box region = new SectionVolume(shown, stack.Thickness, 1, stack.Floor + section * stack.Thickness).Bounds;
        OdfWindow window = file.WindowOf(OdfLevels.In(file, settings.Level) ?? ClearLevel(file, region, settings), region);

        OdfLevel level = file.Read(window);
        var blocks = Similarity.Clusters(level.Pyramid(context), settings.Cluster ?? 0);
        string? maps = picture == Glyphs ? settings.Over ?? MapsBeside(reader, stack, section) : null;
        var figure = new GlyphFigure(shown, settings.Size, settings.Scheme);
        if (maps is not null)
            figure.Underlay(MapUnder(maps, stack.Pixels, settings));
        else if (picture != Glyphs)
            figure.Underlay(window.Grid, ValuesUnder(picture, file.ReadValues($"{picture}_", window), settings));
        string note = $"level {level.Grid.Level}, {blocks.Count} glyphs{(file.IsSigned ? "" : ", inclination without sign")}";
        return figure.Draw(Glyph.OfBlocks(blocks, level), note, settings.IsBare);
    }

    private static int ClearLevel(OdfFile file, Box region, RenderStage settings)
    {
        double least = settings.Cluster is not null ? SmallestClusteredGlyph : SmallestGlyph;
        double zoom = settings.Size / Math.Max(region.Size.X, region.Size.Y);
        return (file.Grids.FirstOrDefault(grid => zoom * Glyph.WidthIn(grid) >= least) ?? file.Grids[^1]).Level;
    }

    private static string? MapsBeside(Hdf5Reader odf, SectionVolume stack, int section)
    {
        JsonObject? stage =
            odf.History.Stages().OfType<JsonObject>().FirstOrDefault(stage => stage["stage"]?.ToString() == "odf");
        if ((stage?["inputs"] as JsonArray)?.ElementAtOrDefault(section)?.ToString() is not { } input)
            return null;
        string path = Path.Join(Path.GetDirectoryName(odf.Path), Path.GetFileName(input));
        try
        {
            using Hdf5Reader maps = Hdf5Reader.Open(path);
            return new MapsFile(maps).Grid == stack.Pixels ? path : null;
        }
        catch (InputException)
        {
            return null;
        }
    }

    private static MapImage MapUnder(string path, PixelGrid pixels, RenderStage settings)
    {
        using Hdf5Reader file = Hdf5Reader.Open(path);
        var maps = new MapsFile(file);
        if ((maps.Grid.Rows, maps.Grid.Columns) != (pixels.Rows, pixels.Columns))
        {
            throw InputException.OfSetting(
                "over", $"{path} lacks the odf's {pixels.Columns} × {pixels.Rows} pixels; see the odf's `grid`");
        }

        string name = settings.Background
            ?? ((string[])[MapName.Retardation, MapName.MeanIntensity]).FirstOrDefault(maps.Has, MapsRenderer.Fom);
        return MapsRenderer.ImageOf(maps, name, settings.WindowOf(pixels), settings);
    }

    private static BlockValues ValuesUnder(string name, float[] ofBlocks, RenderStage settings)
    {
        double[]? limits = settings.Limits
            ?? name switch { Correlation => [0, 1], LostPeaks => [-2, 2], _ => null };
        Palette palette = settings.Palette ?? (name == LostPeaks ? Palette.Diverging : Palette.Viridis);
        return new BlockValues(name == Correlation ? "angular correlation" : name.Replace('_', ' '), ofBlocks,
            ColorScale.For(name, ofBlocks, palette, limits));
    }
}
