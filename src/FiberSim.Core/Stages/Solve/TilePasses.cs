using FiberSim.Core.Collisions;
using FiberSim.Core.Collisions.Tiles;
using FiberSim.Core.Numerics;
using FiberSim.Core.Storage.Tiles;

namespace FiberSim.Core.Stages;

/// <summary>Takes passes over the tiles in a folder of work files: all of them here, or one task's share of one.</summary>
internal sealed class TilePasses(TileFolder folder, TilePlan plan, SolverSettings settings, StageRun run)
{
    private const long MostGarbage = 48 << 20;

    private readonly Stack<Worker> _idle = [];
    private long _collectedAt;

    /// <summary>Each holds a tile.</summary>
    public static int WorkersFor(TilePlan plan, RunContext context) =>
        (int)Math.Clamp(0.75 * MemoryBudget.Granted / plan.BytesForTile, 1, context.Threads);

    /// <summary>Goes on from the latest pass that is finished, and gives the last.</summary>
    public FinishedPass TakeAll()
    {
        while (true)
        {
            FinishedPass latest = OpenLatest();
            if (latest.Pass.Next(latest.Sum, settings.MaxSteps) is not { } next)
            {
                folder.RemovePassesBefore(latest.Pass.Number);
                _idle.Clear();
                GC.Collect();
                return latest;
            }
            using (latest)
                Take(latest, next, (0, 1));
        }
    }

    /// <returns>False if that was done before, or if the run needs no such pass.</returns>
    public bool TakeShare(int number, (int Index, int Count) part)
    {
        using FinishedPass latest = OpenLatest();
        if (number <= latest.Pass.Number || File.Exists(folder.PathOf(number, part))
            || latest.Pass.Next(latest.Sum, settings.MaxSteps) is not { } next)
        {
            return false;
        }
        SettingList.Require(number == next.Number, "tile-pass", $"{folder.Path} lacks a part of pass {next.Number}; run that first");
        Take(latest, next, part);
        return true;
    }

    private FinishedPass OpenLatest() =>
        folder.OpenLatest() ?? throw new InputException($"{folder.Path}: its work files are missing; remove it, and solve again");

    private void Take(FinishedPass before, TilePass pass, (int Index, int Count) part)
    {
        folder.RemovePassesBefore(before.Pass.Number);
        using var obstacles = new FinishedPass([folder.ObstaclesPath]);
        using var file = new TileFileWriter(folder.PathOf(pass.Number, part));

        // Under a higher limit of steps, the killed run may have moved these tiles instead of checking them.
        if (pass.Kind == PassKind.Check)
            file.Clear();
        HashSet<TileId> finished = [.. file.Records.Select(record => record.Tile)];
        (TileId Tile, List<StoredTile> Sources)[] tiles = [.. before.Feed(plan.GridOf(pass.Number), plan.Halo)
            .Where((task, index) => index % part.Count == part.Index && !finished.Contains(task.Tile))];
        if (finished.Count > 0)
            run.Note($"pass {pass.Number}: {finished.Count} of {finished.Count + tiles.Length} tiles were finished before");
        int done = 0;

        // What splitting left behind goes back to the system before the tiles take their memory.
        if (_idle.Count == 0 && plan.BytesForTile > MostGarbage)
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        (run.Context with { Threads = WorkersFor(plan, run.Context) }).For(tiles.Length, index =>
        {
            Worker worker = Borrow();
            (TileId tile, List<StoredTile> sources) = tiles[index];
            TileContents contents = worker.Solver.Tile;
            contents.Begin(plan.GridOf(pass.Number), tile);
            foreach (StoredTile source in sources.Concat(obstacles.Tiles.Where(other => contents.Sees(other.Record.Bounds))))
            {
                source.File.Read(source.Record, worker.Bytes);
                worker.Bytes.OfferTo(contents);
            }
            TileTally tally = worker.Solver.Take(pass, run.Context.Cancellation);
            file.Add(tile, worker.Bytes.Take(contents.List), tally, worker.Bytes);
            Return(worker);
            Report(before, pass, finished.Count + Interlocked.Increment(ref done), finished.Count + tiles.Length, part.Count > 1);
        });
        file.Finish(pass);
    }

    private Worker Borrow()
    {
        lock (_idle)
            return _idle.TryPop(out Worker? idle) ? idle : new Worker(TileSolver.Create(plan, settings), new PieceBytes());
    }

    /// <summary>Left to itself, the collector lets outgrown buffers pile up until they are as large as all that is in use.</summary>
    private void Return(Worker worker)
    {
        lock (_idle)
        {
            _idle.Push(worker);
            if (GC.GetTotalAllocatedBytes() - _collectedAt < MostGarbage * WorkersFor(plan, run.Context))
                return;
            _collectedAt = GC.GetTotalAllocatedBytes();
            GC.Collect();
        }
    }

    /// <summary>The share of the whole is a guess from the usual course of a run, in which the first passes cost most.</summary>
    private void Report(FinishedPass before, TilePass pass, int done, int tiles, bool isShare)
    {
        double ShareAfter(int passes) => passes <= 3 ? 0.22 * passes : 1 - 0.34 * Math.Pow(0.55, passes - 3);

        double share = (double)done / tiles;
        string detail = $"pass {pass.Number}, tile {done} of {tiles}"
            + (before.Sum.Collisions > 0 ? $", {before.Sum.Collisions} collisions before it" : "");
        run.Context.Report(
            "solving", isShare ? share : double.Lerp(ShareAfter(pass.Number - 1), ShareAfter(pass.Number), share), detail);
    }

    private sealed record Worker(TileSolver Solver, PieceBytes Bytes);
}
