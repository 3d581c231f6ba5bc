using FiberSim.Core.Analysis;
using FiberSim.Core.Formats.Hdf5;
using FiberSim.Core.Numerics;
using FiberSim.Core.Scattering;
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
        [
            ResultValue.Of("valid pixels", summary.ValidPixels),
            ResultValue.Of("tissue pixels", summary.IsMasked ? summary.Count(MapName.TissueMask) : double.NaN),
            ResultValue.Of("oriented pixels", summary.Count(MapName.Inclination)),
            ResultValue.Of("mean transmittance", summary.Mean(MapName.Transmittance)),
            ResultValue.Of("mean retardation", summary.Mean(MapName.Retardation)),
            ResultValue.Of("mean absolute inclination", summary.Mean(MapName.Inclination), "°"),
            .. MeanAxes(summary),
            ResultValue.Of("mean trel", summary.Mean(MapName.Trel)),
            ResultValue.Of("mean chi square", summary.Mean(MapName.ChiSquare)),
            ResultValue.Of("pixels at the trel bound", atBound),
            ResultValue.Of("median angular error", summary.MedianAngularError, "°"),
            ResultValue.Of("mean angular error", summary.Mean(MapName.AngularError), "°"),
        ]);
    }

    public static IEnumerable<ResultValue> Of(UncertaintySummary summary, IEnumerable<Quantity> quantities) =>
        WithValue(quantities.Select(quantity =>
            ResultValue.Of($"median {quantity.Name} interval", summary.MedianWidth(quantity), quantity.IsAngle ? "°" : "")));

    /// <summary>Streams a file of maps.</summary>
    public static IEnumerable<ResultValue> Of(string path, RunContext context)
    {
        using Hdf5Reader file = Hdf5Reader.Open(path);
        var maps = new MapsFile(file);
        if (maps.Has(SliMap.PeakCount))
            return [.. SliResults.Of(maps, context)];
        Quantity[] quantities = [.. Quantity.All.Where(quantity => maps.Has(quantity.Width))];
        var analysis = new AnalysisSummary(
            maps.Names, isSigned: maps.Has(MapName.Inclination) && maps[MapName.Inclination].Number("signed") != 0);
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
            intervals.Add(band, analysis.IsMasked);
        }
        return [.. Of(analysis), .. Of(intervals, quantities)];
    }

    /// <summary>
    /// An axis at 0° is also one at 180° with the opposite inclination. So that no sign flips by chance, a mean direction
    /// starts a little below 0°, or else lies within 90° of the true one, if that is a number.
    /// </summary>
    public static (double Direction, double Inclination) Turned(double direction, double inclination, double truth = double.NaN)
    {
        const double Middle = 85.5;
        double turns = Math.Round((direction - (double.IsNaN(truth) ? Middle : truth)) / 180);
        return (direction - 180 * turns, (turns == 0 ? inclination : -inclination) + 0.0);
    }

    private static IEnumerable<ResultValue> MeanAxes(AnalysisSummary summary)
    {
        ResultValue[] truth = MeanAxis("true ", summary.TrueAxes, double.NaN);
        return [.. MeanAxis("", summary.Axes, truth.FirstOrDefault()?.Number ?? double.NaN), .. truth];
    }

    private static ResultValue[] MeanAxis(string prefix, AxisTally? axes, double near)
    {
        if (axes?.Mean is not { } mean)
            return [];
        (double direction, double inclination) = Turned(mean.Direction, axes.IsSigned ? mean.Inclination : double.NaN, near);
        return
        [
            ResultValue.Of($"{prefix}mean direction", direction, "°"),
            ResultValue.Of($"{prefix}mean inclination", inclination, "°"),
            ResultValue.Of($"{prefix}angular spread", axes.IsSigned ? mean.Dispersion : double.NaN, "°"),
        ];
    }

    private static IEnumerable<ResultValue> WithValue(params IEnumerable<ResultValue> figures) =>
        figures.Where(figure => figure.Number is not double.NaN);
}
