using FiberSim.Core.Numerics;
using FiberSim.Core.Tissue;

namespace FiberSim.Core.Polarimetry;

/// <summary>
/// The tiles of rays that some rows of the picture need, from the top left, row after row. Their edges follow from the
/// whole picture alone, so that neither threads nor parts change how a pixel's sum is rounded.
/// </summary>
internal sealed class TileGrid
{
    private readonly int _top, _width, _height;

    public TileGrid(Camera camera, IndexRange rows)
    {
        static int Up(int size, int step) => (size + step - 1) / step;

        Window all = camera.SamplesFor(camera.Grid.AllRows);
        Rays = camera.SamplesFor(rows);
        Across = Up(all.Columns.Count, RayTile.MostColumns);
        _width = VoxelBlock.GroupWidth * Up(Up(all.Columns.Count, Across), VoxelBlock.GroupWidth);
        _height = Up(all.Rows.Count, Up(all.Rows.Count, RayTile.MostRows));
        _top = Rays.Rows.First - (Rays.Rows.First - all.Rows.First) % _height;
        Across = Up(all.Columns.Count, _width);
        Count = (long)Across * Up(Rays.Rows.End - _top, _height);
    }

    public Window Rays { get; }
    public int Across { get; }
    public long Count { get; }

    public Window this[long index] => new(
        Rays.Columns.From(Rays.Columns.First + (int)(index % Across) * _width, _width),
        Rays.Rows.From(_top + (int)(index / Across) * _height, _height).Intersect(Rays.Rows));
}
