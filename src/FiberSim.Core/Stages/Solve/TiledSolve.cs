using FiberSim.Core.Collisions;
using FiberSim.Core.Collisions.Tiles;
using FiberSim.Core.Files;
using FiberSim.Core.Formats.Hdf5;
using FiberSim.Core.Importing;
using FiberSim.Core.Numerics;
using FiberSim.Core.Storage;
using FiberSim.Core.Storage.Tiles;

namespace FiberSim.Core.Stages;

/// <summary>Solves a model from disk to disk: splits it into tiles, takes passes over them, and joins the fibers again.</summary>
internal sealed class TiledSolve
{
    private const int MostNamedTiles = 5;

    private readonly SolveStage _stage;
    private readonly StageRun _run;
    private readonly ModelSource _source;
    private readonly TileFolder _folder;
    private readonly TilePlan _plan;
    private readonly bool _isSplit;

    private TiledSolve(SolveStage stage, StageRun run, ModelSource source, TileFolder folder, TilePlan plan, bool isSplit) =>
        (_stage, _run, _source, _folder, _plan, _isSplit) = (stage, run, source, folder, plan, isSplit);

    private SolverSettings Settings => _stage.Settings;

    /// <summary>Null if the model is to be solved whole.</summary>
    public static TiledSolve? Open(SolveStage stage, StageRun run, ModelSource source)
    {
        if (!MayTile(stage, source))
            return null;
        string path = StageJob.TilesOf(run.Output);
        SolveStage lasting = stage with { Settings = stage.Settings with { MaxSteps = 0 } };
        var folder = new TileFolder(path, Digest.OfTexts(History.Version, lasting.List().Json.ToJsonString()),
            new Lazy<string>(() => Digest.OfFile(run.Input, run.Context.Cancellation)));
        bool resumes = run.Job.Resumes || run.Job.Pass is not null;
        if (resumes && folder.ReadPlan(checksInput: !(run.Job.Pass > 0)) is { } stored)
            return new TiledSolve(stage, run, source, folder, stored, isSplit: true);
        if (PlanFor(stage, source) is not { } plan)
            return null;
        SettingList.Require(
            !(run.Job.Pass > 0), "tile-pass", $"{path} holds no tiles of this input and these settings; run pass 0 first");
        if (run.Job.Resumes && folder.HasPlan)
        {
            run.Warn(
                "checkpoint-unusable", $"{path}: it belongs to another input, other settings or another version; starting anew");
        }
        if (File.Exists(path))
            throw new InputException($"{path}: the work files need a folder of this name, and this is a file; move it away");
        return new TiledSolve(stage, run, source, folder, plan, isSplit: false);
    }

    /// <summary>Null if the model is to be solved whole.</summary>
    public static TilePlan? PlanFor(SolveStage stage, ModelSource source) =>
        MayTile(stage, source) && new TileSurvey(source.Stream, stage.Settings) is var survey
        && (survey.IsLarge || stage.Settings.Tile > 0)
            ? InputException.Naming(source.Path, survey.Plan)
            : null;

    /// <summary>Two passes lie on the disk at a time. The output is smaller than the one whose place it takes.</summary>
    public static double WorkBytes(TilePlan plan) => 2 * 1.25 * PieceBytes.PointSize * plan.Points;

    /// <summary>One task of a job array.</summary>
    /// <returns>False if there was nothing to do.</returns>
    public bool TakeShare(int pass, (int Index, int Count) part)
    {
        if (pass > 0)
            return new TilePasses(_folder, _plan, Settings, _run).TakeShare(pass, part);
        if (!_isSplit)
            Split();
        return !_isSplit;
    }

    public void Finish()
    {
        SolveStage completed = _stage with { Settings = Settings with { Tile = _plan.Edge } };
        using Hdf5Writer file = Hdf5Writer.Create(_run.Output, FileKind.Fibers, _run.HistoryAfter(_source.History, completed));
        _stage.WarnOfFixedOverlaps(_run, _source);
        if (_isSplit)
            _run.Note($"resuming from {_folder.Path}");
        else
            Split();
        SolverOutcome outcome;
        using (FinishedPass last = TakePasses())
        {
            outcome = last.Pass.OutcomeOf(last.Sum);
            if (outcome != SolverOutcome.Solved)
                _run.GiveUp($"{_run.Output}: {Advice(outcome, last)}");
            file.Set("converged", outcome == SolverOutcome.Solved ? 1L : 0L);
            TiledOutput.Write(file, _source.Stream, last, _plan, Settings, _run.Context).Report(_run, outcome);
            _run.Report("tile", _plan.Edge, "µm");
            _run.Report("passes", last.Pass.Number);
        }
        if (outcome != SolverOutcome.OutOfSteps)
            _folder.Remove();
    }

    private static bool MayTile(SolveStage stage, ModelSource source)
    {
        bool repeats = PeriodicSolver.PeriodOf(source.Stream.Outline, stage.Settings) != default;
        SettingList.Require(!(stage.Settings.Tile > 0 && repeats), "tile", "a cell that repeats is solved whole; leave it out");
        return stage.Settings is { Tile: not 0, PackTo: null } && !repeats;
    }

    private void Split()
    {
        MemoryBudget.Require(_plan.BytesForTile, $"a tile of {_plan.PointsInTile:G3} points",
            "lower `tile`, or raise `segment-length`");
        _folder.Remove();
        using (var probe = new OutputFile(_run.Output))
        {
            InputException.Naming($"{_plan.Points:G3} points with their work files", () => probe.RequireSpace(WorkBytes(_plan)));
        }
        Directory.CreateDirectory(_folder.Path);
        new TileSplitter(_plan, Settings, _run.Context).Split(_source.Stream, _folder);
        _folder.WritePlan(_plan);
    }

    private FinishedPass TakePasses()
    {
        try
        {
            return new TilePasses(_folder, _plan, Settings, _run).TakeAll();
        }
        catch (OperationCanceledException)
        {
            _run.Note($"{_folder.Path} keeps the finished tiles; go on with `resume`");
            throw;
        }
    }

    private string Advice(SolverOutcome outcome, FinishedPass last)
    {
        TileGrid grid = _plan.GridOf(last.Pass.Number);

        string PlaceOf(TileRecord tile) => grid.BoxOf(tile.Tile) is var (low, high)
            ? $"x {ResultValue.Format(low.X)} to {ResultValue.Format(high.X)}, y {ResultValue.Format(low.Y)} to " +
                $"{ResultValue.Format(high.Y)} µm ({tile.Tally.Collisions} collisions)"
            : "";

        TileRecord[] faulty = [.. last.Tiles.Select(tile => tile.Record).Where(tile => tile.Tally.Restless > 0)
            .OrderByDescending(tile => tile.Tally.Collisions)];
        string left = $"{last.Sum.Collisions} collisions, and {last.Sum.Misshapen} points beyond a limit of length or bend, " +
            $"in {faulty.Length} of {last.Tiles.Length} tiles: {string.Join("; ", faulty.Take(MostNamedTiles).Select(PlaceOf))}" +
            (faulty.Length > MostNamedTiles ? "; and others" : "");
        return SolveStage.Advice(outcome, left, last.Sum.Collisions, _source.Stream.Outline)
            + (outcome == SolverOutcome.Stalled ? "; stiff fibers may also need a larger `tile`" : "");
    }
}
