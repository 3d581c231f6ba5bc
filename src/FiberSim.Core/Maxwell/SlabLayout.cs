using FiberSim.Core.Numerics;

namespace FiberSim.Core.Maxwell;

/// <summary>
/// The planes of one rank: its own, and a halo of each neighbour's. A halo is as deep as a block has steps, so that one
/// exchange serves a whole block.
/// </summary>
internal sealed class SlabLayout
{
    private const int LongestBlock = 16;

    public SlabLayout(YeeGrid grid, int rank, int ranks)
    {
        if (grid.Planes < 2 * ranks)
        {
            throw new InputException(
                $"{ranks} ranks are too many for a grid of {grid.Planes} planes; start at most {grid.Planes / 2}");
        }
        (Grid, Ranks, Own) = (grid, ranks, new IndexRange(FirstPlaneOf(grid, rank, ranks), FirstPlaneOf(grid, rank + 1, ranks)));
        HaloDepth = ranks == 1 ? LongestBlock : Math.Clamp(grid.Planes / ranks / 6, 1, LongestBlock);
        Stored = new IndexRange(Own.First - HaloDepth, Own.End + HaloDepth).Intersect(new IndexRange(0, grid.Planes));
        // The plane before the box holds the Ez on its front face.
        WithMaterial = Stored.Intersect(new IndexRange(grid.FirstBoxPlane - 1, grid.BackPlane));
    }

    public YeeGrid Grid { get; }
    public int Ranks { get; }
    public IndexRange Own { get; }
    public IndexRange Stored { get; }
    public IndexRange WithMaterial { get; }

    /// <summary>The planes of a halo, and so the most steps of a block.</summary>
    public int HaloDepth { get; }

    /// <summary>The memory of the fields, the absorbers, the materials and the monitors.</summary>
    public double Bytes
    {
        get
        {
            int inEnds = Stored.Intersect(new IndexRange(0, Grid.EndDepth)).Count
                + Stored.Intersect(new IndexRange(Grid.Planes - Grid.EndDepth - 1, Grid.Planes)).Count;
            double fields = (double)inEnds * FloatsOf(0) + (double)(Stored.Count - inEnds) * FloatsOf(Grid.BackPlane);
            double others = (double)Grid.Rows * Grid.Pitch * (WithMaterial.Count + 2 * FieldMonitor.FloatsPerCell);
            return sizeof(float) * (fields + others);
        }
    }

    public int OwnerOf(int plane) => (int)(((plane + 1L) * Ranks - 1) / Grid.Planes);

    /// <summary>A plane's fields, and behind them what its absorbers remember.</summary>
    public long FloatsOf(int plane) => (long)Grid.Rows * Grid.RowStride + new AbsorberLayout(Grid, plane).Floats;

    private static int FirstPlaneOf(YeeGrid grid, int rank, int ranks) => (int)((long)grid.Planes * rank / ranks);
}
