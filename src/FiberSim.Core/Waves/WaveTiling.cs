using FiberSim.Core.Numerics;
using FiberSim.Core.Polarimetry;
using FiberSim.Core.Tissue;

namespace FiberSim.Core.Waves;

/// <summary>
/// The tiles of the wave calculus. Each is computed as if it repeated, and gives the picture only its core. Light that leaves
/// on one side returns on the other, in place of the like that the next tile would send, so no edge diffracts the lamp's light
/// and no power is missing. A periodic box is one tile without a margin.
/// </summary>
internal sealed class WaveTiling
{
    /// <summary>The sideways drift of scattered light that a margin covers, for each unit of thickness.</summary>
    private const double Drift = 0.5;

    /// <summary>The rings of the objective's blur that it covers, in units of λ / aperture.</summary>
    private const double Rings = 3;

    private const int LeastCore = 512, MarginsInCore = 4, LongestSide = 1 << 15;

    private readonly Camera _camera;
    private readonly VoxelGrid _grid;
    private readonly int _mostCore;

    public WaveTiling(Simulation simulation, WaveSettings wave, IEnumerable<Beam> beams)
    {
        (_camera, _grid, IsPeriodic) = (simulation.Camera, simulation.Grid, wave.Sides == WaveSides.Periodic);
        double aperture = Math.Min(wave.ApertureFor(simulation.Settings), 1), cos = beams.Min(beam => beam.Ray.Z);
        double tan = Math.Sqrt(Math.Max(0, 1 - cos * cos)) / cos, wavelength = simulation.Settings.Wavelength / 1000;
        double margin =
            _grid.Thickness * (Drift + tan / 2) + Math.Abs(wave.Focus) * (aperture + tan) + Rings * wavelength / aperture;
        double Voxels(double length) => Math.Min(Math.Ceiling(length / _grid.VoxelSize), VoxelGrid.WidestSide);

        Margin = IsPeriodic ? 0 : (int)Voxels(margin);
        _mostCore =
            IsPeriodic ? 1 << 30 : wave.TileSize is { } size ? (int)Voxels(size) : Math.Max(LeastCore, MarginsInCore * Margin);
        TileGrid all = TilesFor(_camera.Grid.AllRows);
        (int columns, int rows) = IsPeriodic ? (_grid.Columns, _grid.Rows) : (all.Width + 2 * Margin, all.Height + 2 * Margin);
        if (Math.Max(columns, rows) > LongestSide)
        {
            throw new InputException(
                $"a tile of waves would have {columns} × {rows} voxels, and the most are {LongestSide} across; " +
                (IsPeriodic ? "narrow `box`, or give `sides` open" : "lower `tile` or `focus`, raise `aperture`, or thin `box`"));
        }
        LineTransform TransformOf(int length) => new(IsPeriodic ? length : LineTransform.FastLength(length, LineTransform.Lines));
        (Across, Down, Count) = (TransformOf(columns), TransformOf(rows), all.Count);
        Core = IsPeriodic ? new Window(_grid.All.Columns, _grid.All.Rows) : new Window(
            IndexRange.OfCount((Across.Length - all.Width) / 2, all.Width),
            IndexRange.OfCount((Down.Length - all.Height) / 2, all.Height));
    }

    public bool IsPeriodic { get; }

    /// <summary>The least voxels around a core.</summary>
    public int Margin { get; }

    /// <summary>The tiles of the whole picture.</summary>
    public long Count { get; }

    public LineTransform Across { get; }
    public LineTransform Down { get; }
    public double Area => (double)Across.Length * Down.Length;

    /// <summary>A whole core, counted from its tile's corner.</summary>
    public Window Core { get; }

    public TileGrid TilesFor(IndexRange rows) => new(_camera, rows, _mostCore, _mostCore);

    /// <summary>The voxels of a tile, and those of its core.</summary>
    public (Window Tile, Window Core) At(TileGrid tiles, long index)
    {
        Window core = IsPeriodic ? Core : tiles.Whole(index);
        return (new Window(IndexRange.OfCount(core.Columns.First - Core.Columns.First, Across.Length),
            IndexRange.OfCount(core.Rows.First - Core.Rows.First, Down.Length)), core);
    }

    /// <summary>The voxels that some rows of the picture depend on. A surface reaches half a voxel beyond itself.</summary>
    public VoxelRange VoxelsFor(IndexRange rows)
    {
        TileGrid tiles = TilesFor(rows);
        (Window first, Window last) = (At(tiles, 0).Tile, At(tiles, tiles.Count - 1).Tile);
        return new VoxelRange(first.Columns.Union(last.Columns), first.Rows.Union(last.Rows), _grid.All.Slices).Grown(1);
    }
}
