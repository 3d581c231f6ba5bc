using FiberSim.Core.Analysis;
using FiberSim.Core.Storage.Hdf5;

namespace FiberSim.Core.Storage;

/// <summary>A section, and the files that stay open while it is read.</summary>
internal sealed class SectionFiles : IDisposable
{
    private readonly Hdf5Reader _file;

    public SectionFiles(string path)
    {
        _file = Hdf5Reader.Open(path);
        var measurement = new MeasurementFile(_file);
        long[] shape = [measurement.Layout.Grid.Rows, measurement.Layout.Grid.Columns];
        Section = new Section(path, measurement.Layout.Grid)
        {
            Images = measurement,
            Maps = _file.Arrays().Where(map => map.Name.StartsWith(MapName.Truth, StringComparison.Ordinal) && map.Shape.SequenceEqual(shape))
                .ToDictionary(map => map.Name, map => (MapReader)((rows, values) => map.Read(map.All.Along(0, rows.First, rows.Count), values))),
        };
        History = _file.History;
    }

    public Section Section { get; }

    /// <summary>The stages that made the input.</summary>
    public History History { get; }

    public void Dispose() => _file.Dispose();
}
