using FiberSim.Core.Analysis;
using FiberSim.Core.Numerics;
using FiberSim.Core.Scattering;
using FiberSim.Core.Storage.Maps;

namespace FiberSim.Core.Stages;

/// <summary>The figures that sum up the maps of scattered light, while they are made or from their file.</summary>
internal static class SliResults
{
    private const int PixelsAtOnce = 1 << 18;

    public static IEnumerable<ResultValue> Of(SliSummary summary)
    {
        long[] pixels = summary.WithDirections;
        ResultValue[] figures =
        [
            ResultValue.Of("valid pixels", summary.ValidPixels),
            ResultValue.Of("tissue pixels", pixels.Sum()),
            ResultValue.Of("pixels with one direction", pixels[1]),
            ResultValue.Of("pixels with two directions", pixels[2]),
            ResultValue.Of("pixels with three directions", pixels[3]),
            ResultValue.Of("median crossing angle", summary.MedianCrossingAngle, "°"),
            ResultValue.Of("median peak prominence", summary.Median(SliMap.PeakProminence)),
            ResultValue.Of("median peak width", summary.Median(SliMap.PeakWidth), "°"),
            .. (summary.Arrangements ?? [])
                .Select((count, kind) => ResultValue.Of($"{FiberArrangement.Names[kind]} pixels", count)),
            ResultValue.Of("median angular error", summary.Median(MapName.AngularError), "°"),
            ResultValue.Of("share of directions found", summary.DirectionsFound.Value),
            ResultValue.Of("share of crossings found", summary.CrossingsFound.Value),
            ResultValue.Of("share of false crossings", summary.FalseCrossings.Value),
        ];
        return figures.Where(figure => figure.Number is not double.NaN);
    }

    /// <summary>Streams a file of maps. Another program's may lack some.</summary>
    public static IEnumerable<ResultValue> Of(MapsFile maps, RunContext context)
    {
        var summary = new SliSummary(maps.Names);
        int height = Math.Max(1, PixelsAtOnce / maps.Grid.Columns);
        var band = new Band(height, maps.Grid.Columns, imageCount: 0);
        Array.Fill(band[MapName.TissueMask], 1);
        foreach (string name in SliMap.Directions)
            Array.Fill(band[name], float.NaN);
        foreach (IndexRange rows in maps.Grid.AllRows.Bands(height))
        {
            context.Cancellation.ThrowIfCancellationRequested();
            band.Rows = rows;
            foreach (string name in maps.Names)
                maps.ReadBand(name, rows, band.Values(name));
            summary.Add(band, default);
        }
        return Of(summary);
    }
}
