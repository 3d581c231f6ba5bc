using System.Diagnostics;
using FiberSim.Core.Fibers;
using FiberSim.Core.Numerics;
using FiberSim.Core.Polarimetry;
using FiberSim.Core.Tissue;

namespace FiberSim.Core.Maxwell;

/// <summary>One rank's share of a simulation: what it will cost, and the run itself.</summary>
internal sealed class MaxwellJob
{
    private const double MostCellsAcross = 1e5, MostCellsOfPlane = 4e7, MostStepsOfPeriod = 1e5;

    private readonly ISample _sample;
    private readonly IRanks _ranks;
    private readonly SlabLayout _slab;
    private readonly RotatingAnalyzer _analyzer;

    /// <summary>Refuses a job that cannot run, before anything large is allocated.</summary>
    public MaxwellJob(ISample sample, MaxwellSettings settings, IRanks? ranks = null)
    {
        (_sample, _ranks) = (sample, ranks ?? SingleRank.Instance);
        Grid = new YeeGrid(
            sample.Box, new MaterialCode(sample.Media, settings.BackgroundIndex * settings.BackgroundIndex), settings);
        (_slab, _analyzer) = (new SlabLayout(Grid, _ranks.Rank, _ranks.Count), new RotatingAnalyzer(Grid));
        MemoryBudget.Require(_slab.Bytes, $"{(_ranks.Count > 1 ? "a slab of the" : "a")} grid of {Grid} cells", Remedy);
        MemoryBudget.Require(
            _analyzer.Bytes, $"a measurement of {Layout.Grid.Columns} × {Layout.Grid.Rows} pixels", "raise `pixel`");
        if ((double)Grid.Width * Grid.Rows > MostCellsOfPlane || Layout.Grid.Count * (Layout.ImageCount + 5.0) > Array.MaxLength)
            throw new InputException($"a grid of {Grid} cells is too wide for its images; narrow `box`, or raise `pixel`");
        RequireTravellingWave();
        Plan = StepPlan.For(Grid);
    }

    public YeeGrid Grid { get; }
    public StepPlan Plan { get; }
    public MeasurementLayout Layout => _analyzer.Layout;

    /// <summary>The memory of this rank. The detector works after the fields are freed.</summary>
    public double Bytes => Math.Max(_slab.Bytes, _analyzer.Bytes);

    /// <summary>After the run: the cell updates a second of all ranks together.</summary>
    public double Speed { get; private set; }

    private static string Remedy => "take a smaller `box`, raise `cell` (both in µm), or spread it over nodes with `mpi`";

    public static ISample SampleOf(FiberModel model, MaxwellSettings settings) =>
        new FiberSample(model, CellsOf(settings.Box ?? FiberSample.BoundsOf(model, settings), settings.CellSize), settings);

    public static ISample SampleOf(IVoxelVolume volume, MaxwellSettings settings) =>
        new VolumeSample(volume, CellsOf(settings.Box ?? volume.Grid.Bounds, settings.CellSize), settings);

    /// <summary>A lower bound of the memory, for use before the fibers of a large sample are read.</summary>
    public static void RequireFieldFits(Box box, double cellSize, int ranks)
    {
        Vec3 size = box.Size / cellSize;
        (double x, double y, double z) = (Math.Round(size.X), Math.Round(size.Y), Math.Round(size.Z));
        MemoryBudget.Require(sizeof(float) * YeeGrid.Components * x * y * z / ranks,
            $"{(ranks > 1 ? "a slab of the" : "the")} field in {x:G7} × {y:G7} × {z:G7} cells", Remedy);
    }

    /// <summary>A guess for a core of today, from the usual number of steps.</summary>
    public double EstimateSeconds(int threads)
    {
        double updatesPerSecond = (WideLanes.IsAccelerated ? 9e8 : 6e8) / (Grid.Settings.Scheme == TimeScheme.Yee ? 1 : 7);
        // A cell beside the box takes about six times as long as one within.
        double cellsOfPlane = 6.0 * Grid.Width * Grid.Rows - 5.0 * Grid.ClearWidth * Grid.Box.Rows;
        return cellsOfPlane * _slab.Stored.Count * Grid.Parts * Plan.Expected / (updatesPerSecond * threads);
    }

    /// <returns>The result on rank 0, and null on the others.</returns>
    public MaxwellResult? Run(RunContext context, ICheckpoints? checkpoints = null)
    {
        // Several ranks stop only between steps, where all of them agree to.
        RunContext preparing = _ranks.Count > 1 ? context with { Cancellation = default } : context;
        var incident = new IncidentWave(Grid, Grid.HasSideAbsorbers, preparing.Cancellation);
        FieldMonitor front = new(Grid, Grid.FrontPlane), back = new(Grid, Grid.BackPlane);
        WaveRun run;
        using (var slab = new FieldSlab(_slab, preparing))
        {
            slab.Fill(_sample, preparing);
            var scene = new Scene(slab, new Clock(Grid, Grid.Settings.Steps), [front, back], incident);
            run = new WaveRun(scene, scene.CreateScheme(), Plan, _ranks, context);
            long start = Stopwatch.GetTimestamp();
            run.Run(checkpoints);
            Speed = Grid.Cells * (run.State.Steps - run.ResumedAt) / Stopwatch.GetElapsedTime(start).TotalSeconds;
        }
        // What remains takes a moment, and is worth more than a checkpoint.
        return _ranks.Rank == 0
            ? Detect(new Detector(Grid, incident, front, back, context with { Cancellation = default }), run)
            : null;
    }

    private static VoxelGrid CellsOf(Box box, double cellSize)
    {
        Vec3 size = box.Size / cellSize;
        double[] counts = [Math.Round(size.X), Math.Round(size.Y), Math.Round(size.Z)];
        string cells = $"{counts[0]:G7} × {counts[1]:G7} × {counts[2]:G7} cells";
        if (!(counts.Min() >= 1))
        {
            throw new InputException(
                $"`box` {box} holds {cells} of {cellSize} µm; lower `cell`, or enlarge the box (both are in µm)");
        }
        if (counts.Max() > MostCellsAcross)
        {
            MemoryBudget.Require(
                sizeof(float) * (YeeGrid.Components + 1) * counts[0] * counts[1] * counts[2], $"a grid of {cells}", Remedy);
            throw new InputException(
                $"`box` {box} holds {cells}, and the most along an edge are {MostCellsAcross}; raise `cell` (in µm)");
        }
        return new VoxelGrid(box.Low, cellSize, (int)counts[0], (int)counts[1], (int)counts[2]);
    }

    private void RequireTravellingWave()
    {
        MaxwellSettings settings = Grid.Settings;
        if (Grid.Index * Grid.Frequency > Math.PI || (double.IsNaN(Grid.DiscreteWave.Z) && settings.CourantShare <= 1))
        {
            throw new InputException(
                $"`cell` {settings.CellSize} leaves {Grid.CellsPerWavelength:G2} cells a wavelength, on which no light " +
                $"travels; give at most {settings.CellSize * Grid.CellsPerWavelength / 10:G2} µm for ten");
        }
        if (Grid.StepsPerPeriod > MostStepsOfPeriod)
        {
            throw new InputException(
                $"a period of the light takes {Grid.StepsPerPeriod:G3} steps, and the most are {MostStepsOfPeriod}; " +
                "raise `cell` (in µm) or `time-step`, or check `wavelength` (in nm)");
        }
    }

    private MaxwellResult Detect(Detector detector, WaveRun run)
    {
        float[] coefficients = _analyzer.CoefficientsOf(detector);
        return new MaxwellResult
        {
            Layout = Layout,
            Images = _analyzer.ImagesOf(coefficients),
            Coefficients = coefficients,
            Field = detector.Field(),
            Scattering = detector.Pattern(),
            Transmitted = detector.Transmitted,
            Reflected = detector.Reflected,
            Steps = run.State.Steps,
            IsSteady = run.IsSteady,
            Residual = run.State.Change,
        };
    }
}
