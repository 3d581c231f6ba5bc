using System.Collections.Concurrent;
using FiberSim.Core.Numerics;
using FiberSim.Core.Tissue;

namespace FiberSim.Core.Polarimetry;

/// <summary>A planned measurement of a grid of voxels. It runs tile by tile and hands out its result in bands of rows.</summary>
internal sealed class Simulation
{
    // The tiles between two meetings of the threads, and a band, stay below these sizes where they can.
    private const double WaveBytes = 48e6, BandBytes = 8e6;

    public Simulation(VoxelGrid grid, SimulationSettings settings)
    {
        (Grid, Settings, Channels) = (grid, settings, new Channels(settings));
        Camera = new Camera(
            new PixelGrid(grid.Rows, grid.Columns, grid.VoxelSize, grid.Low.X, grid.Low.Y), settings.PixelSize, settings.Blur);
        Layout = new MeasurementLayout(Camera.Grid, settings.Views, settings.Rotations) { Gain = settings.NoiseGain };
        Noise = settings.NoiseGain is { } gain ? new CameraNoise(Camera.Grid, gain, settings.Seed) : null;
    }

    public VoxelGrid Grid { get; }
    public SimulationSettings Settings { get; }
    public Channels Channels { get; }
    public Camera Camera { get; }
    public CameraNoise? Noise { get; }
    public MeasurementLayout Layout { get; }

    /// <summary>Whether the kernels run on <see cref="WideLanes"/>.</summary>
    public bool IsWide { get; init; } = WideLanes.IsAccelerated;

    public double BytesOfRow => (double)sizeof(float) * SimulatedBand.ValuesPerPixel(Settings) * Layout.Grid.Columns;

    /// <summary>The voxels that some rows of the picture depend on, through the blur and the tilted rays.</summary>
    public VoxelRange VoxelsFor(IndexRange rows)
    {
        Window rays = Camera.SamplesFor(rows);
        return SliceRun.At(0, Grid.Slices, Settings.Views).VoxelsFor(rays)
            .Union(SliceRun.At(Grid.Slices - 1, Grid.Slices, Settings.Views).VoxelsFor(rays));
    }

    /// <summary>The memory that a run needs beside the tissue, in bytes.</summary>
    public double Memory(IndexRange rows, int threads)
    {
        var tiles = new TileGrid(Camera, rows);
        double wave = Math.Min(TilesInWave(tiles, threads), tiles.Count), workers = Math.Min(threads, tiles.Count);
        double openRows = Math.Min(rows.Count, (Math.Ceiling(wave / tiles.Across) + 1) * RowsOfTile(tiles));
        return workers * RayTile.Bytes(Settings.Views.Count + 2) + wave * BytesOfTile(tiles)
            + openRows * Layout.Grid.Columns * Channels.Count * sizeof(float) + threads * Math.Max(BytesOfRow, BandBytes);
    }

    /// <summary>Refuses a run that cannot fit.</summary>
    public void RequireMemory(IndexRange rows, int threads)
    {
        string what = $"a picture {Layout.Grid.Columns} pixels wide in {Layout.ImageCount} images";
        const string Remedy = "raise `pixel` or `voxel` (in µm), narrow `box`, or take fewer views";
        MemoryBudget.Require(Memory(rows, threads), what, Remedy);
        double largestArray = Math.Max(BytesOfRow, BytesOfTile(new TileGrid(Camera, rows)));
        if (Math.Max(largestArray, RayTile.Bytes(Settings.Views.Count)) > int.MaxValue)
            throw new InputException($"{what} has rows or tiles of more than 2 GB; {Remedy}");
    }

    public ITileTracer CreateTracer(ITissue tissue, LightPath path) => IsWide
        ? new TileTracer<WideLanes>(tissue.OpenReader(), path, Channels)
        : new TileTracer<PortableLanes>(tissue.OpenReader(), path, Channels);

    /// <param name="tissue">The voxels, on <see cref="Grid"/>.</param>
    /// <param name="rows">The rows of the picture to compute.</param>
    /// <param name="write">Takes each band, from several threads and in any order. It must not keep the band.</param>
    /// <param name="context">Threads, progress and cancellation.</param>
    /// <returns>The share of the first view's rays whose retardance passes 90°.</returns>
    public double Run(ITissue tissue, IndexRange rows, Action<SimulatedBand> write, RunContext context)
    {
        RequireMemory(rows, context.Threads);
        var path = new LightPath(tissue, Settings);
        var tiles = new TileGrid(Camera, rows);
        var sums = new PixelRows(rows.First, Layout.Grid.Columns, Channels.Count);
        int bandRows = (int)Math.Clamp(BandBytes / BytesOfRow, 1, (rows.Count + context.Threads - 1) / context.Threads);
        (ConcurrentQueue<ITileTracer> tracers, ConcurrentQueue<SimulatedBand> bands) = (new(), new());
        long traced = 0, overwound = 0;

        TileImage Trace(Window tile)
        {
            ITileTracer tracer = tracers.TryDequeue(out ITileTracer? idle) ? idle : CreateTracer(tissue, path);
            TileImage image = tracer.Trace(tile, new Exposure(Camera, tile, rows), context.Cancellation);
            tracers.Enqueue(tracer);
            context.Report("simulating", (double)Interlocked.Increment(ref traced) / tiles.Count);
            return image;
        }

        void Develop(IndexRange band)
        {
            SimulatedBand values = bands.TryDequeue(out SimulatedBand? idle) ? idle : new SimulatedBand(this, bandRows);
            values.Develop(band, sums);
            write(values);
            bands.Enqueue(values);
        }

        while (traced < tiles.Count)
        {
            long first = traced;
            var wave = new TileImage[Math.Min(TilesInWave(tiles, context.Threads), tiles.Count - first)];
            context.For(wave.Length, index => wave[index] = Trace(tiles[first + index]));
            foreach (TileImage image in wave)
            {
                sums.Add(image);
                overwound += image.OverwoundRays;
            }

            int end = traced < tiles.Count ? Math.Max(sums.First, Camera.Down.PixelsOf(tiles[traced].Rows).First) : rows.End;
            var finished = new IndexRange(sums.First, end);
            int shares = (finished.Count + bandRows - 1) / bandRows;
            context.For(shares, index => Develop(finished.Share(index, shares)));
            sums.Release(finished);
        }
        return (double)overwound / tiles.Rays.Count;
    }

    private double RowsOfTile(TileGrid tiles) => Camera.Down.PixelsOf(tiles[tiles.Count / 2].Rows).Count;

    private double BytesOfTile(TileGrid tiles) =>
        RowsOfTile(tiles) * Camera.Across.PixelsOf(tiles[0].Columns).Count * Channels.Count * sizeof(float);

    private int TilesInWave(TileGrid tiles, int threads) =>
        (int)Math.Clamp(WaveBytes / BytesOfTile(tiles), threads, 64 * threads);
}
