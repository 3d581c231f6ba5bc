using System.Diagnostics;
using System.IO.Hashing;
using System.Runtime.InteropServices;
using System.Text;
using FiberSim.Core.Fibers;
using FiberSim.Core.Files;
using FiberSim.Core.Numerics;
using FiberSim.Core.Storage;

namespace FiberSim.Core.Stages;

/// <summary>
/// The file OUTPUT.checkpoint of a long stage: a digest of the job, the stage's state, and a digest of both. A stage hands
/// this to its solver, and calls <see cref="Remove"/> once its output is whole.
/// </summary>
/// <param name="run">The stage's run.</param>
/// <param name="settings">The stage without the settings that only say when to stop, and so may differ when it resumes.</param>
/// <param name="model">Its input.</param>
internal sealed class Checkpoints(StageRun run, Stage settings, FiberModel model) : ICheckpoints
{
    private const int DigestSize = 128 / 8, BufferSize = 1 << 20;

    private long _lastSaved = Stopwatch.GetTimestamp();
    private byte[]? _job;
    private bool _hasWarned;

    public string Path { get; } = run.CheckOutput(StageJob.CheckpointOf(run.Output));

    /// <summary>A digest of an input that is no fiber model.</summary>
    public string OtherInput { get; init; } = "";

    public bool IsDue => Stopwatch.GetElapsedTime(_lastSaved).TotalSeconds >= run.Job.CheckpointInterval;

    private byte[] Job => _job ??= DigestJob();

    public bool TryResume(Action<Stream> read)
    {
        if (!run.Job.Resumes)
            return false;
        if (!File.Exists(Path))
        {
            run.Note($"{Path}: there is no checkpoint; starting anew");
            return false;
        }
        using FileStream stream = InputFile.Open(Path);
        if (FindFault(stream) is { } fault)
        {
            run.Warn("checkpoint-unusable", $"{Path}: {fault}; starting anew");
            return false;
        }
        run.Note($"resuming from {Path}");
        read(stream);
        return true;
    }

    /// <summary>Warns at the start of a long run if a state of about this size will not fit on the disk.</summary>
    public void CheckRoom(double bytes)
    {
        if (OutputFile.FreeSpaceAt(Path) is var free && free < bytes)
        {
            WarnOnce($"a checkpoint needs about {MemoryBudget.Describe(bytes)}, but its disk has " +
                $"{MemoryBudget.Describe(free)} free");
        }
    }

    /// <summary>A failure ends only a run that is being stopped; any other may still finish.</summary>
    public void Save(Action<Stream> write)
    {
        Exception? failure;
        using (var stream = new CheckpointStream(Path))
        {
            stream.Write(Job);
            write(stream);
            failure = stream.Commit();
        }
        _lastSaved = Stopwatch.GetTimestamp();
        bool isStopping = run.Context.Cancellation.IsCancellationRequested;
        if (failure is not null)
        {
            string problem = $"the checkpoint could not be written ({failure.Message.Split(" : ")[0]})";
            WarnOnce(isStopping ? throw new IOException($"{Path}: {problem}, so the work since the last one is lost") : problem);
        }
        else if (isStopping)
        {
            run.Note($"wrote {Path}; go on with `resume`");
        }
    }

    public void Remove() => File.Delete(Path);

    /// <summary>Digests a stream from its start, and leaves it after the last byte of those.</summary>
    private static byte[] Digest(Stream stream, long length)
    {
        var hash = new XxHash128();
        byte[] buffer = new byte[BufferSize];
        for (stream.Position = 0; length > 0; length -= BufferSize)
        {
            Span<byte> piece = buffer.AsSpan(0, (int)Math.Min(length, BufferSize));
            stream.ReadExactly(piece);
            hash.Append(piece);
        }
        return hash.GetCurrentHash();
    }

    private static bool IsNext(Stream stream, byte[] digest)
    {
        Span<byte> found = stackalloc byte[DigestSize];
        stream.ReadExactly(found);
        return found.SequenceEqual(digest);
    }

    private void WarnOnce(string problem)
    {
        if (!Interlocked.Exchange(ref _hasWarned, true))
            run.Warn("checkpoint-failed", $"{Path}: {problem}; the run goes on, but cannot resume if it is stopped");
    }

    /// <summary>Leaves the stream at the stage's state if there is no fault.</summary>
    private string? FindFault(Stream stream)
    {
        if (stream.Length < 2 * DigestSize || !IsNext(stream, Digest(stream, stream.Length - DigestSize)))
            return "it is damaged, or no checkpoint";
        stream.Position = 0;
        return IsNext(stream, Job) ? null : "it belongs to another input, other settings or another version";
    }

    private byte[] DigestJob()
    {
        var hash = new XxHash128();
        hash.Append(
            Encoding.UTF8.GetBytes($"{settings.Name} {History.Version} {settings.List().Json.ToJsonString()}{OtherInput}"));
        foreach (Bundle bundle in model.Bundles)
            hash.Append(Encoding.UTF8.GetBytes($"{bundle.Fibers.Count} {bundle.IsFixed} {string.Join(' ', bundle.Layers)};"));
        hash.Append(MemoryMarshal.AsBytes<double>([model.Period.X, model.Period.Y, model.Period.Z, .. model.GRatios]));
        foreach (FiberPoint[] points in model.Fibers.Append([.. model.Cells]))
        {
            hash.Append(BitConverter.GetBytes(points.Length));
            hash.Append(MemoryMarshal.AsBytes(points.AsSpan()));
        }
        return hash.GetCurrentHash();
    }
}
