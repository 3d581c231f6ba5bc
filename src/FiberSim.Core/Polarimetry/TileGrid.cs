using FiberSim.Core.Numerics;
using FiberSim.Core.Tissue;

namespace FiberSim.Core.Polarimetry;

/// <summary>
/// The tiles of rays that some rows of the picture need, from the top left, row after row. Their edges follow from the
/// whole picture alone, so that neither threads nor parts change how a pixel's sum is rounded.
/// </summary>
internal sealed class TileGrid
{
    private readonly int _top, _bottom;

    public TileGrid(Camera camera, IndexRange rows, int mostColumns = RayTile.MostColumns, int mostRows = RayTile.MostRows)
    {
        static int Up(int size, int step) => (size + step - 1) / step;

        Window all = camera.SamplesFor(camera.Grid.AllRows);
        Rays = camera.SamplesFor(rows);
        Across = Up(all.Columns.Count, mostColumns);
        Width = VoxelBlock.GroupWidth * Up(Up(all.Columns.Count, Across), VoxelBlock.GroupWidth);
        Height = Up(all.Rows.Count, Up(all.Rows.Count, mostRows));
        (_top, _bottom) = (Rays.Rows.First - (Rays.Rows.First - all.Rows.First) % Height, all.Rows.End);
        Across = Up(all.Columns.Count, Width);
        Count = (long)Across * Up(Rays.Rows.End - _top, Height);
    }

    public Window Rays { get; }
    public int Width { get; }
    public int Height { get; }
    public int Across { get; }
    public long Count { get; }

    public Window this[long index] => Whole(index) with { Rows = Whole(index).Rows.Intersect(Rays.Rows) };

    /// <summary>A tile with the rays that only other rows of the picture need.</summary>
    public Window Whole(long index) => new(
        Rays.Columns.From(Rays.Columns.First + (int)(index % Across) * Width, Width),
        new IndexRange(_top, _bottom).From(_top + (int)(index / Across) * Height, Height));
}
