using FiberSim.Core.Numerics;
using Microsoft.Win32.SafeHandles;

namespace FiberSim.Core.Formats.Images;

/// <summary>
/// A nameless file in the temporary folder. Compressed images can only be read from their start, and a band needs some
/// rows of each, so they are unpacked into it once rather than held in memory.
/// </summary>
internal sealed class ScratchFile : IDisposable
{
    private readonly List<Action<CancellationToken>> _pending = [];
    private SafeFileHandle? _file;
    private long _length;

    /// <summary>Room for an array, if the disk has it.</summary>
    public RawArray Reserve(string name, long[] shape, NumberType type)
    {
        string folder = Path.GetTempPath();
        _file ??= Create(name, folder);
        double bytes = type.BytesOf(shape);
        long free = new DriveInfo(folder).AvailableFreeSpace;
        if (_length + bytes > free)
        {
            throw new InputException($"{name}: unpacking needs {MemoryBudget.Describe(_length + bytes)}, but {folder} has " +
                $"{MemoryBudget.Describe(free)} free; check the file, or set TMPDIR to a larger disk");
        }
        var array = new RawArray(name, _file, _length, shape, type);
        _length += (long)bytes;
        return array;
    }

    /// <summary>Puts off work until <see cref="Unpack"/>, so that all headers are checked first.</summary>
    public void Later(Action<CancellationToken> unpack) => _pending.Add(unpack);

    /// <summary>Does all that was put off, on all threads.</summary>
    public void Unpack(RunContext context)
    {
        int done = 0;
        context.For(_pending.Count, index =>
        {
            _pending[index](context.Cancellation);
            context.Report("unpacking", (double)Interlocked.Increment(ref done) / _pending.Count);
        });
        _pending.Clear();
    }

    public void Dispose() => _file?.Dispose();

    private static SafeFileHandle Create(string name, string folder)
    {
        try
        {
            string path = Path.GetTempFileName();
            SafeFileHandle file = File.OpenHandle(path, FileMode.Open, FileAccess.ReadWrite, FileShare.Delete);
            // Without a name, not even a killed job leaves it behind.
            File.Delete(path);
            return file;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException(
                $"{name}: cannot be unpacked in {folder}; set TMPDIR to a folder that you may write in", error);
        }
    }
}
