using System.IO.Hashing;
using FiberSim.Core.Files;

namespace FiberSim.Core.Stages;

/// <summary>
/// Writes a checkpoint with a digest of itself at its end. After a failure it still takes all that it is given, since the other
/// ranks of an MPI job wait until their planes have been taken.
/// </summary>
internal sealed class CheckpointStream : Stream
{
    private readonly XxHash128 _hash = new();
    private OutputFile? _file;
    private Exception? _failure;

    public CheckpointStream(string path) => Try(() => _file = new OutputFile(path));

    public override bool CanRead => false;
    public override bool CanSeek => false;
    public override bool CanWrite => true;
    public override long Length => throw new NotSupportedException();
    public override long Position { get => throw new NotSupportedException(); set => throw new NotSupportedException(); }

    /// <summary>Replaces the older checkpoint, or says why that failed.</summary>
    public Exception? Commit()
    {
        Write(_hash.GetCurrentHash());
        if (_failure is null)
            Try(_file!.Commit);
        return _failure;
    }

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        if (_failure is not null)
            return;
        _hash.Append(buffer);
        try
        {
            _file!.Stream.Write(buffer);
        }
        catch (Exception error) when (IsOfDisk(error))
        {
            _failure = error;
        }
    }

    public override void Write(byte[] buffer, int offset, int count) => Write(buffer.AsSpan(offset, count));

    public override void Flush()
    {
    }

    public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    protected override void Dispose(bool disposing)
    {
        _file?.Dispose();
        base.Dispose(disposing);
    }

    /// <summary>.NET reports a file beyond the size limit as an argument out of range.</summary>
    private static bool IsOfDisk(Exception error) =>
        error is IOException or UnauthorizedAccessException or InputException or ArgumentOutOfRangeException;

    private void Try(Action step)
    {
        try
        {
            step();
        }
        catch (Exception error) when (IsOfDisk(error))
        {
            _failure = error;
        }
    }
}
