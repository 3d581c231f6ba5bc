using System.Diagnostics;
using FiberSim.Core.Fibers;
using FiberSim.Core.Numerics;
using FiberSim.Core.Polarimetry;
using FiberSim.Core.Tissue;

namespace FiberSim.Core.Waves;

/// <summary>A planned measurement by waves. It gives its tiles to the camera of a <see cref="Simulation"/>.</summary>
internal sealed class WaveSimulation
{
    /// <summary>
    /// The beams that cross a tile together share its voxels. Their fields stay below this size where they can.
    /// </summary>
    private const double BatchBytes = 64e6;

    /// <summary>More threads would find too few strips in one tile.</summary>
    private const int ThreadsInTile = 8;

    private readonly Simulation _recording;

    public WaveSimulation(Simulation recording, WaveSettings wave)
    {
        (_recording, Wave, Beams) = (recording, wave, Lamp.BeamsOf(wave.IncidencesFor(recording.Settings), recording.Settings));
        Tiling = new WaveTiling(recording, wave, Beams);
    }

    public SimulationSettings Settings => _recording.Settings;
    public WaveSettings Wave { get; }
    public WaveTiling Tiling { get; }

    /// <summary>Those of each view in turn, or of each azimuth of scattered light imaging.</summary>
    public Beam[] Beams { get; }

    /// <summary>The bytes of one component, which is kept for the travelling orders in y.</summary>
    private double ComponentBytes => 2 * sizeof(float) * (Tiling.Across.Length + LineTransform.Lines)
        * (Tiling.Down.Length * Math.Min(1, 2.2 * Wave.BackgroundIndex / WavelengthInVoxels) + LineTransform.Lines);

    private double WavelengthInVoxels => Settings.Wavelength / 1000 / _recording.Grid.VoxelSize;

    private double BeamBytes =>
        ComponentBytes * Settings.Instrument switch { Instrument.Sli => 1, Instrument.Microscope => 4, _ => 2 };
    private int BeamsInBatch => (int)Math.Clamp(BatchBytes / BeamBytes, 1, Beams.Length);

    private double CanvasBytes => sizeof(float) * (double)_recording.Channels.Count
        * Math.Min(_recording.Layout.Grid.Columns, PixelsIn(Tiling.Core.Columns))
        * Math.Min(_recording.Layout.Grid.Rows, PixelsIn(Tiling.Core.Rows));

    /// <summary>Images a speck, so that the kernels are compiled by the time a real section has been read.</summary>
    public static void WarmUp(SimulationSettings like)
    {
        var model = new FiberModel([new Bundle([[new(default, 0.2), new(Vec3.UnitX, 0.2)]])]);
        var settings =
            new SimulationSettings { Calculus = Calculus.Wave, Instrument = like.Instrument, Views = [default], Rotations = [0] };
        var recording = new Simulation(new VoxelGrid(default, 0.125, 32, 8, 1), settings with { WithTruth = like.WithTruth });
        var simulation = new WaveSimulation(recording, new WaveSettings { Sides = WaveSides.Periodic });
        var path = new WavePath(
            simulation, new FiberTissue(model, recording.Grid, new LabelTable(model, settings.Tissue, sharesLabels: true)));
        simulation.Run(path, new WaveFindings(path, simulation.Beams[0]), recording.Layout.Grid.AllRows, _ => { },
            new RunContext { Threads = 1 });
    }

    /// <summary>The memory that a run needs beside the tissue, in bytes.</summary>
    public double Memory(IndexRange rows, int threads, bool isVolume)
    {
        TileGrid tiles = Tiling.TilesFor(rows);
        int pictures = WaveImaging.PicturesOf(Settings), atOnce = TilesAtOnce(tiles, threads);
        double tile = BeamsInBatch * BeamBytes + Math.Max(2, pictures) * ComponentBytes + 2 * CanvasBytes
            + sizeof(float) * (pictures + (Wave.WithField ? 4.0 : 0)) * Tiling.Core.Count
            + (isVolume ? VolumeMatter.Bytes(Tiling.At(tiles, 0).Tile) : 0);
        double line = Math.Max(Tiling.Across.Length, Tiling.Down.Length);
        double workspace = sizeof(float) * line * (Workspace.MostComponents * LineTransform.Element + IMatter.RowStride);
        return atOnce * tile + (tiles.Across + atOnce - 1) * CanvasBytes + threads * (workspace + _recording.BytesOfBand);
    }

    /// <summary>Refuses a run that cannot fit.</summary>
    public void RequireMemory(IndexRange rows, int threads, bool isVolume)
    {
        string what = $"a tile of {Tiling.Across.Length} × {Tiling.Down.Length} voxels in {_recording.Layout.ImageCount} images";
        string remedy =
            Tiling.IsPeriodic ? "narrow `box`, raise `pixel`, or give `sides` open" : "lower `tile`, or raise `pixel`";
        MemoryBudget.Require(Memory(rows, threads, isVolume), what, remedy);
        if (Math.Max(CanvasBytes, _recording.BytesOfRow) > int.MaxValue)
            throw new InputException($"{what} has pictures of more than 2 GB; {remedy}");
    }

    /// <param name="path">The section and the instrument.</param>
    /// <param name="findings">Takes what the first view's light does.</param>
    /// <param name="rows">The rows of the picture to compute.</param>
    /// <param name="write">Takes each band, from several threads and in any order. It must not keep the band.</param>
    /// <param name="context">Threads, progress and cancellation.</param>
    public void Run(WavePath path, WaveFindings findings, IndexRange rows, Action<SimulatedBand> write, RunContext context)
    {
        TileGrid tiles = Tiling.TilesFor(rows);
        int atOnce = TilesAtOnce(tiles, context.Threads);
        RunContext inTile = context with { Threads = context.Threads / atOnce };
        (long crossed, double all) = (0, (double)tiles.Count * Beams.Length * path.Grid.Slices);

        TileImage Light(long index)
        {
            (Window tile, Window core) = Tiling.At(tiles, index);
            var canvas = new Canvas(_recording, core, rows, Tiling.IsPeriodic);
            Illuminate(path, findings, tile, core, canvas, inTile,
                slices => context.Report("simulating", Interlocked.Add(ref crossed, slices) / all));
            var truth = new IndexRange(_recording.Channels.FirstOfTruth, _recording.Channels.Count);
            if (truth.Count > 0)
                TruthSurvey.Paint(path.Tissue, core, canvas, truth, _recording.IsWide, inTile);
            return canvas.Image;
        }

        _recording.Record(tiles, rows, atOnce, Light, write, context);
    }

    /// <summary>Foretells the time of a run in seconds, from a few slices of its middle tile on the machine at hand.</summary>
    public double EstimateSeconds(WavePath path, IndexRange rows, RunContext context)
    {
        const int SlicesOfDetector = 12;
        TileGrid tiles = Tiling.TilesFor(rows);
        int atOnce = TilesAtOnce(tiles, context.Threads), middle = path.Grid.Slices / 2;
        RunContext inTile = context with { Threads = context.Threads / atOnce };
        IPropagation propagation = PropagationFor(inTile);
        IMatter matter = path.MatterIn(Tiling.At(tiles, tiles.Count / 2).Tile, _recording.IsWide, inTile.Threads);
        BeamLight[] lights = [.. Beams[..BeamsInBatch].Select(beam => new BeamLight(beam, path))];
        try
        {
            // One slice first, so that compiling the kernels is not counted.
            propagation.Cross(matter, IndexRange.OfCount(middle, 1), lights, Tiling.Core.Rows, _ => { });
            IndexRange some =
                path.Grid.All.Slices.From(middle, (int)Math.Clamp(4e7 / Tiling.Area / lights.Length, 2, matter.Depth));
            var clock = Stopwatch.StartNew();
            propagation.Cross(matter, some, lights, Tiling.Core.Rows, _ => { });
            return clock.Elapsed.TotalSeconds / some.Count / lights.Length
                * Beams.Length * (path.Grid.Slices + SlicesOfDetector) * Math.Ceiling((double)tiles.Count / atOnce);
        }
        finally
        {
            Array.ForEach(lights, light => light.Dispose());
        }
    }

    private static int TilesAtOnce(TileGrid tiles, int threads) => (int)Math.Clamp(threads / ThreadsInTile, 1, tiles.Count);

    private double PixelsIn(IndexRange samples) =>
        samples.Count * _recording.Grid.VoxelSize / _recording.Layout.Grid.PixelSize +
            (Settings.PixelSize is null ? 0 : 2 + 8 * Settings.Blur);

    private IPropagation PropagationFor(RunContext context) => _recording.IsWide
        ? new Propagation<WideLanes>(Tiling.Across, Tiling.Down, context)
        : new Propagation<PortableLanes>(Tiling.Across, Tiling.Down, context);

    private void Illuminate(
        WavePath path, WaveFindings findings, Window tile, Window core, Canvas canvas, RunContext context, Action<int> advance)
    {
        IPropagation propagation = PropagationFor(context);
        IMatter matter = path.MatterIn(tile, _recording.IsWide, context.Threads);
        var imaging = new WaveImaging(path, propagation, core.Within(tile), context);
        var inBox = new Window(core.Columns.Intersect(path.Grid.All.Columns), core.Rows.Intersect(path.Grid.All.Rows));
        Window own = inBox.Count > 0 ? inBox.Within(tile) : default;
        Exposure[] exposures = canvas.ExposuresOf(core);
        foreach (IndexRange batch in new IndexRange(0, Beams.Length).Bands(BeamsInBatch))
        {
            BeamLight[] lights = Array.ConvertAll(Beams[batch.First..batch.End], beam => new BeamLight(beam, path));
            try
            {
                propagation.Cross(matter, path.Grid.All.Slices, lights, own.Rows, slices => advance(slices * lights.Length));
                for (int beam = batch.First; beam < batch.End; beam++)
                {
                    (BeamLight light, int view) = (lights[beam - batch.First], beam / Settings.BeamsPerView);
                    if (view == 0 && own.Count > 0)
                        findings.AddPower(light, propagation, own);
                    propagation.Split(light.Field);
                    if (view == 0)
                        findings.AddWaves(light);
                    if (view == 0 && own.Count > 0)
                        findings.WriteField?.Invoke(inBox, ExitField.Of(light, propagation, path.Grid, tile, own));
                    imaging.Form(light);
                    for (int picture = 0; picture < imaging.Pictures.Length; picture++)
                    {
                        canvas.Add(exposures, imaging.Pictures[picture], core.Columns.Count,
                            view * imaging.Pictures.Length + picture);
                    }
                }
            }
            finally
            {
                Array.ForEach(lights, light => light.Dispose());
            }
        }
    }
}
