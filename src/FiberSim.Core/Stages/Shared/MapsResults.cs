using FiberSim.Core.Analysis;
using FiberSim.Core.Formats.Hdf5;
using FiberSim.Core.Numerics;
using FiberSim.Core.Storage;
using FiberSim.Core.Storage.Maps;
using FiberSim.Core.Uncertainty;

namespace FiberSim.Core.Stages;

/// <summary>The figures that sum up maps, while they are made or from their file.</summary>
internal static class MapsResults
{
    private const int PixelsAtOnce = 1 << 18;

    public static IEnumerable<ResultValue> Of(AnalysisSummary summary)
    {
        double atBound = summary.Count(MapName.TrelAtBound) > 0 ? summary.Sum(MapName.TrelAtBound) : double.NaN;
        return WithValue(
            ResultValue.Of("valid pixels", summary.Count(MapName.Retardation)),
            ResultValue.Of("oriented pixels", summary.Count(MapName.Inclination)),
            ResultValue.Of("mean transmittance", summary.Mean(MapName.Transmittance)),
            ResultValue.Of("mean retardation", summary.Mean(MapName.Retardation)),
            ResultValue.Of("mean absolute inclination", summary.Mean(MapName.Inclination), "°"),
            ResultValue.Of("mean trel", summary.Mean(MapName.Trel)),
            ResultValue.Of("mean chi square", summary.Mean(MapName.ChiSquare)),
            ResultValue.Of("pixels at the trel bound", atBound),
            ResultValue.Of("median angular error", summary.MedianAngularError, "°"),
            ResultValue.Of("mean angular error", summary.Mean(MapName.AngularError), "°"));
    }

    public static IEnumerable<ResultValue> Of(UncertaintySummary summary, IEnumerable<Quantity> quantities) =>
        WithValue(quantities.Select(quantity =>
            ResultValue.Of($"median {quantity.Name} interval", summary.MedianWidth(quantity), quantity.IsAngle ? "°" : "")));

    /// <summary>Streams a file of maps.</summary>
    public static IEnumerable<ResultValue> Of(string path, RunContext context)
    {
        using Hdf5Reader file = Hdf5Reader.Open(path);
        var maps = new MapsFile(file);
        Quantity[] quantities = [.. Quantity.All.Where(quantity => maps.Has(quantity.Width))];
        var analysis = new AnalysisSummary(maps.Names);
        var intervals = new UncertaintySummary(quantities, target: 0);
        int height = Math.Max(1, PixelsAtOnce / maps.Grid.Columns);
        var band = new Band(height, maps.Grid.Columns, imageCount: 0);
        foreach (IndexRange rows in maps.Grid.AllRows.Bands(height))
        {
            context.Cancellation.ThrowIfCancellationRequested();
            band.Rows = rows;
            foreach (string name in analysis.Maps.Concat(quantities.Select(quantity => quantity.Width)))
                maps.ReadBand(name, rows, band.Values(name));
            analysis.Add<PortableLanes>(band, default);
            intervals.Add(band);
        }
        return [.. Of(analysis), .. Of(intervals, quantities)];
    }

    private static IEnumerable<ResultValue> WithValue(params IEnumerable<ResultValue> figures) =>
        figures.Where(figure => figure.Number is not double.NaN);
}
