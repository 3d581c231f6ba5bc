using System.IO.Hashing;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using FiberSim.Core.Collisions.Tiles;
using FiberSim.Core.Fibers;

namespace FiberSim.Core.Storage.Tiles;

/// <summary>
/// Makes whole fibers again. Each tile lists its pieces in the model's order, so all are read side by side, once.
/// </summary>
internal static class TileJoiner
{
    private const int BufferedBytes = 32 << 20;

    /// <summary>Each fiber of the input with what has become of it. A fixed one is in no tile, and stays as it is.</summary>
    public static IEnumerable<(StreamedFiber Input, FiberPoint[] Solved)> Join(FiberStream input, FinishedPass pass)
    {
        PriorityQueue<Cursor, (long Fiber, double From)> cursors = new();
        int bufferSize = BufferedBytes / Math.Max(pass.Tiles.Length, 128);
        foreach (Cursor cursor in pass.Tiles.Select(tile => new Cursor(tile, bufferSize)).Where(cursor => cursor.MoveNext()))
            cursors.Enqueue(cursor, (cursor.Piece.Fiber, cursor.Piece.From));

        List<FiberPoint> points = [];
        long number = 0;
        foreach (StreamedFiber fiber in input.Fibers)
        {
            bool isFixed = input.Outline.Bundles[fiber.Bundle].IsFixed;
            points.Clear();
            for (double place = 0; !isFixed && place < 1;)
            {
                if (!cursors.TryDequeue(out Cursor? cursor, out (long, double) key) || key != (number, place))
                    throw new InvalidOperationException($"The tiles lack a piece of fiber {number}.");
                points.AddRange(cursor.Points);
                place = cursor.Piece.To;
                if (cursor.MoveNext())
                    cursors.Enqueue(cursor, (cursor.Piece.Fiber, cursor.Piece.From));
            }
            yield return (fiber, isFixed ? fiber.Points : [.. points]);
            number++;
        }
    }

    private sealed class Cursor(StoredTile tile, int bufferSize)
    {
        private readonly XxHash3 _digest = new();
        private byte[] _buffer = new byte[Math.Min(bufferSize, tile.Record.Bytes)];
        private int _start, _next, _end;
        private long _read;

        public Piece Piece { get; private set; }

        public ReadOnlySpan<FiberPoint> Points => MemoryMarshal.Cast<byte, FiberPoint>(
            _buffer.AsSpan(_start + PieceBytes.HeadSize, Piece.Count * Unsafe.SizeOf<FiberPoint>()));

        public bool MoveNext()
        {
            _start = _next;
            if (_start == _end && _read == tile.Record.Bytes)
                return _digest.GetCurrentHashAsUInt64() == tile.Record.Digest ? false : throw tile.File.Damaged();
            Require(PieceBytes.HeadSize);
            Piece = MemoryMarshal.Read<Piece>(_buffer.AsSpan(_start));
            long size = Piece.Count > 0 ? PieceBytes.SizeOf(Piece.Count) : throw tile.File.Damaged();
            Require(size);
            _next = _start + (int)size;
            return true;
        }

        /// <summary>Sees that the buffer holds so many bytes from the piece's start on.</summary>
        private void Require(long bytes)
        {
            int held = _end - _start;
            if (bytes <= held)
                return;
            if (bytes > held + tile.Record.Bytes - _read)
                throw tile.File.Damaged();
            byte[] old = _buffer;
            _buffer = bytes > old.Length ? new byte[bytes] : old;
            Array.Copy(old, _start, _buffer, 0, held);
            Span<byte> fresh = _buffer.AsSpan(held, (int)Math.Min(_buffer.Length - held, tile.Record.Bytes - _read));
            tile.File.Read(tile.Record.Offset + _read, fresh);
            _digest.Append(fresh);
            (_start, _end, _read) = (0, held + fresh.Length, _read + fresh.Length);
        }
    }
}
