using System.Collections.Concurrent;
using FiberSim.Core.Numerics;
using FiberSim.Core.Tissue;

namespace FiberSim.Core.Polarimetry;

/// <summary>A planned measurement of a grid of voxels. It runs tile by tile and hands out its result in bands of rows.</summary>
internal sealed class Simulation
{
    // The tiles between two meetings of the threads, and a band, stay below these sizes where they can.
    private const double WaveBytes = 48e6, BandBytes = 8e6;

    public Simulation(VoxelGrid grid, SimulationSettings settings, bool addsNoise = true)
    {
        (Grid, Settings, Channels) = (grid, settings, new Channels(settings));
        Camera = new Camera(
            new PixelGrid(grid.Rows, grid.Columns, grid.VoxelSize, grid.Low.X, grid.Low.Y), settings.PixelSize, settings.Blur);
        Layout = new MeasurementLayout(Camera.Grid, settings.Views, settings.Rotations)
        {
            Gain = settings.NoiseGain,
            Modality = settings.ScattersLight ? Modality.Sli : Modality.Pli,
        };
        Noise = addsNoise && settings.NoiseGain is { } gain ? new CameraNoise(Camera.Grid, gain, settings.Seed) : null;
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

    public double BytesOfBand => Math.Max(BytesOfRow, BandBytes);

    private int Beams => Settings.Views.Count * Settings.BeamsPerView;

    /// <summary>The voxels that some rows of the picture depend on, through the blur and the tilted rays.</summary>
    public VoxelRange VoxelsFor(IndexRange rows)
    {
        (Window rays, Beam[] beams) = (Camera.SamplesFor(rows), Lamp.BeamsOf(Settings.Views, Settings));
        return SliceRun.At(0, Grid.Slices, beams).VoxelsFor(rays)
            .Union(SliceRun.At(Grid.Slices - 1, Grid.Slices, beams).VoxelsFor(rays));
    }

    /// <summary>The memory that a run needs beside the tissue, in bytes.</summary>
    public double Memory(IndexRange rows, int threads)
    {
        var tiles = new TileGrid(Camera, rows);
        double wave = Math.Min(TilesInWave(tiles, threads), tiles.Count), workers = Math.Min(threads, tiles.Count);
        double openRows = Math.Min(rows.Count, (Math.Ceiling(wave / tiles.Across) + 1) * RowsOfTile(tiles));
        return workers * RayTile.Bytes(Beams + 2) + wave * BytesOfTile(tiles)
            + openRows * Layout.Grid.Columns * Channels.Count * sizeof(float) + threads * BytesOfBand;
    }

    /// <summary>Refuses a run that cannot fit.</summary>
    public void RequireMemory(IndexRange rows, int threads)
    {
        string what = $"a picture {Layout.Grid.Columns} pixels wide in {Layout.ImageCount} images";
        const string Remedy = "raise `pixel` or `voxel` (in µm), narrow `box`, or take fewer views";
        MemoryBudget.Require(Memory(rows, threads), what, Remedy);
        double largestArray = Math.Max(BytesOfRow, BytesOfTile(new TileGrid(Camera, rows)));
        if (Math.Max(largestArray, RayTile.Bytes(Beams)) > int.MaxValue)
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
        ConcurrentQueue<ITileTracer> tracers = new();
        long traced = 0, overwound = 0;

        TileImage Trace(long index)
        {
            ITileTracer tracer = tracers.TryDequeue(out ITileTracer? idle) ? idle : CreateTracer(tissue, path);
            TileImage image = tracer.Trace(tiles[index], new Exposure(Camera, tiles[index], rows), context.Cancellation);
            tracers.Enqueue(tracer);
            Interlocked.Add(ref overwound, image.OverwoundRays);
            context.Report("simulating", (double)Interlocked.Increment(ref traced) / tiles.Count);
            return image;
        }

        Record(tiles, rows, TilesInWave(tiles, context.Threads), Trace, write, context);
        return (double)overwound / Math.Max(1, Camera.OwnSamplesOf(rows).Count);
    }

    /// <summary>Sums the tiles' images in their order, and writes each band of rows as soon as no tile can add to it.</summary>
    /// <param name="tiles">Those of the rows.</param>
    /// <param name="rows">The rows of the picture to compute.</param>
    /// <param name="atOnce">The tiles between two meetings of the threads.</param>
    /// <param name="expose">Gives the image of the tile with this index.</param>
    /// <param name="write">Takes each band.</param>
    /// <param name="context">Threads and cancellation.</param>
    public void Record(TileGrid tiles, IndexRange rows, int atOnce, Func<long, TileImage> expose,
        Action<SimulatedBand> write, RunContext context)
    {
        var sums = new PixelRows(rows.First, Layout.Grid.Columns, Channels.Count);
        int bandRows = (int)Math.Clamp(BandBytes / BytesOfRow, 1, (rows.Count + context.Threads - 1) / context.Threads);
        ConcurrentQueue<SimulatedBand> bands = new();

        void Develop(IndexRange band)
        {
            SimulatedBand values = bands.TryDequeue(out SimulatedBand? idle) ? idle : new SimulatedBand(this, bandRows);
            values.Develop(band, sums);
            write(values);
            bands.Enqueue(values);
        }

        for (long first = 0; first < tiles.Count; first += atOnce)
        {
            var wave = new TileImage[Math.Min(atOnce, tiles.Count - first)];
            context.For(wave.Length, index => wave[index] = expose(first + index));
            Array.ForEach(wave, sums.Add);

            long next = first + atOnce;
            int end = next < tiles.Count ? Math.Max(sums.First, Camera.Down.PixelsOf(tiles[next].Rows).First) : rows.End;
            var finished = new IndexRange(sums.First, end);
            int shares = (finished.Count + bandRows - 1) / bandRows;
            context.For(shares, index => Develop(finished.Share(index, shares)));
            sums.Release(finished);
        }
    }

    private double RowsOfTile(TileGrid tiles) => Camera.Down.PixelsOf(tiles[tiles.Count / 2].Rows).Count;

    private double BytesOfTile(TileGrid tiles) =>
        RowsOfTile(tiles) * Camera.Across.PixelsOf(tiles[0].Columns).Count * Channels.Count * sizeof(float);

    private int TilesInWave(TileGrid tiles, int threads) =>
        (int)Math.Clamp(WaveBytes / BytesOfTile(tiles), threads, 64 * threads);
}
