using Microsoft.Win32.SafeHandles;

namespace FiberSim.Core.Formats.Images;

/// <summary>A stream that is read from start to end, and makes its bytes one block at a time.</summary>
internal abstract class BlockStream : Stream
{
    private ArraySegment<byte> _block = ArraySegment<byte>.Empty;

    public override bool CanRead => true;
    public override bool CanSeek => false;
    public override bool CanWrite => false;
    public override long Length => throw new NotSupportedException();
    public override long Position { get => throw new NotSupportedException(); set => throw new NotSupportedException(); }

    /// <summary>The next bytes, which stay valid until the next call; none at the end.</summary>
    public abstract ArraySegment<byte> NextBlock();

    public override int Read(Span<byte> buffer)
    {
        if (_block.Count == 0)
            _block = NextBlock();
        int count = Math.Min(buffer.Length, _block.Count);
        _block.AsSpan(0, count).CopyTo(buffer);
        _block = _block[count..];
        return count;
    }

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override int ReadByte()
    {
        byte value = 0;
        return Read(new Span<byte>(ref value)) == 0 ? -1 : value;
    }

    public override void Flush()
    {
    }

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();
    public override void SetLength(long value) => throw new NotSupportedException();
    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();
}

/// <summary>Pieces of a file, one after another. It has its own cursor, so several threads may read one file.</summary>
internal sealed class FilePieces(SafeFileHandle file, IReadOnlyList<(long Start, long Length)> pieces) : BlockStream
{
    private readonly byte[] _buffer =
        GC.AllocateUninitializedArray<byte>((int)Math.Min(1 << 16, pieces.Sum(piece => piece.Length)));
    private int _piece;
    private long _done;

    public override ArraySegment<byte> NextBlock()
    {
        for (; _piece < pieces.Count; (_piece, _done) = (_piece + 1, 0))
        {
            (long start, long length) = pieces[_piece];
            int count = RandomAccess.Read(file, _buffer.AsSpan(0, (int)Math.Min(_buffer.Length, length - _done)), start + _done);
            _done += count;
            if (count > 0)
                return new(_buffer, 0, count);
        }
        return ArraySegment<byte>.Empty;
    }
}
