using FiberSim.Core.Analysis;
using FiberSim.Core.Formats;
using FiberSim.Core.Formats.FastPli;
using FiberSim.Core.Formats.Hdf5;
using FiberSim.Core.Formats.Images;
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

    public SectionSource(SectionImport import, ImageFiles files)
    {
        (_import, _files) = (import, files);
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
            bool isDescribed = import.Inputs.Count == 0 && MapName.Signals.Contains(map);
            string? dataset = isDescribed && datasets.Count > 0
                ? (import.Datasets.Count == 1 ? datasets.Peek() : datasets.Dequeue())
                : null;
            ImageStack stack = Maps[map] = OpenAlone(path, map, dataset, isDescribed ? import.Axes : null);
            if (stack.Count != 1)
                throw new InputException($"{stack.Name}: it has {stack.Count} images, but the {map} is one; save that one alone");
        }
    }

    public List<ImageStack> Stacks { get; } = [];
    public Dictionary<string, ImageStack> Maps { get; } = [];

    /// <summary>The input, if it is one of FiberSim's own files.</summary>
    public Hdf5Reader? Own { get; private set; }

    /// <summary>The views as far as the files name them.</summary>
    public List<View> Views { get; } = [];

    public IReadOnlyList<double>? Rotations { get; private set; }
    public double? Gain { get; private set; }

    /// <summary>A flat field or dark images. Only an array of the measurement's own shape takes the user's axes.</summary>
    public ImageStack OpenCalibration(string path, string name)
    {
        if (_files.Hdf5(path) is not { } file)
        {
            StoredArray stored = _files.Open(path);
            return new ImageStack(stored, stored.Shape.Count(size => size > 1) == _import.Axes?.Count ? _import.Axes : null);
        }
        Hdf5Array dataset = Hdf5Images.Find(file, file.Kind == FileKind.Measurement ? "images" : name);
        return Open(file, dataset, dataset.Shape.Length == _import.Axes?.Count ? _import.Axes : null);
    }

    private ImageStack OpenAlone(string path, string map, string? dataset, IReadOnlyList<ImageAxis>? axes) =>
        _files.Hdf5(path) is { } file
        ? Open(file, dataset is null ? Hdf5Images.Find(file, map) : file.Array(dataset), axes)
        : new ImageStack(_files.Open(path), axes);

    private void AddInput(string path, IReadOnlyList<string> datasets)
    {
        if (_files.Hdf5(path) is not { } file)
        {
            Stacks.Add(new ImageStack(_files.Open(path), _import.Axes));
            if (_import.Angles is null && Directory.Exists(path) && ImageFolder.FirstOutOfStep(path) is { } odd)
            {
                _files.Warnings.Add(new("image-out-of-step",
                    $"{odd}: its number is out of step; if a file is missing or the angles are uneven, give `angles`"));
            }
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
            Stacks.AddRange(found.Select(dataset => Open(file, dataset, _import.Axes)));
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
            Stacks.Add(Open(file, file.Array("images"), null));
            Views.AddRange(layout.Views);
            (grid, Rotations, Gain) = (layout.Grid, layout.Rotations, layout.Gain);
        }
        foreach (Hdf5Array map in file.Arrays().Where(map => map.Shape.SequenceEqual([grid.Rows, grid.Columns])))
        {
            bool isNeeded = MapName.Signals.Contains(map.Name)
                ? Stacks.Count == 0
                : MapName.IsTruth(map.Name) || map.Name == MapName.Mask;
            if (isNeeded || (_import.KeepsAllMaps && Stacks.Count == 0))
                Maps[map.Name] = Open(file, map, null);
        }
    }

    private ImageStack Open(Hdf5Reader file, Hdf5Array dataset, IReadOnlyList<ImageAxis>? axes)
    {
        ImageAxis[]? known = file.Kind == FileKind.Measurement && dataset.Name == "images"
            ? [ImageAxis.View, ImageAxis.Rotation, ImageAxis.Row, ImageAxis.Column]
            : FastPliImages.AxesOf(dataset);
        double? pixelSize = new FastPliImages(file).PixelSizeOf(dataset) ?? Resolution.Tidy(file.Number("pixel_size") ?? 0);
        return Hdf5Images.Open(dataset, known, axes, pixelSize, _files.Scratch);
    }
}
