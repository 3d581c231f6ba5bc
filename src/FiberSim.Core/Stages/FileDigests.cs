using System.Collections.Concurrent;
using FiberSim.Core.Files;
using FiberSim.Core.Formats.Hdf5;
using FiberSim.Core.Importing;

namespace FiberSim.Core.Stages;

/// <summary>
/// Short names for all the bytes of files, wherever these lie. That of a large file is remembered with its size and time, so
/// that a second look reads nothing.
/// </summary>
/// <param name="folder">The folder of the outputs, in whose .fibersim/digests they are remembered; null for none.</param>
/// <param name="cancellation">Ends the reading.</param>
public sealed class FileDigests(string? folder, CancellationToken cancellation = default)
{
    /// <summary>Below this, reading a file costs no more than reading a note.</summary>
    private const long LeastRemembered = 4 << 20;

    /// <summary>
    /// How long a file's time may stand still while it changes, where that has fractions of seconds and where not.
    /// </summary>
    private static readonly TimeSpan FineTick = TimeSpan.FromMilliseconds(20), CoarseTick = TimeSpan.FromSeconds(2);

    private static readonly ConcurrentDictionary<(string Path, string State), string> Known = [];

    /// <summary>The digest of one file.</summary>
    /// <exception cref="InputException">It cannot be read.</exception>
    public string OfFile(string path) => Of(path, [(path, "")]);

    /// <summary>
    /// The digest of all that a stage reads at a path: a file with those that it links to, the images of a folder, or a store
    /// with all its files. Names within a folder count too.
    /// </summary>
    /// <param name="path">The file or folder.</param>
    /// <param name="isLeftOut">Whether a file in the folder is no part of the input.</param>
    /// <exception cref="InputException">It cannot be read.</exception>
    public string OfInput(string path, Func<string, bool>? isLeftOut = null)
    {
        path = RealPath.Unambiguous(path);
        return Directory.Exists(path)
            ? Of(path, [.. FilesIn(path).Where(file => isLeftOut?.Invoke(file) != true)
                .Select(file => (file, Path.GetRelativePath(path, file))).Order(Comparer<(string, string Name)>.Create(
                    (a, b) => string.CompareOrdinal(a.Name, b.Name)))])
            : Digest.OfTexts(FilesLinkedFrom(path).Prepend(path).Select(OfFile));
    }

    private static IEnumerable<string> FilesIn(string folder) =>
        !((string[])[".zgroup", ".zarray", "zarr.json"]).Any(mark => File.Exists(Path.Join(folder, mark)))
        && ImageFolder.List(folder) is [_, ..] images
            ? images
            : Directory.EnumerateFiles(
                folder, "*",
                    new EnumerationOptions { RecurseSubdirectories = true, AttributesToSkip = 0, MaxRecursionDepth = 32 });

    private static string[] FilesLinkedFrom(string path)
    {
        try
        {
            if (!InputFile.HasExtension(path, ".h5", ".hdf5", ".hdf"))
                return [];
            using Hdf5Reader file = Hdf5Reader.OpenUnchecked(path);
            return file.LinkedFiles();
        }
        catch (InputException)
        {
            // The stage says what is wrong with it.
            return [];
        }
    }

    /// <summary>Whether any further change will show in the time. A short tick is waited for.</summary>
    private static bool HasSettled(DateTime written)
    {
        TimeSpan age = (DateTime.UtcNow - written).Duration();
        if (written.Ticks % TimeSpan.TicksPerSecond == 0)
            return age > CoarseTick;
        if (age < FineTick)
            Thread.Sleep(FineTick - age);
        return true;
    }

    private static string? Recall(string? note, string state)
    {
        try
        {
            return File.Exists(note) && File.ReadAllText(note).Split(' ') is [var then, var digest] && then == state ? digest
                : null;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    private static void Remember(string note, string state, string digest)
    {
        try
        {
            OutputFile.WriteText(note, $"{state} {digest}");
        }
        catch (Exception error) when (error is IOException or InputException or UnauthorizedAccessException)
        {
            // Without the note, the next job reads the file again.
        }
    }

    private string Of(string path, (string Path, string Name)[] files)
    {
        string Read() => Digest.OfTexts(files.SelectMany(file => (string[])[file.Name, Digest.OfFile(file.Path, cancellation)]));

        FileInfo[] found = Array.ConvertAll(files, file => new FileInfo(RealPath.Of(file.Path)));
        if (!Array.TrueForAll(found, file => file.Exists) || found.Sum(file => file.Length) < LeastRemembered)
            return Read();
        string real = RealPath.Of(path);
        string state =
            Digest.OfTexts(files.Zip(found, (file, info) => $"{file.Name} {info.Length} {info.LastWriteTimeUtc.Ticks}"));
        // The note's name follows the way from the folder, so that it holds after the folder was moved.
        string? note = folder is null
            ? null
            : Path.Join(folder, ".fibersim", "digests", Digest.OfTexts(Path.GetRelativePath(RealPath.Of(folder), real)));
        if (Known.TryGetValue((real, state), out string? digest))
            return digest;
        if ((digest = Recall(note, state)) is not null)
            return Known[(real, state)] = digest;
        if (!HasSettled(found.Max(file => file.LastWriteTimeUtc)))
            return Read();
        digest = Known[(real, state)] = Read();
        if (note is not null)
            Remember(note, state, digest);
        return digest;
    }
}
