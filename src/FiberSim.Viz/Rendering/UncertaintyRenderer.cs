using FiberSim.Core;
using FiberSim.Core.Formats.Hdf5;
using FiberSim.Core.Stages;
using FiberSim.Core.Storage;
using FiberSim.Core.Storage.Maps;
using FiberSim.Core.Uncertainty;
using FiberSim.Viz.Drawing;
using FiberSim.Viz.Maps;
using FiberSim.Viz.Uncertainty;

namespace FiberSim.Viz.Rendering;

/// <summary>The ellipsoids of the intervals, the fits of a GAM, and a pixel's corner plot.</summary>
internal sealed class UncertaintyRenderer : IRenderer
{
    private const string EllipsoidsName = "ellipsoids", CornerName = "corner", AllFitsName = "gam";

    public IReadOnlyList<string> PicturesOf(ProbedFile file)
    {
        if (file.Kind is not (FileKind.Maps or FileKind.Prepared))
            return [];
        using Hdf5Reader reader = Hdf5Reader.Open(file.Path);
        List<string> names = [];
        if (reader.Has(Quantity.Direction.Width) && reader.Has(Quantity.Inclination.Width))
            names.Add(EllipsoidsName);
        if (reader.Has(GamFile.GroupOf(Quantity.Direction)))
            names.AddRange([AllFitsName, .. Quantity.All.Select(GamFile.GroupOf).Where(reader.Has)]);
        if (SamplesFile.IsIn(reader))
            names.Add(CornerName);
        return names;
    }

    public bool IsHighlight(string picture) => picture != AllFitsName;

    public Picture Draw(string picture, string path, RenderStage settings, RunContext context)
    {
        using Hdf5Reader file = Hdf5Reader.Open(path);
        int size = settings.Size;
        return picture switch
        {
            EllipsoidsName => DrawEllipsoids(new MapsFile(file), settings, size),
            CornerName => CornerPlot.Draw(SamplesFile.Read(file), size),
            _ => DrawFits(file, picture, size),
        };
    }

    private static Picture DrawEllipsoids(MapsFile maps, RenderStage settings, int size)
    {
        var window = MapWindow.Of(maps.Grid, settings.Region, size / Ellipsoids.LeastCell);
        window = window with { KeepsBackground = settings.KeepBackground };
        return Ellipsoids.Draw(maps, window, settings.Scheme, size, settings.IsBare);
    }

    private static Picture DrawFits(Hdf5Reader file, string picture, int size)
    {
        Gam gam = GamFile.Read(file)
            ?? throw new InputException($"{file.Path}: its GAM lacks the root attribute 'gam_model'; train it again");
        IntervalGam[] shown =
            [.. gam.Intervals.Where(interval => picture == AllFitsName || picture == GamFile.GroupOf(interval.Quantity))];
        return shown.Length > 0
            ? Picture.Tiled([.. shown.Select(interval => GamPlot.Draw(interval, size / shown.Length))], shown.Length)
            : throw new InputException($"{file.Path}: its GAM is incomplete; train it again");
    }
}
