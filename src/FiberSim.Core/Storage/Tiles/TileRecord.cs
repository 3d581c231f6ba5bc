using System.IO.Hashing;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using FiberSim.Core.Collisions.Tiles;
using FiberSim.Core.Fibers;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Storage.Tiles;

/// <summary>
/// What a work file says of one tile. Its pieces follow it, in the model's order: see <see cref="PieceBytes"/>.
/// </summary>
/// <param name="Tile">Its place in its pass's grid.</param>
/// <param name="Bounds">Of its pieces.</param>
/// <param name="Tally">What became of it.</param>
/// <param name="Offset">Where its pieces begin in the file.</param>
/// <param name="Bytes">Their size.</param>
/// <param name="Digest">Of their bytes.</param>
internal readonly record struct TileRecord(TileId Tile, Box Bounds, TileTally Tally, long Offset, long Bytes, ulong Digest)
{
    public static int Size => Unsafe.SizeOf<TileRecord>();
}

/// <summary>Pieces as they are stored: each <see cref="Piece"/>, then its points, and then their states.</summary>
internal sealed class PieceBytes
{
    private byte[] _bytes = [];

    public static int HeadSize => Unsafe.SizeOf<Piece>();
    public static int PointSize => Unsafe.SizeOf<FiberPoint>() + Unsafe.SizeOf<PointState>();

    public int Length { get; private set; }
    public Span<byte> Span => new(_bytes, 0, Length);
    public ulong Digest => XxHash3.HashToUInt64(Span);

    public static long SizeOf(int points) => HeadSize + (long)points * PointSize;

    /// <summary>Sets the length, and keeps what fits.</summary>
    public Span<byte> Resize(long length)
    {
        if (length > Array.MaxLength / 2)
            throw InputException.OfSetting("tile", $"a tile holds {MemoryBudget.Describe(length)} of points; give a smaller one");
        if (length > _bytes.Length)
            Array.Resize(ref _bytes, (int)(length + length / 2));
        Length = (int)length;
        return Span;
    }

    /// <returns>The piece's states, for the caller to fill.</returns>
    public Span<PointState> Add(in Piece piece, ReadOnlySpan<FiberPoint> points)
    {
        int start = Length;
        Span<byte> target = Resize(start + SizeOf(points.Length))[start..];
        MemoryMarshal.Write(target, piece with { Start = 0 });
        MemoryMarshal.AsBytes(points).CopyTo(target[HeadSize..]);
        return MemoryMarshal.Cast<byte, PointState>(target[(HeadSize + points.Length * Unsafe.SizeOf<FiberPoint>())..]);
    }

    /// <summary>Holds the pieces that a tile owns, and nothing else.</summary>
    /// <returns>Their bounds.</returns>
    public Box Take(PieceList list)
    {
        Box bounds = Box.Empty;
        Length = 0;
        foreach (Piece piece in list.Pieces.Where(piece => list.Owns(piece)))
        {
            list.StatesOf(piece).CopyTo(Add(piece, list.PointsOf(piece)));
            bounds = bounds.Union(Extremes.BoundsOf(list.PointsOf(piece)));
        }
        return bounds;
    }

    public void OfferTo(TileContents tile)
    {
        for (Span<byte> rest = Span; !rest.IsEmpty;)
        {
            Piece piece = MemoryMarshal.Read<Piece>(rest);
            int statesAt = HeadSize + piece.Count * Unsafe.SizeOf<FiberPoint>(), end = (int)SizeOf(piece.Count);
            tile.Admit(piece, MemoryMarshal.Cast<byte, FiberPoint>(rest[HeadSize..statesAt]),
                MemoryMarshal.Cast<byte, PointState>(rest[statesAt..end]));
            rest = rest[end..];
        }
    }
}
