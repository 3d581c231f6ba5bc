using FiberSim.Cli.Frame;
using FiberSim.Cli.Options;
using FiberSim.Cli.Settings;
using FiberSim.Core;
using FiberSim.Core.Analysis;
using FiberSim.Core.Formats.Hdf5;
using FiberSim.Core.Importing;
using FiberSim.Core.Numerics;
using FiberSim.Core.Orientation;
using FiberSim.Core.Storage;
using FiberSim.Core.Storage.Maps;

namespace FiberSim.Cli.Distributions;

/// <summary>
/// The maps of one or more sections as the input of <c>odf</c>: FiberSim's own files, or other programs' images.
/// </summary>
internal sealed class MapsInput(Invocation call, ImageFiles files)
{
    private static readonly Setting<string> Weight =
        Define.Text("weight", "MAP", "a map, such as retardation, that weighs each pixel") with { Otherwise = "all count alike" };

    private static readonly Setting<double> MinRetardation =
        Define.Number("min-retardation", "R", "leave out pixels whose retardation is lower", new Interval(0, 1));

    private static readonly Setting<string> Mask = Image(MapName.Mask, "an image that is 0 where pixels are left out");
    private static readonly Setting<string> Direction = Image(MapName.Direction, "another program's direction map, in degrees");
    private static readonly Setting<string> Inclination =
        Image(MapName.Inclination, "another program's inclination map, in degrees");

    private static readonly Setting<bool> Unsigned =
        Define.Switch("unsigned", "the inclination has no sign, although its file does not say so");

    public static IReadOnlyList<Setting> Settings { get; } = [Weight, MinRetardation, Mask, Direction, Inclination, Unsigned];

    private SettingValues Values => call.Values;
    private int SectionCount => call.Inputs.Count + Values.All(Direction).Count;

    public static OdfInput Open(Invocation call, ImageFiles files) => new MapsInput(call, files).Open();

    private static Setting<string> Image(string name, string help) =>
        Define.InputFile(name, $"{help}; repeat it for each section") with { IsRepeated = true };

    private OdfInput Open()
    {
        if (SectionCount == 0)
            throw new InputException("odf has nothing to read; name maps or a model, or give --direction and --inclination");
        OdfInput.RequireUnset(Values, ModelInput.Settings, "the input is maps");
        if (call.Inputs.Count > 0)
            OdfInput.RequireUnset(Values, [Direction, Inclination], $"{call.Input} has the angles");
        else
            OdfInput.RequireUnset(Values, [Weight, MinRetardation], "there is no file of maps");
        OdfSettings settings = OdfOptions.From(Values);

        (SectionPlace Place, OrientationMaps Maps)[] sections = [.. Enumerable.Range(0, SectionCount).Select(OpenSection)];
        SectionVolume stack =
            SectionPlace.Stack([.. sections.Select(section => section.Place)], Values.Optional(OdfInput.Thickness));
        bool isUnsure = sections.Length > 1 && sections.Any(section => section.Place.Thickness != stack.Thickness);
        if (isUnsure && !Values.Has(OdfInput.Thickness))
            call.Log.Warning("the maps do not all name one thickness; taking {Thickness} µm (see --thickness)", stack.Thickness);
        files.Scratch.Unpack(call.Context);

        var axes = new MapAxes(new OdfGrid(stack, settings.Block), [.. sections.Select(section => section.Maps)]);
        History history = call.Inputs.Count > 0 ? files.Hdf5(call.Input)!.History : History.Empty;
        return new OdfInput(OdfSource.Of(axes, settings), settings, history);
    }

    private (SectionPlace, OrientationMaps) OpenSection(int section)
    {
        (SectionPlace place, OrientationMaps maps) = call.Inputs.Count > 0 ? OpenOwn(call.Inputs[section]) : OpenImages(section);
        if (maps.Inclination is null)
            call.Log.Warning("{File} has no inclination; taking all fibers as flat", place.Name);
        if (ImageOf(Mask, section, place.Pixels) is { } mask)
            maps = maps with { Masks = [.. maps.Masks, (mask.ReadBand, float.Epsilon)] };
        if (Values.Optional(OdfInput.Pixel) is { } pixel)
            place = place with { Pixels = place.Pixels with { PixelSize = pixel } };
        return (place, maps with { IsSigned = maps.IsSigned && !Values.Get(Unsigned) });
    }

    private (SectionPlace, OrientationMaps) OpenOwn(string path)
    {
        Hdf5Reader file = files.Hdf5(path) ?? throw new InputException(
            $"{path}: this is neither maps nor a model; name another program's maps with --direction and --inclination");
        var maps = new MapsFile(file);

        MapReader ReaderOf(string name)
        {
            Hdf5Array map = maps[name];
            return (rows, values) => map.Read(map.All.Along(0, rows.First, rows.Count), values);
        }

        List<(MapReader, float)> masks = maps.Has(MapName.Mask) ? [(ReaderOf(MapName.Mask), float.Epsilon)] : [];
        if (Values.Optional(MinRetardation) is { } least)
            masks.Add((ReaderOf(MapName.Retardation), (float)least));
        bool isInclined = maps.Has(MapName.Inclination);
        MapReader? inclination = isInclined ? ReaderOf(MapName.Inclination) : null;
        return (SectionPlace.Of(file), new OrientationMaps(ReaderOf(MapName.Direction), inclination)
        {
            IsSigned = !isInclined || maps[MapName.Inclination].Number("signed") != 0,
            Weight = Values.Optional(Weight) is { } weight ? ReaderOf(weight) : null,
            Masks = masks,
        });
    }

    private (SectionPlace, OrientationMaps) OpenImages(int section)
    {
        ImageStack direction = ImageOf(Direction, section, null)!;
        if (!(direction.Stored.PixelSize > 0) && !Values.Has(OdfInput.Pixel))
            call.Log.Warning("{File} has no pixel size; taking 1 µm (see --pixel)", direction.Name);
        var pixels =
            new PixelGrid(direction.Rows, direction.Columns, direction.Stored.PixelSize is > 0 and double size ? size : 1);
        ImageStack? inclination = ImageOf(Inclination, section, pixels);
        return (new SectionPlace(direction.Name, pixels),
            new OrientationMaps(direction.ReadBand, inclination is null ? null : inclination.ReadBand));
    }

    private ImageStack? ImageOf(Setting<string> setting, int section, PixelGrid? pixels)
    {
        IReadOnlyList<string> paths = Values.All(setting);
        if (paths.Count == 0)
            return null;
        if (paths.Count != SectionCount && (paths.Count > 1 || setting != Mask))
            throw Values.Invalid(setting, $"given {paths.Count} times for {SectionCount} sections; give one for each");
        var import = new SectionImport([]) { Maps = [(setting.Name, paths[section % paths.Count])] };
        ImageStack image = new SectionSource(import, files).Maps[setting.Name];
        return pixels is { } grid && (image.Rows, image.Columns) != (grid.Rows, grid.Columns)
            ? throw Values.Invalid(
                setting, $"{image.Name} has {image.Columns} × {image.Rows} pixels; give {grid.Columns} × {grid.Rows}")
            : image;
    }
}
