using FiberSim.Core.Numerics;

namespace FiberSim.Core.Collisions.Tiles;

/// <summary>A tile's place in its <see cref="TileGrid"/>.</summary>
internal readonly record struct TileId(int Column, int Row);

/// <summary>Squares in x and y, which reach through all z. Each point lies in exactly one.</summary>
internal readonly record struct TileGrid(double LowX, double LowY, double Edge)
{
    public TileId TileOf(Vec3 position) =>
        new((int)Math.Floor((position.X - LowX) / Edge), (int)Math.Floor((position.Y - LowY) / Edge));

    public Box BoxOf(TileId tile) => new(
        new Vec3(LowX + tile.Column * Edge, LowY + tile.Row * Edge, double.NegativeInfinity),
        new Vec3(LowX + (tile.Column + 1) * Edge, LowY + (tile.Row + 1) * Edge, double.PositiveInfinity));

    /// <summary>The tiles that a box reaches, row by row.</summary>
    public IEnumerable<TileId> TilesIn(Box box)
    {
        (TileId first, TileId last) = (TileOf(box.Low), TileOf(box.High));
        for (int row = first.Row; row <= last.Row; row++)
        {
            for (int column = first.Column; column <= last.Column; column++)
                yield return new TileId(column, row);
        }
    }
}
