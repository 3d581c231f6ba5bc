using FiberSim.Core.Collisions.Tiles;

namespace FiberSim.Core.Storage.Tiles;

/// <summary>A tile in the file that holds it.</summary>
internal sealed record StoredTile(TileFile File, TileRecord Record);

/// <summary>The open files of a pass, which together hold each point of the model once.</summary>
internal sealed class FinishedPass : IDisposable
{
    private readonly List<TileFile> _files = [];

    public FinishedPass(IEnumerable<string> paths)
    {
        try
        {
            foreach (string path in paths)
                _files.Add(new TileFile(path));
        }
        catch
        {
            Dispose();
            throw;
        }
        Tiles = [.. _files.SelectMany(file => file.Records.Select(record => new StoredTile(file, record)))
            .Where(tile => tile.Record.Bytes > 0).OrderBy(tile => (tile.Record.Tile.Row, tile.Record.Tile.Column))];
        Sum = Tiles.Aggregate(default(TileTally), (sum, tile) => sum + tile.Record.Tally);
    }

    /// <summary>Tasks with different limits of steps may disagree on it. It is a check only if all of them checked.</summary>
    public TilePass Pass => (_files.Find(file => file.Pass.Kind != PassKind.Check) ?? _files[0]).Pass;

    /// <summary>Those with any points, row by row.</summary>
    public StoredTile[] Tiles { get; }

    public TileTally Sum { get; }

    /// <summary>
    /// The tiles of another grid that may own points, row by row, each with the tiles of this pass that it sees.
    /// </summary>
    public (TileId Tile, List<StoredTile> Sources)[] Feed(TileGrid grid, double halo)
    {
        Dictionary<TileId, List<StoredTile>> sources =
            Tiles.SelectMany(tile => grid.TilesIn(tile.Record.Bounds)).Distinct()
                .ToDictionary(id => id, _ => new List<StoredTile>());
        foreach (StoredTile tile in Tiles)
        {
            foreach (TileId id in grid.TilesIn(tile.Record.Bounds.Grown(halo)))
                sources.GetValueOrDefault(id)?.Add(tile);
        }
        return [.. sources.OrderBy(pair => (pair.Key.Row, pair.Key.Column)).Select(pair => (pair.Key, pair.Value))];
    }

    public void Dispose() => _files.ForEach(file => file.Dispose());
}
