using FiberSim.Core.Analysis;
using FiberSim.Core.Formats;
using FiberSim.Core.Formats.FastPli;
using FiberSim.Core.Formats.Hdf5;
using FiberSim.Core.Formats.Images;
using FiberSim.Core.Formats.Nifti;
using FiberSim.Core.Numerics;
using FiberSim.Core.Polarimetry;
using FiberSim.Core.Storage;
using FiberSim.Core.Storage.Maps;
using FiberSim.Core.Storage.Measurements;

namespace FiberSim.Core.Importing;

/// <summary>The stacks and maps in a section's files, and what the files themselves say about them.</summary>
internal sealed class SectionSource
{
    private readonly SectionImport _import;
    private readonly ImageFiles _files;
    private readonly ImageUse _use;

    public SectionSource(SectionImport import, ImageFiles files)
    {
        (_import, _files) = (import, files);
        bool isAlone = import.Inputs.Count == 1 && import.Datasets.Count < 2;
        _use = new ImageUse
        {
            Axes = import.Axes,
            Views = isAlone ? import.NamedViews : 0,
            Channel = import.ChannelIndex ?? (int?)import.Channel,
            Series = import.Series,
            IsOneOfSeveral = import.Inputs.Count > 1,
        };
        if (import.Inputs.Count > 1 && import.Datasets.Count > 1 && import.Datasets.Count != import.Inputs.Count)
        {
            throw new InputException(
                $"`dataset`: given {import.Datasets.Count} times for {import.Inputs.Count} files; give one, or one each");
        }
        foreach ((int index, string path) in import.Inputs.Index())
            AddInput(path, import.Inputs.Count > 1 && import.Datasets.Count > 1 ? [import.Datasets[index]] : import.Datasets);

        // Without stacks, `dataset` and `axes` speak of the ready-made maps.
        var datasets = new Queue<string>(import.Inputs.Count == 0 ? import.Datasets : []);
        foreach ((string map, string path) in import.MapFiles)
        {
            bool isDescribed = import.Inputs.Count == 0 && (MapName.Signals.Contains(map) || map == MapName.Inclination);
            string? dataset = isDescribed && datasets.Count > 0
                ? (import.Datasets.Count == 1 ? datasets.Peek() : datasets.Dequeue())
                : null;
            ImageStack stack = Maps[map] = OpenMap(path, map, dataset, isDescribed);
            if (stack.Count != 1)
                throw new InputException($"{stack.Name}: it has {stack.Count} images, but the {map} is one; save that one alone");
        }
    }

    public List<ImageStack> Stacks { get; } = [];
    public Dictionary<string, ImageStack> Maps { get; } = [];

    /// <summary>The input, if it is one of FiberSim's own files.</summary>
    public Hdf5Reader? Own { get; private set; }

    /// <summary>The pixels of <see cref="Own"/>.</summary>
    public PixelGrid? OwnGrid { get; private set; }

    /// <summary>Whether the inclination among the maps has no sign.</summary>
    public bool IsUnsigned { get; private set; }

    /// <summary>The views as far as the files name them.</summary>
    public List<View> Views { get; } = [];

    public IReadOnlyList<double>? Rotations { get; private set; }
    public double? Gain { get; private set; }

    /// <summary>A flat field or dark images. Only an array of the measurement's own shape takes the user's axes.</summary>
    public ImageStack OpenCalibration(string path, string name, bool isOneOfSeveral)
    {
        ImageUse use =
            _use with { Purpose = ImagePurpose.Calibration, Views = _import.NamedViews, IsOneOfSeveral = isOneOfSeveral };
        ImageUse Fitting(long[] shape) =>
            _use.Axes?.Count is { } count && (count == shape.Length || count == shape.Count(size => size > 1)) ? use
                : use with { Axes = null };

        if (_files.Hdf5(path) is not { } file)
        {
            StoredArray stored = _files.Open(path, use);
            return new ImageStack(stored, Fitting(stored.Shape));
        }
        Hdf5Array dataset = Hdf5Images.Find(file, file.Kind == FileKind.Measurement ? "images" : name, canChoose: false);
        return Open(file, dataset, Fitting(dataset.Shape));
    }

    private ImageStack OpenMap(string path, string map, string? name, bool isDescribed)
    {
        ImageUse use = isDescribed
            ? _use with { Purpose = ImagePurpose.Picture, Dataset = name }
            : new ImageUse(map == MapName.Mask ? ImagePurpose.Mask : ImagePurpose.Picture) { Channel = _use.Channel };
        if (_files.Hdf5(path) is { } file)
        {
            bool isPlanar = _import.Maps.ContainsKey(MapName.Retardation) || _import.Maps.ContainsKey(MapName.Transmittance);
            Hdf5Array dataset = name is not null ? file.Array(name)
                : new FastPliImages(file).Map(map, isPlanar) ?? Hdf5Images.Find(file, map, isDescribed);
            IsUnsigned |= map == MapName.Inclination && dataset.Number("signed") == 0;
            return Open(file, dataset, use);
        }
        // A volume beside one that is read as stored is read so too.
        bool followsAxes = !isDescribed && _use.Axes is not null && NiftiWriter.IsNifti(path)
            && Stacks is [{ Stored.IsListedInReverse: true }, ..];
        if (followsAxes)
            use = use with { Axes = [.. _use.Axes!.Where(axis => axis is ImageAxis.Column or ImageAxis.Row or ImageAxis.RowUp)] };
        StoredArray stored = _files.Open(path, use);
        Dictionary<string, ImageStack> exported = ExportedMaps.In(stored);
        IsUnsigned |= map == MapName.Inclination && stored.Facts is { IsUnsigned: true };
        if (isDescribed && exported.Keys.ToArray() is [var held] && !held.Contains(map, StringComparison.Ordinal))
            _files.Warnings.Add(new("another-map", $"{path} holds the {held}, and is read as the {map}; check the names"));
        if (exported.Count > 1 && !exported.ContainsKey(map))
            throw new InputException($"{path}: it has no map '{map}'; it has {string.Join(", ", exported.Keys)}");
        return exported.GetValueOrDefault(map) ?? new ImageStack(stored, use);
    }

    private void AddImages(string path, string? dataset)
    {
        StoredArray stored = _files.Open(path, _use with { Dataset = dataset });
        if (stored.Facts is { Blocks.Count: > 0 })
            throw new InputException($"{path}: this is an odf, and holds no images; 'fibersim convert' reads it back");
        if (ExportedMaps.In(stored) is { Count: > 0 } maps)
        {
            foreach ((string name, ImageStack map) in maps.Where(map => IsWanted(map.Key)))
                Maps[name] = map;
            IsUnsigned |= stored.Facts!.IsUnsigned;
            return;
        }
        var stack = new ImageStack(stored, _use);
        Stacks.Add(stack);
        if (stored.Facts is { } facts && (facts.Views.Count, facts.Rotations.Count) == (stack.Views, stack.Rotations))
        {
            Views.AddRange(facts.Views);
            (Rotations, Gain) = (facts.Rotations, facts.Gain);
        }
        else if (stored.Labels is { } labels && (labels.Contains('S') || stack.Views > 1))
        {
            _files.Note(
                $"{path}: taking its shape {stored.ShapeText} as {stack.Views} × {stack.Rotations} images (views, rotations)");
        }
    }

    private bool IsWanted(string map) => (_import.KeepsAllMaps && Stacks.Count == 0)
        || (MapName.Signals.Contains(map) ? Stacks.Count == 0 : MapName.IsTruth(map) || map == MapName.Mask);

    private void AddInput(string path, IReadOnlyList<string> datasets)
    {
        if (_files.Hdf5(path) is not { } file)
        {
            foreach (string? dataset in ImageFiles.HasDatasets(path) ? datasets.DefaultIfEmpty() : [null])
                AddImages(path, dataset);
        }
        else if (file.Kind is not null && datasets.Count == 0)
        {
            AddOwn(file);
        }
        else
        {
            var fastPli = new FastPliImages(file);
            Hdf5Array[] found = datasets.Count > 0 ? [.. datasets.Select(file.Array)]
                : fastPli.Stacks is [_, ..] simulated ? simulated : [Hdf5Images.Find(file, null)];
            Stacks.AddRange(found.Select(dataset => Open(file, dataset, _use)));
            _files.Notes.Add($"{path}: reading {string.Join(", ", found.Select(dataset => dataset.Name))} " +
                $"as {Stacks[^1].Count} × {Stacks[^1].Rows} × {Stacks[^1].Columns} (images, rows, columns)");
            Views.AddRange(found.Select(FastPliImages.ViewOf).OfType<View>());
            (Rotations, Gain) = (fastPli.Rotations, fastPli.Gain);
        }
    }

    private void AddOwn(Hdf5Reader file)
    {
        if (_import.Inputs.Count > 1)
        {
            throw new InputException(
                $"{file.Path}: a file of the kind '{file.Kind}' holds a whole section; give it alone, or 'merge' parts");
        }
        Own = file;
        PixelGrid grid;
        if (file.Kind == FileKind.Maps)
        {
            grid = new MapsFile(file).Grid;
            // A turned direction may wrap, which would need the inclination's sign to follow.
            if (_import.KeepsAllMaps && (_import.DirectionOffset != 0 || _import.IsClockwise || _import.IsInRadians))
            {
                throw new InputException(
                    $"{file.Path}: its angles are final; give the instrument's corrections to 'fibersim analyze'");
            }
        }
        else
        {
            MeasurementLayout layout = new MeasurementFile(file).Layout;
            Stacks.Add(Open(file, file.Array("images"), new ImageUse()));
            Views.AddRange(layout.Views);
            (grid, Rotations, Gain) = (layout.Grid, layout.Rotations, layout.Gain);
        }
        (OwnGrid, IsUnsigned) = (grid, file.Find(MapName.Inclination)?.Number("signed") == 0);
        foreach (Hdf5Array map in file.Arrays().Where(map => map.Shape.SequenceEqual([grid.Rows, grid.Columns])))
        {
            if (IsWanted(map.Name))
                Maps[map.Name] = Open(file, map, new ImageUse());
        }
    }

    private ImageStack Open(Hdf5Reader file, Hdf5Array dataset, ImageUse use)
    {
        _files.Sources.UnionWith(dataset.Files);
        return Hdf5Images.Open(file, dataset, use, _files.Scratch);
    }
}
