using System.Diagnostics;
using System.IO.Hashing;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json.Nodes;
using FiberSim.Cli.Settings;
using FiberSim.Core;
using FiberSim.Core.Fibers;
using FiberSim.Core.Files;
using FiberSim.Core.Storage;

namespace FiberSim.Cli.Frame;

/// <summary>
/// The file OUTPUT.checkpoint of a long command: a digest of the job, the stage's state, and a digest of both. A command
/// lists the two settings, hands this to its stage, and calls <see cref="Remove"/> once its output is whole.
/// </summary>
/// <param name="call">The command's run.</param>
/// <param name="model">Its input.</param>
/// <param name="mayChange">Settings that only say when to stop, and so may differ when it resumes.</param>
internal sealed class Checkpoints(Invocation call, FiberModel model, params Setting[] mayChange) : ICheckpoints
{
    public static readonly Setting<bool> Resume = Define.Switch("resume",
        "go on from OUTPUT.checkpoint if it belongs to the same input and settings, and otherwise start anew") with
    {
        AffectsResult = false,
    };

    public static readonly Setting<double> Every = Define.Number("checkpoint-interval", "SECONDS",
        "the time between checkpoints, in s; SIGTERM and SIGINT write one too", Interval.AtLeast(0), 300) with
    {
        AffectsResult = false,
    };

    private const int DigestSize = 128 / 8, BufferSize = 1 << 20;

    private readonly double _interval = call.Values.Get(Every);
    private long _lastSaved = Stopwatch.GetTimestamp();
    private byte[]? _job;

    public string Path { get; } = call.CheckOutput(PathFor(call.Output));

    /// <summary>A digest of an input that is no fiber model.</summary>
    public string OtherInput { get; init; } = "";

    public bool IsDue => Stopwatch.GetElapsedTime(_lastSaved).TotalSeconds >= _interval;

    private byte[] Job => _job ??= DigestJob();

    public static string PathFor(string output) => $"{output}.checkpoint";

    public bool TryResume(Action<Stream> read)
    {
        if (!call.Values.Get(Resume))
            return false;
        if (!File.Exists(Path))
        {
            call.Log.Information("{Path}: there is no checkpoint; starting anew", Path);
            return false;
        }
        using FileStream stream = InputFile.Open(Path);
        if (FindFault(stream) is { } fault)
        {
            call.Log.Warning("{Path}: {Fault}; starting anew", Path, fault);
            return false;
        }
        call.Log.Information("resuming from {Path}", Path);
        read(stream);
        return true;
    }

    public void Save(Action<Stream> write)
    {
        OutputFile.Write(Path, stream =>
        {
            stream.Write(Job);
            write(stream);
            stream.Write(Digest(stream, stream.Position));
        });
        _lastSaved = Stopwatch.GetTimestamp();
        if (call.Context.Cancellation.IsCancellationRequested)
            call.Log.Information("wrote {Path}; go on with --resume", Path);
        else
            call.Log.Debug("wrote {Path}", Path);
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
        JsonObject settings = call.Values.ToJson();
        foreach (Setting setting in mayChange)
            settings.Remove(setting.Name);

        var hash = new XxHash128();
        hash.Append(Encoding.UTF8.GetBytes($"{call.Command.Name} {History.Version} {settings.ToJsonString()}{OtherInput}"));
        foreach (Bundle bundle in model.Bundles)
            hash.Append(Encoding.UTF8.GetBytes($"{bundle.Fibers.Count} {bundle.IsFixed} {string.Join(' ', bundle.Layers)};"));
        foreach (FiberPoint[] points in model.Fibers.Append([.. model.Cells]))
        {
            hash.Append(BitConverter.GetBytes(points.Length));
            hash.Append(MemoryMarshal.AsBytes(points.AsSpan()));
        }
        return hash.GetCurrentHash();
    }
}
