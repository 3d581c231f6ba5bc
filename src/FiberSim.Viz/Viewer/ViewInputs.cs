using FiberSim.Core;
using FiberSim.Core.Fibers;
using FiberSim.Core.Formats.Hdf5;
using FiberSim.Core.Importing;
using FiberSim.Core.Numerics;
using FiberSim.Core.Orientation;
using FiberSim.Core.Polarimetry;
using FiberSim.Core.Stages;
using FiberSim.Core.Storage;
using FiberSim.Core.Storage.Maps;
using FiberSim.Viz.Maps;

namespace FiberSim.Viz.Viewer;

/// <summary>The files of a page, by their kind. The nth measurement belongs to the nth maps.</summary>
internal sealed class ViewInputs
{
    private readonly RunContext _context;
    private readonly ViewStage _settings;
    private readonly List<string> _models = [];
    private readonly List<OdfFile> _odfs = [];
    private readonly List<Hdf5Reader> _maps = [], _measurements = [];

    /// <param name="run">The job.</param>
    /// <param name="settings">What is shown of its inputs.</param>
    /// <param name="files">Keeps them open.</param>
    public ViewInputs(StageRun run, ViewStage settings, ImageFiles files)
    {
        (_context, _settings) = (run.Context, settings);
        foreach (string path in run.Inputs)
        {
            Hdf5Reader? file = files.Hdf5(path);
            if (file?.Kind is FileKind.Maps or FileKind.Measurement)
                (file.Kind == FileKind.Maps ? _maps : _measurements).Add(file);
            else if (file?.Kind == FileKind.Odf)
                _odfs.Add(new OdfFile(file));
            else if (!Directory.Exists(path) && ModelFiles.IsModel(path))
                _models.Add(path);
            else
                throw new InputException($"{path}: view cannot show this file; give {ViewStage.Inputs}");
        }
        foreach ((Hdf5Reader maps, Hdf5Reader measurement) in _maps.Zip(_measurements))
        {
            RequireSamePixels(SectionPlace.Of(maps), SectionPlace.Of(measurement));
            if (maps.Modality != measurement.Modality)
                throw new InputException($"{measurement.Path}: {maps.Path} is of another modality; give each with its own maps");
        }
        if (_maps.Count > 0 && settings.Weight is { } weight)
            _ = new MapsFile(_maps[0])[weight];
    }

    /// <summary>The file whose picture stands for the page.</summary>
    public string Leading =>
        _maps.FirstOrDefault()?.Path ?? _odfs.FirstOrDefault()?.Path ?? _models.FirstOrDefault() ?? _measurements[0].Path;

    /// <summary>Whether its first maps have several directions in a pixel.</summary>
    public bool IsSli => _maps is [var first, ..] && first.Modality == Modality.Sli;

    /// <summary>What is small as a rule comes first, and leaves the rest of its share to the sections.</summary>
    public void AddTo(PageContents page)
    {
        SectionPlace[] places = [.. _maps.Concat(_measurements.Skip(_maps.Count)).Select(SectionPlace.Of)];
        PixelRegion? pixels = _settings.Region;
        Box? region = pixels is null ? null : RegionIn(places is [var first, ..] ? first.Pixels : null, pixels.Value);
        foreach (OdfFile odf in _odfs)
            OdfContents.AddTo(page, odf, region, _context);
        foreach (string path in _models)
        {
            using var source = new ModelSource(path, _settings.Import);
            ModelResults.RequireFibers(source, page.Box);
            Thinning model = source.Sample(page.Box ?? region);
            ModelContents.AddTo(page, Path.GetFileName(path), model, page.Box ?? region, _context);
        }
        foreach ((int index, SectionPlace place) in places.Index())
        {
            MapWindow window = MapWindow.Of(place.Pixels, pixels, int.MaxValue);
            new SectionContents(page, window with { KeepsBackground = _settings.KeepBackground }, _context)
                .Add(_maps.ElementAtOrDefault(index), _measurements.ElementAtOrDefault(index), BoxOf(index, places));
        }
    }

    private static void RequireSamePixels(SectionPlace maps, SectionPlace measurement)
    {
        if ((maps.Pixels.Rows, maps.Pixels.Columns) != (measurement.Pixels.Rows, measurement.Pixels.Columns))
        {
            throw new InputException($"{measurement.Name}: it has {measurement.PixelsInWords}, but {maps.Name} has " +
                $"{maps.PixelsInWords}; give maps with the measurement that they were made from");
        }
    }

    /// <summary>All that lies above and below the region's pixels.</summary>
    private Box RegionIn(PixelGrid? ofSection, PixelRegion region)
    {
        const double Far = 1e12;
        PixelGrid whole = ofSection ?? _odfs.FirstOrDefault()?.Grids[0].Stack.Pixels
            ?? throw InputException.OfSetting("region", "a model has no pixels; give `box`, or add its maps");
        return new SectionVolume(MapWindow.Of(whole, region, int.MaxValue).Grid, 2 * Far, 1, -Far).Bounds;
    }

    /// <summary>Sections lie as in an odf of them all. Those whose files give one and the same z are stacked.</summary>
    private Box BoxOf(int index, SectionPlace[] places)
    {
        SectionVolume own = SectionPlace.Stack([places[index]]);
        SectionVolume ofOdf = _odfs.Select(odf => odf.Grids[0].Stack)
            .FirstOrDefault(stack => stack.Sections == places.Length && stack.Pixels == own.Pixels);
        if (ofOdf != default)
            own = ofOdf with { Sections = 1 };
        else if (places.Any(place => place.Middle != places[0].Middle))
            return own.Bounds;
        return (own with { Floor = own.Floor + index * own.Thickness }).Bounds;
    }
}
