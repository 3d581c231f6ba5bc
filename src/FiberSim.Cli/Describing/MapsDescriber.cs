using FiberSim.Cli.Frame;
using FiberSim.Cli.Settings;
using FiberSim.Core;
using FiberSim.Core.Analysis;
using FiberSim.Core.Formats.Hdf5;
using FiberSim.Core.Numerics;
using FiberSim.Core.Storage;
using FiberSim.Core.Storage.Maps;
using FiberSim.Core.Uncertainty;

namespace FiberSim.Cli.Describing;

/// <summary>The figures that sum up maps, while they are made or from their file.</summary>
internal sealed class MapsDescriber : IDescriber
{
    private const int PixelsAtOnce = 1 << 18;

    public IReadOnlyList<Setting> Settings => [];

    public static IEnumerable<Figure> FiguresOf(AnalysisSummary summary)
    {
        double atBound = summary.Count(MapName.TrelAtBound) > 0 ? summary.Sum(MapName.TrelAtBound) : double.NaN;
        return WithValue(
            Figure.Of("valid pixels", summary.Count(MapName.Retardation), ""),
            Figure.Of("oriented pixels", summary.Count(MapName.Inclination), ""),
            Figure.Of("mean transmittance", summary.Mean(MapName.Transmittance), ""),
            Figure.Of("mean retardation", summary.Mean(MapName.Retardation), ""),
            Figure.Of("mean absolute inclination", summary.Mean(MapName.Inclination), "°"),
            Figure.Of("mean trel", summary.Mean(MapName.Trel), ""),
            Figure.Of("mean chi square", summary.Mean(MapName.ChiSquare), ""),
            Figure.Of("pixels at the trel bound", atBound, ""),
            Figure.Of("median angular error", summary.MedianAngularError, "°"),
            Figure.Of("mean angular error", summary.Mean(MapName.AngularError), "°"));
    }

    public static IEnumerable<Figure> FiguresOf(UncertaintySummary summary, IEnumerable<Quantity> quantities) =>
        WithValue(quantities.Select(quantity =>
            Figure.Of($"median {quantity.Name} interval", summary.MedianWidth(quantity), quantity.IsAngle ? "°" : "")));

    /// <summary>Streams a file of maps.</summary>
    public static IEnumerable<Figure> FiguresOf(string path, RunContext context)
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
        return [.. FiguresOf(analysis), .. FiguresOf(intervals, quantities)];
    }

    public bool Accepts(ProbedFile file) => file.Kind == FileKind.Maps;

    public IEnumerable<Figure> Describe(Invocation call) => FiguresOf(call.Input, call.Context);

    private static IEnumerable<Figure> WithValue(params IEnumerable<Figure> figures) =>
        figures.Where(figure => figure.Number is not double.NaN);
}
