using System.Diagnostics;
using FiberSim.Core;
using FiberSim.Studies.Steps;

namespace FiberSim.Studies.Running;

/// <summary>
/// Keeps other studies out of a folder. The kernel's locks do not reach other nodes on every NFS or Lustre, so a job makes
/// itself known by a file .fibersim/locks/GROUP/HOST.PID.RANDOM, and then looks for those of other groups. Of two jobs that
/// start at once, at least one sees the other. A job touches its file regularly, so that other nodes can tell when it has died.
/// </summary>
public sealed class FolderLock : IDisposable
{
    internal static readonly TimeSpan Heartbeat = TimeSpan.FromSeconds(10), LongestSilence = TimeSpan.FromMinutes(2);

    private const int Attempts = 3;

    private readonly string _path;
    private readonly FileStream _file;
    private readonly CancellationTokenSource _released = new();

    private FolderLock(string group)
    {
        _path = Path.Join(group, $"{Environment.MachineName}.{Environment.ProcessId}.{Random.Shared.NextInt64():x}");
        Directory.CreateDirectory(group);
        _file = new FileStream(_path, FileMode.CreateNew, FileAccess.Write, FileShare.None, bufferSize: 0);
        // The pool's threads may all be busy with a stage.
        new Thread(Beat) { IsBackground = true }.Start(_released.Token.WaitHandle);
    }

    /// <param name="folder">The study's output folder.</param>
    /// <param name="group">Jobs of one group share the lock; null for a job that shares it with none.</param>
    /// <param name="onWaiting">Is told once who has the folder. Without it, a folder that is taken is an error.</param>
    /// <param name="cancellation">Ends the waiting.</param>
    public static FolderLock Take(string folder, string? group, Action<string>? onWaiting, CancellationToken cancellation)
    {
        string own = Path.Join(folder, Stamp.FolderName, "locks", group ?? Path.GetRandomFileName());
        for (int attempt = 1; ; attempt++)
        {
            FolderLock taken = Open(own, folder);
            string? rival = taken.FindRival();
            if (rival is null && File.Exists(taken._path))
                return taken;
            taken.Dispose();
            if (attempt == Attempts)
            {
                string problem = $"{folder}: another study is at work in this folder ({rival ?? "just starting"})";
                (onWaiting ?? throw new InputException($"{problem}; wait for it to end, or choose another folder"))(problem);
            }
            cancellation.WaitHandle.WaitOne(Random.Shared.Next(attempt <= Attempts ? 100 : 4000));
            cancellation.ThrowIfCancellationRequested();
        }
    }

    /// <summary>A job that stood still for long has been taken for dead.</summary>
    public void RequireHeld()
    {
        if (!File.Exists(_path))
            throw new IOException($"{_path}: this lock was removed, so another study may be at work in the folder; run again");
    }

    public void Dispose()
    {
        _released.Cancel();
        lock (_file)
            _file.Dispose();
        Remove(_path);
    }

    private static FolderLock Open(string group, string folder)
    {
        for (int attempt = 1; ; attempt++)
        {
            try
            {
                return new FolderLock(group);
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException)
            {
                // A job that ends at this moment may have removed the group's folder.
                if (attempt == Attempts)
                    throw new InputException($"{folder}: cannot write in it ({error.Message}); choose another folder", error);
            }
        }
    }

    private static void Remove(string path)
    {
        try
        {
            File.Delete(path);
            Directory.Delete(Path.GetDirectoryName(path)!);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // Other tasks of the group are still at work.
        }
    }

    private static bool IsLocked(string path)
    {
        try
        {
            File.OpenHandle(path, FileMode.Open, FileAccess.Read, FileShare.Read).Dispose();
            return false;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return File.Exists(path);
        }
    }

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

    private static string[] FilesOf(string group)
    {
        try
        {
            return Directory.GetFiles(group);
        }
        catch (DirectoryNotFoundException)
        {
            return [];
        }
    }

    /// <summary>Names a living job of another group, and removes the files of dead ones.</summary>
    private string? FindRival()
    {
        string group = Path.GetDirectoryName(_path)!;
        foreach (string path in Directory.GetDirectories(Path.GetDirectoryName(group)!)
            .Where(other => Path.GetFileName(other) != Path.GetFileName(group)).SelectMany(FilesOf))
        {
            if (Path.GetFileName(path).Split('.') is not [var host, var number, _] || !int.TryParse(number, out int process))
                continue;
            // Both times are the file server's, so the nodes' clocks do not matter.
            bool isHeard = File.GetLastWriteTimeUtc(_path) - File.GetLastWriteTimeUtc(path) < LongestSilence;
            if (host != Environment.MachineName ? isHeard : IsLocked(_path) ? IsLocked(path) : isHeard && IsRunning(process))
            {
                return $"process {process} on {host}" +
                    (host == Environment.MachineName ? ""
                        : $"; if it was killed, this passes in {LongestSilence.Minutes} minutes");
            }
            Remove(path);
        }
        return null;
    }

    private void Beat(object? released)
    {
        while (!((WaitHandle)released!).WaitOne(Heartbeat))
        {
            try
            {
                lock (_file)
                {
                    _file.Position = 0;
                    _file.WriteByte((byte)'\n');
                    _file.Flush(flushToDisk: true);
                }
            }
            catch (Exception error) when (error is IOException or ObjectDisposedException)
            {
                // The next beat may get through, and the stage reports a disk that stays full.
            }
        }
    }
}
