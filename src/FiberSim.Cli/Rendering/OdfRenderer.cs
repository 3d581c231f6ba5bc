using System.Text.Json.Nodes;
using FiberSim.Cli.Frame;
using FiberSim.Cli.Options;
using FiberSim.Cli.Settings;
using FiberSim.Core;
using FiberSim.Core.Analysis;
using FiberSim.Core.Formats.Hdf5;
using FiberSim.Core.Numerics;
using FiberSim.Core.Orientation;
using FiberSim.Core.Storage;
using FiberSim.Core.Storage.Maps;
using FiberSim.Viz.Drawing;
using FiberSim.Viz.Glyphs;
using FiberSim.Viz.Maps;

namespace FiberSim.Cli.Rendering;

/// <summary>An odf's glyphs over a map, or over a value that each block has.</summary>
internal sealed class OdfRenderer : IRenderer
{
    private const string Glyphs = "glyphs", Count = "count", Correlation = "correlation", LostPeaks = "lost_peaks";
    private const int SmallestGlyph = 18, SmallestClusteredGlyph = 6;

    private static readonly Setting<string> Over = Define.InputFile("over", "the maps to draw an odf's glyphs over") with
    {
        Otherwise = "those that it was made from, if they lie beside it",
    };

    private static readonly Setting<string> Background =
        Define.Text("background", "MAP", "the map under the glyphs, or fom") with { Otherwise = "retardation, else fom" };

    private static readonly Setting<int> Section = Define.Integer("section", "N", "a stack's section, from 0", 0, 1 << 20) with
    {
        Otherwise = "the middle",
    };

    public IReadOnlyList<Setting> Settings => [OdfOptions.Level, OdfOptions.Cluster, Over, Background, Section];

    public IReadOnlyList<string> PicturesOf(ProbedFile file)
    {
        if (file.Kind != FileKind.Odf)
            return [];
        using Hdf5Reader reader = Hdf5Reader.Open(file.Path);
        return [Glyphs, .. new[] { Count, Correlation, LostPeaks }.Where(name => reader.Has($"{name}_0"))];
    }

    public bool IsHighlight(string picture) => picture is Glyphs or Correlation;

    public Picture Draw(string picture, Invocation call)
    {
        SettingValues values = call.Values;
        using Hdf5Reader reader = Hdf5Reader.Open(call.Input);
        var file = new OdfFile(reader);
        SectionVolume stack = file.Grids[0].Stack;
        int section = values.Optional(Section) ?? stack.Sections / 2;
        if (section >= stack.Sections)
            throw values.Invalid(Section, $"{call.Input} has {stack.Sections}; give 0 to {stack.Sections - 1}");
        PixelGrid shown = MapWindow.Of(stack.Pixels, values.Optional(PictureSettings.Region), int.MaxValue).Grid;
        Box region = new SectionVolume(shown, stack.Thickness, 1, stack.Floor + section * stack.Thickness).Bounds;
        OdfWindow window = file.WindowOf(OdfOptions.LevelIn(file, values) ?? ClearLevel(file, region, values), region);

        OdfLevel level = file.Read(window);
        var blocks = Similarity.Clusters(level.Pyramid(call.Context), values.Optional(OdfOptions.Cluster) ?? 0);
        string? maps = picture == Glyphs ? values.Optional(Over) ?? MapsBeside(reader, stack, section) : null;
        var figure = new GlyphFigure(shown, values.Get(PictureSettings.Size), values.Get(PictureSettings.Colors));
        if (maps is not null)
            figure.Underlay(MapUnder(maps, stack.Pixels, values));
        else if (picture != Glyphs)
            figure.Underlay(window.Grid, ValuesUnder(picture, file.ReadValues($"{picture}_", window), values));
        string note = $"level {level.Grid.Level}, {blocks.Count} glyphs{(file.IsSigned ? "" : ", inclination without sign")}";
        return figure.Draw(Glyph.OfBlocks(blocks, level), note, values.Get(PictureSettings.Bare));
    }

    private static int ClearLevel(OdfFile file, Box region, SettingValues values)
    {
        double least = values.Has(OdfOptions.Cluster) ? SmallestClusteredGlyph : SmallestGlyph;
        double zoom = values.Get(PictureSettings.Size) / Math.Max(region.Size.X, region.Size.Y);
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

    private static MapImage MapUnder(string path, PixelGrid pixels, SettingValues values)
    {
        using Hdf5Reader file = Hdf5Reader.Open(path);
        var maps = new MapsFile(file);
        if ((maps.Grid.Rows, maps.Grid.Columns) != (pixels.Rows, pixels.Columns))
            throw values.Invalid(Over, $"{path} lacks the odf's {pixels.Columns} × {pixels.Rows} pixels; see 'odf --grid'");
        string name = values.Optional(Background) ?? (maps.Has(MapName.Retardation) ? MapName.Retardation : MapsRenderer.Fom);
        return MapsRenderer.ImageOf(maps, name, PictureSettings.WindowOf(values, pixels), values);
    }

    private static BlockValues ValuesUnder(string name, float[] ofBlocks, SettingValues values)
    {
        double[]? limits = PictureSettings.RangeOf(values)
            ?? name switch { Correlation => [0, 1], LostPeaks => [-2, 2], _ => null };
        Palette palette = values.Optional(PictureSettings.Palette) ?? (name == LostPeaks ? Palette.Diverging : Palette.Viridis);
        return new BlockValues(name == Correlation ? "angular correlation" : name.Replace('_', ' '), ofBlocks,
            ColorScale.For(name, ofBlocks, palette, limits));
    }
}
