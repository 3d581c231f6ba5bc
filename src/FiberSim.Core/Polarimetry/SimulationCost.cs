using System.Diagnostics;
using FiberSim.Core.Numerics;
using FiberSim.Core.Tissue;

namespace FiberSim.Core.Polarimetry;

/// <summary>Foretells a simulation's time from a few of its own tiles, on the machine at hand.</summary>
internal static class SimulationCost
{
    private const int MostSamples = 8;
    private const double MostSeconds = 1;

    /// <summary>In seconds, without reading the model and writing the file.</summary>
    public static double Estimate(Simulation simulation, ITissue tissue, IndexRange rows, RunContext context)
    {
        simulation.RequireMemory(rows, 1);
        var tiles = new TileGrid(simulation.Camera, rows);
        ITileTracer tracer = simulation.CreateTracer(tissue, new LightPath(tissue, simulation.Settings));
        void Trace(Window tile) => tracer.Trace(tile, new Exposure(simulation.Camera, tile, rows), context.Cancellation);

        // A sliver first, so that compiling the kernels is not counted.
        Window middle = tiles[tiles.Count / 2];
        Trace(middle with { Rows = middle.Rows.From(middle.Rows.First, 1) });
        var clock = Stopwatch.StartNew();
        double rays = 0;
        for (int sample = 0; sample < Math.Min(MostSamples, tiles.Count) && clock.Elapsed.TotalSeconds < MostSeconds; sample++)
        {
            // Steps of the golden ratio spread any number of samples evenly.
            Window tile = tiles[(long)((0.5 + sample * 0.618034) % 1 * tiles.Count)];
            Trace(tile);
            rays += tile.Count;
        }
        double tracing = clock.Elapsed.TotalSeconds * tiles.Rays.Count / rays / Math.Min(context.Threads, tiles.Count);
        return tracing + SecondsForRow(simulation, rows) * rows.Count / context.Threads;
    }

    /// <summary>Forming the images and their noise. The row's sums are those of an evenly lit section.</summary>
    private static double SecondsForRow(Simulation simulation, IndexRange rows)
    {
        int columns = simulation.Layout.Grid.Columns;
        float[] lit = new float[simulation.Channels.Count * columns];
        Array.Fill(lit, 0.5f);
        var sums = new PixelRows(rows.First, columns, simulation.Channels.Count);
        sums.Add(new TileImage(new Window(new IndexRange(0, columns), new IndexRange(rows.First, rows.First + 1)), lit, 0));
        var band = new SimulatedBand(simulation, 1);
        band.Develop(IndexRange.OfCount(rows.First, 1), sums);
        var clock = Stopwatch.StartNew();
        band.Develop(IndexRange.OfCount(rows.First, 1), sums);
        return clock.Elapsed.TotalSeconds;
    }
}
