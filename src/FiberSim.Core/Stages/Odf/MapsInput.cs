using FiberSim.Core.Analysis;
using FiberSim.Core.Files;
using FiberSim.Core.Formats.Hdf5;
using FiberSim.Core.Importing;
using FiberSim.Core.Numerics;
using FiberSim.Core.Orientation;
using FiberSim.Core.Scattering;
using FiberSim.Core.Storage;
using FiberSim.Core.Storage.Maps;

namespace FiberSim.Core.Stages;

/// <summary>
/// The maps of one or more sections as the input of <c>odf</c>: FiberSim's own files, or other programs' images.
/// </summary>
internal sealed class MapsInput(StageRun run, OdfStage stage, ImageFiles files)
{
    public static IReadOnlyList<string> Settings { get; } =
        ["weight", "min-retardation", MapName.Mask, MapName.Direction, MapName.Inclination, "dataset", "radians", "unsigned",
            "keep-background"];

    private readonly List<(string Name, ImageStack Image)> _images = [];
    private bool _isUnsigned;

    private int SectionCount => run.Inputs.Count + stage.Directions.Count;

    public OdfInput Open()
    {
        if (SectionCount == 0)
            throw new InputException("odf has nothing to read; name maps or a model, or give `direction` and `inclination`");
        OdfInput.RequireUnset(run, ModelInput.Settings, "the input is maps");
        if (run.Inputs.Count > 0)
        {
            OdfInput.RequireUnset(run, [MapName.Direction, MapName.Inclination, "dataset", "radians"],
                $"{run.Inputs[0]} has the angles");
        }
        else
        {
            OdfInput.RequireUnset(run, ["weight", "min-retardation", "keep-background"], "there is no file of maps");
        }
        OdfSettings settings = stage.Settings;

        (SectionPlace Place, OrientationMaps Maps)[] sections = [.. Enumerable.Range(0, SectionCount).Select(OpenSection)];
        SectionVolume stack =
            SectionPlace.Stack([.. sections.Select(section => section.Place)], stage.Thickness);
        if (stack.Pixels.IsSizeUnknown && stage.Thickness is not null)
            throw InputException.OfSetting("thickness", "the maps have no pixel size to hold it against; give `pixel` too");
        bool isUnsure = sections.Length > 1 && sections.Any(section => section.Place.Thickness != stack.Thickness);
        if (isUnsure && stage.Thickness is null)
        {
            run.Warn(
                "thickness-assumed",
                    $"the maps do not all name one thickness; taking {stack.Thickness} {stack.Pixels.Unit} (see `thickness`)");
        }

        WholeFiles.CheckOutput(run.Output, files.Sources);
        files.Scratch.Unpack(run.Context);
        foreach ((string name, ImageStack image) in _images.Where(map => map.Name != MapName.Mask))
            AngleMaps.Check(image, name, stage.IsInRadians, files);
        SectionGrid.WarnOfOrder([.. _images.Select(map => map.Image.Stored)], files);
        files.Notes.ForEach(run.Note);
        files.Warnings.ForEach(warning => run.Warn(warning.Code, warning.Message));

        var axes = new MapAxes(new OdfGrid(stack, settings.Block), [.. sections.Select(section => section.Maps)]);
        History history = History.OfAll([.. run.Inputs.Select(path => files.Hdf5(path)!.History)]);
        return new OdfInput(OdfSource.Of(axes, settings), settings, history);
    }

    private (SectionPlace, OrientationMaps) OpenSection(int section)
    {
        (SectionPlace place, OrientationMaps maps) = run.Inputs.Count > 0 ? OpenOwn(run.Inputs[section]) : OpenImages(section);
        if (maps.Inclination is null)
            run.Warn("inclination-missing", $"{place.Name} has no inclination; taking all fibers as flat");
        if (ImageOf(MapName.Mask, stage.Masks, section, place.Pixels) is { } mask)
            maps = maps with { Masks = [.. maps.Masks, (mask.ReadBand, float.Epsilon)] };
        if (stage.PixelSize is { } pixel)
            place = place with { Pixels = place.Pixels with { PixelSize = pixel, IsSizeUnknown = false } };
        return (place, maps with { IsSigned = maps.IsSigned && !stage.IsUnsigned && !_isUnsigned });
    }

    private (SectionPlace, OrientationMaps) OpenOwn(string path)
    {
        Hdf5Reader file = files.Hdf5(path) ?? throw new InputException(
            $"{path}: this is neither maps nor a model; name another program's maps with `direction` and `inclination`");
        var maps = new MapsFile(file);

        MapReader ReaderOf(string name)
        {
            Hdf5Array map = maps[name];
            return (rows, values) => map.Read(map.All.Along(0, rows.First, rows.Count), values);
        }

        List<(MapReader, float)> masks = maps.Has(MapName.Mask) ? [(ReaderOf(MapName.Mask), float.Epsilon)] : [];
        if (maps.Has(MapName.TissueMask) && !stage.KeepBackground)
            masks.Add((ReaderOf(MapName.TissueMask), float.Epsilon));
        if (stage.MinRetardation is { } least)
            masks.Add((ReaderOf(MapName.Retardation), (float)least));
        bool isInclined = maps.Has(MapName.Inclination);
        MapReader? inclination = isInclined ? ReaderOf(MapName.Inclination) : null;
        string[] directions = maps.Has(SliMap.Directions[0]) ? [.. SliMap.Directions.Where(maps.Has)] : [MapName.Direction];
        return (SectionPlace.Of(file), new OrientationMaps(ReaderOf(directions[0]), inclination)
        {
            CrossingDirections = Array.ConvertAll(directions[1..], ReaderOf),
            IsSigned = !isInclined || maps[MapName.Inclination].Number("signed") != 0,
            Weight = stage.Weight is { } weight ? ReaderOf(weight) : null,
            Masks = masks,
        });
    }

    private (SectionPlace, OrientationMaps) OpenImages(int section)
    {
        ImageStack direction = ImageOf(MapName.Direction, stage.Directions, section, null)!;
        PixelGrid pixels = SectionGrid.Of([direction], stage.PixelSize, files);
        ImageStack? inclination = ImageOf(MapName.Inclination, stage.Inclinations, section, pixels);
        return (new SectionPlace(direction.Name, pixels, direction.Stored.Facts?.Thickness), new OrientationMaps(
            AngleMaps.InDegrees(direction, stage.IsInRadians),
                inclination is null ? null : AngleMaps.InDegrees(inclination, stage.IsInRadians)));
    }

    private ImageStack? ImageOf(string setting, IReadOnlyList<string> paths, int section, PixelGrid? pixels)
    {
        if (paths.Count == 0)
            return null;
        if (paths.Count != SectionCount && (paths.Count > 1 || setting != MapName.Mask))
            throw InputException.OfSetting(setting, $"given {paths.Count} times for {SectionCount} sections; give one for each");
        var import = new SectionImport
        {
            Maps = new Dictionary<string, string> { [setting] = paths[section % paths.Count] },
            Datasets = setting == MapName.Inclination ? [.. stage.Datasets.TakeLast(1)] : [.. stage.Datasets.Take(1)],
        };
        var source = new SectionSource(import, files);
        ImageStack image = source.Maps[setting];
        _images.Add((setting, image));
        _isUnsigned |= source.IsUnsigned;
        return pixels is { } grid && (image.Rows, image.Columns) != (grid.Rows, grid.Columns)
            ? throw InputException.OfSetting(
                setting, $"{image.Name} has {image.Columns} × {image.Rows} pixels; give {grid.Columns} × {grid.Rows}")
            : image;
    }
}
