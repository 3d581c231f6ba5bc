using FiberSim.Core;
using FiberSim.Core.Analysis;
using FiberSim.Core.Formats.Hdf5;
using FiberSim.Core.Stages;
using FiberSim.Core.Storage;
using FiberSim.Core.Storage.Maps;
using FiberSim.Viz.Drawing;
using FiberSim.Viz.Maps;

namespace FiberSim.Viz.Rendering;

/// <summary>The maps of scattered light imaging, with several directions in a pixel: as colours, and as lines.</summary>
internal sealed class DirectionsRenderer : IRenderer
{
    public const string Vectors = "vectors";

    public IReadOnlyList<string> PicturesOf(ProbedFile file)
    {
        if (file.Kind != FileKind.Maps)
            return [];
        using Hdf5Reader reader = Hdf5Reader.Open(file.Path);
        var maps = new MapsFile(reader);
        return [.. ((string[])["", MapName.Truth]).Where(group => DirectionMaps.AreIn(maps, group))
            .SelectMany(group => (string[])[group + MapsRenderer.Fom, group + Vectors])];
    }

    public bool IsHighlight(string picture) => picture != MapName.Truth + MapsRenderer.Fom;

    public Picture Draw(string picture, string path, RenderStage settings, RunContext context)
    {
        using Hdf5Reader file = Hdf5Reader.Open(path);
        var maps = new MapsFile(file);
        MapWindow window = settings.WindowOf(maps.Grid);
        var directions = new DirectionMaps(maps, window, MapName.IsTruth(picture) ? MapName.Truth : "", settings.Colors);
        if (picture.EndsWith(Vectors, StringComparison.Ordinal))
        {
            return settings.IsBare
                ? throw InputException.OfSetting("bare", "lines need several pixels each; leave it out, or show fom")
                : directions.ToLines(settings.Size).Picture;
        }

        const int LeastZoomToSplit = 4;
        bool splits = !settings.IsBare && LeastZoomToSplit * Math.Max(window.Grid.Rows, window.Grid.Columns) <= settings.Size;
        return settings.Finish(directions.ToImage(splits ? 2 : 1, settings.Weight));
    }
}
