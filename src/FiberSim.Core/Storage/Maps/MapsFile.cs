using FiberSim.Core.Analysis;
using FiberSim.Core.Formats.Hdf5;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Storage.Maps;

/// <summary>The kind <c>maps</c>: datasets [row, column] on one grid.</summary>
internal sealed class MapsFile
{
    private readonly Hdf5Reader _file;
    private readonly Dictionary<string, Hdf5Array> _maps;

    public MapsFile(Hdf5Reader file)
    {
        _file = file.RequireKind(FileKind.Maps);
        Hdf5Array[] flat = [.. file.Arrays().Where(array => array.Shape.Length == 2)];
        Hdf5Array leading = flat.FirstOrDefault(map => MapName.Signals.Contains(map.Name)) ?? flat.FirstOrDefault()
            ?? throw new InputException($"{file.Path}: it holds no map [row, column]; make it again with 'fibersim analyze'");
        Grid = PictureWriter.GridOf(file, leading, 0);
        _maps = flat.Where(map => map.Shape.SequenceEqual(leading.Shape)).ToDictionary(map => map.Name);
    }

    public PixelGrid Grid { get; }
    public IReadOnlyCollection<string> Names => _maps.Keys;

    public Hdf5Array this[string name] => _maps.GetValueOrDefault(name) ?? throw new InputException(
        $"{_file.Path}: it has no map '{name}' of {Grid.Rows} × {Grid.Columns} pixels; it has {string.Join(", ", Names)}");

    public bool Has(string name) => _maps.ContainsKey(name);

    public void ReadBand(string name, IndexRange rows, Span<float> values) =>
        this[name].Read(this[name].All.Along(0, rows.First, rows.Count), values);
}
