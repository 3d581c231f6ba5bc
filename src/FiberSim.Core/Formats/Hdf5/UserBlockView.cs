namespace FiberSim.Core.Formats.Hdf5;

/// <summary>
/// A file with a user block, as PureHDF can open it. It finds no superblock beyond byte 512, so the view shows a copy at its
/// start. And where a block was put before a finished file, the view shifts the rest to where its addresses point.
/// </summary>
internal sealed class UserBlockView(Superblock file) : Stream
{
    private const int SmallestBlock = 512;

    private readonly long _base =
        file.At(file.Start + file.Version switch { 0 => 24, 1 => 28, _ => 12 }, file.AddressSize).Number(file.AddressSize);

    public override bool CanRead => true;
    public override bool CanSeek => true;
    public override bool CanWrite => false;
    public override long Length => file.Source.Length - file.Start + _base;
    public override long Position { get; set; }

    public override int Read(Span<byte> buffer)
    {
        long at = file.Start + Position - (Position < SmallestBlock ? 0 : _base);
        int count = (int)Math.Clamp(file.Source.Length - at, 0, buffer.Length);
        file.Source.ReadAt(at, buffer[..count]);
        Position += count;
        return count;
    }

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default) =>
        new(Read(buffer.Span));

    public override long Seek(long offset, SeekOrigin origin) =>
        Position = offset + origin switch { SeekOrigin.Begin => 0, SeekOrigin.Current => Position, _ => Length };

    public override void Flush()
    {
    }

    public override void SetLength(long value) => throw new NotSupportedException();
    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();
}
