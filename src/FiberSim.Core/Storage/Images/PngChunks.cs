using System.Buffers.Binary;
using System.Text;

namespace FiberSim.Core.Storage.Images;

/// <summary>The chunks of a PNG file. As a stream, it gives the contents of all IDAT chunks in turn.</summary>
internal sealed class PngChunks : Stream
{
    private const int SignatureBytes = 8, HeadBytes = 8, ChecksumBytes = 4, LongestSmallChunk = 768;

    private readonly FileStream _file;
    private readonly Dictionary<string, byte[]> _small = [];
    private readonly Queue<(long Start, long End)> _pixels = new();
    private (long At, long End) _current;

    public PngChunks(string path, FileStream file)
    {
        _file = file;
        byte[] head = new byte[HeadBytes];
        string name = "";
        for (long at = SignatureBytes, length = file.Length; name != "IEND";)
        {
            RandomAccess.Read(file.SafeFileHandle, head, at);
            long start = at + HeadBytes, end = start + BinaryPrimitives.ReadUInt32BigEndian(head);
            (name, at) = (Encoding.Latin1.GetString(head, 4, 4), end + ChecksumBytes);
            if (at > length || !name.All(char.IsAsciiLetter))
                throw ImageFiles.Damaged(path, "PNG", $"there is no whole chunk at byte {start - HeadBytes}");
            if (name == "IDAT" && end > start)
                _pixels.Enqueue((start, end));
            else if (end - start <= LongestSmallChunk && _small.TryAdd(name, new byte[end - start]))
                RandomAccess.Read(file.SafeFileHandle, _small[name], start);
        }
    }

    public override bool CanRead => true;
    public override bool CanSeek => false;
    public override bool CanWrite => false;
    public override long Length => throw new NotSupportedException();
    public override long Position { get => throw new NotSupportedException(); set => throw new NotSupportedException(); }

    /// <summary>The contents of the first short chunk of this name.</summary>
    public byte[]? Find(string name) => _small.GetValueOrDefault(name);

    public override int Read(byte[] buffer, int offset, int count)
    {
        if (_current.At == _current.End && !_pixels.TryDequeue(out _current))
            return 0;
        Span<byte> target = buffer.AsSpan(offset, (int)Math.Min(count, _current.End - _current.At));
        int read = RandomAccess.Read(_file.SafeFileHandle, target, _current.At);
        _current.At += read;
        return read;
    }

    public override void Flush()
    {
    }

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();
    public override void SetLength(long value) => throw new NotSupportedException();
    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();
}
