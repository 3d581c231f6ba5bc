using FiberSim.Core.Formats.Hdf5;
using FiberSim.Core.Numerics;
using FiberSim.Core.Storage;

namespace FiberSim.Cli.Tests.Distributions;

/// <summary>Maps of 2 µm pixels from (100, −40) on, in a section of 30 µm.</summary>
internal sealed record SampleMaps(int Rows, int Columns, Func<int, int, AxisAngles> AxisAt)
{
    public bool IsSigned { get; init; } = true;
    public Dictionary<string, Func<int, int, double>> Others { get; init; } = [];

    public void Write(string path)
    {
        using Hdf5Writer file = Hdf5Writer.Create(path, FileKind.Maps, History.Empty);

        Hdf5Slot Add(string name, Func<int, int, double> valueAt) => file.Add(
            name, Enumerable.Range(0, Rows * Columns).Select(i => (float)valueAt(i / Columns, i % Columns)).ToArray(),
                [Rows, Columns], "1");

        file.Set("pixel_size", 2.0);
        file.Set("origin", new[] { 100.0, -40 });
        file.Set("section_thickness", 30.0);
        Add("direction", (row, column) => AxisAt(row, column).Direction);
        Add("inclination", (row, column) => AxisAt(row, column).Inclination).Set("signed", IsSigned ? 1L : 0L);
        foreach ((string name, Func<int, int, double> valueAt) in Others)
            Add(name, valueAt);
        file.Commit();
    }
}
