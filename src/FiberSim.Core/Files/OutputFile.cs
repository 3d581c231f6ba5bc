using System.Diagnostics;
using System.Text;
using FiberSim.Core.Numerics;
using Microsoft.Win32.SafeHandles;

namespace FiberSim.Core.Files;

/// <summary>
/// A file that appears under its name only when it is whole. Until <see cref="Commit"/> it is a hidden, locked
/// neighbour, which disposing removes.
/// </summary>
internal sealed class OutputFile : IDisposable
{
    private const string Suffix = ".fibersim-partial";

    /// <summary>EROFS, on Linux and macOS alike.</summary>
    private const int ReadOnlyDisk = 30;

    private const long FlushedAtOnce = 32 << 20;

    private readonly string _target, _partial;
    private readonly Lock _gate = new();
    private SafeFileHandle? _handle;
    private Task _flush = Task.CompletedTask;
    private long _unflushed;

    public OutputFile(string path)
    {
        Name = path;
        _target = Check(path);
        string folder = Path.GetDirectoryName(_target)!;
        _partial = Path.Join(folder, $".{Environment.MachineName}.{Environment.ProcessId}.{Random.Shared.NextInt64():x}{Suffix}");
        try
        {
            Directory.CreateDirectory(folder);
            RemoveLeftovers(folder);
            Stream = new FileStream(_partial, FileMode.CreateNew, FileAccess.ReadWrite, FileShare.None, 1 << 16);
        }
        catch (Exception error) when (error is UnauthorizedAccessException or IOException { HResult: ReadOnlyDisk }
            || !Directory.Exists(folder))
        {
            throw new InputException($"{path}: cannot write in {folder}; choose another folder", error);
        }
    }

    /// <summary>The path as the user gave it.</summary>
    public string Name { get; }

    public FileStream Stream { get; }

    public static void Write(string path, Action<Stream> write)
    {
        using var output = new OutputFile(path);
        write(output.Stream);
        output.Commit();
    }

    public static void WriteText(string path, string text) => Write(path, stream => stream.Write(Encoding.UTF8.GetBytes(text)));

    /// <summary>Refuses a name that no file can take, and otherwise gives the file that it leads to.</summary>
    public static string Check(string path)
    {
        if (path.Length == 0 || Path.EndsInDirectorySeparator(path) || Directory.Exists(RealPath.Unambiguous(path)))
            throw new InputException($"{path}: the output must be a file, and this is a folder; add a file name");
        string target = RealPath.Of(path);
        bool isDevice = Path.GetDirectoryName(target) is "/dev" or "/dev/pts"
            || target.StartsWith("/proc/", StringComparison.Ordinal);
        return isDevice
            ? throw new InputException($"{path}: the output must be a file, and this is a device; name a file")
            : target;
    }

    /// <summary>The bytes that are free for a file, whose folder must exist.</summary>
    public static long FreeSpaceAt(string path) => new DriveInfo(Path.GetDirectoryName(RealPath.Of(path))!).AvailableFreeSpace;

    /// <summary>Refuses an output that cannot fit before any work goes into it.</summary>
    public void RequireSpace(double bytes)
    {
        long free = FreeSpaceAt(_target);
        if (bytes > free)
        {
            throw new InputException($"{Name}: the output needs {MemoryBudget.Describe(bytes)}, but its disk has " +
                $"{MemoryBudget.Describe(free)} free; check the sizes and their units, or write elsewhere");
        }
    }

    /// <summary>
    /// Writes past the stream, and from any thread. The disk takes a large file while it is still being computed, and
    /// not only in <see cref="Commit"/>.
    /// </summary>
    public void WriteAt(long address, ReadOnlySpan<byte> bytes)
    {
        SafeFileHandle handle;
        lock (_gate)
        {
            handle = _handle ??= Stream.SafeFileHandle;
            if ((_unflushed += bytes.Length) >= FlushedAtOnce && _flush.IsCompletedSuccessfully)
                (_unflushed, _flush) = (0, FlushInBackground(handle));
        }
        RandomAccess.Write(handle, bytes, address);
    }

    public void Commit()
    {
        _flush.GetAwaiter().GetResult();
        // A network file system may report a full disk only now.
        Stream.Flush(flushToDisk: true);
        Stream.Dispose();
        File.Move(_partial, _target, overwrite: true);
    }

    public void Dispose()
    {
        try
        {
            Stream.Dispose();
        }
        catch (IOException)
        {
            // The last buffer of an abandoned file did not fit on the disk either.
        }
        File.Delete(_partial);
    }

    private static Task FlushInBackground(SafeFileHandle handle) =>
        Task.Factory.StartNew(() => RandomAccess.FlushToDisk(handle), TaskCreationOptions.LongRunning);

    /// <summary>Asks the kernel itself, since /proc may be missing or hide other users' processes.</summary>
    private static bool IsRunning(int process)
    {
        try
        {
            Process.GetProcessById(process).Dispose();
            return true;
        }
        catch (ArgumentException)
        {
            return false;
        }
    }

    /// <summary>Removes what killed jobs left. Locks do not always reach other nodes, so their files get a week.</summary>
    private static void RemoveLeftovers(string folder)
    {
        foreach (string leftover in Directory.EnumerateFiles(folder, $".*{Suffix}"))
        {
            try
            {
                bool isAbandoned = Path.GetFileName(leftover).Split('.') is ["", var host, var process, _, _]
                    && host == Environment.MachineName
                    ? int.TryParse(process, out int id) && !IsRunning(id)
                    : File.GetLastWriteTimeUtc(leftover) < DateTime.UtcNow.AddDays(-7);
                if (isAbandoned)
                {
                    File.OpenHandle(leftover, FileMode.Open, FileAccess.Write, FileShare.None, FileOptions.DeleteOnClose)
                        .Dispose();
                }
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException)
            {
                // It is locked by a living job, already gone, or another user's.
            }
        }
    }
}
