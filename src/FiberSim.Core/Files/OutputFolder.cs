namespace FiberSim.Core.Files;

/// <summary>
/// A Zarr store, which appears under its name only when it is whole. Until <see cref="Commit"/> it is a hidden neighbour,
/// which disposing removes.
/// </summary>
internal sealed class OutputFolder : IDisposable
{
    private const string Suffix = ".fibersim-partial";

    private readonly string _target;

    public OutputFolder(string path)
    {
        _target = RealPath.Of(Path.TrimEndingDirectorySeparator(Check(path, [])));
        string parent = Path.GetDirectoryName(_target)!;
        Root = Path.Join(parent, $".{Environment.MachineName}.{Environment.ProcessId}.{Random.Shared.NextInt64():x}{Suffix}");
        try
        {
            Directory.CreateDirectory(Root);
            RemoveLeftovers(parent);
        }
        catch (Exception error) when (error is UnauthorizedAccessException or IOException && !Directory.Exists(Root))
        {
            throw new InputException($"{path}: cannot write in {parent}; choose another folder", error);
        }
    }

    /// <summary>Where the files go meanwhile.</summary>
    public string Root { get; }

    public static bool IsNamed(string path) => InputFile.HasExtension(Path.TrimEndingDirectorySeparator(path), ".zarr");

    /// <summary>Gives back the path, unless it holds an input, or anything but an earlier output.</summary>
    public static string Check(string path, IEnumerable<string> inputs)
    {
        static string Inside(string path) => Path.TrimEndingDirectorySeparator(RealPath.Of(path)) + Path.DirectorySeparatorChar;

        if (inputs.Any(input => input.Length > 0 && Inside(input).StartsWith(Inside(path), StringComparison.Ordinal)))
            throw new InputException($"{path}: the output would replace one of the inputs; choose another name");
        return File.Exists(path)
            || (Directory.Exists(path) && Directory.EnumerateFileSystemEntries(path).Any() && !IsOutput(path))
            ? throw new InputException(
                $"{path}: it exists, and holds more than FiberSim wrote there; remove it, or choose another name")
            : path;
    }

    public void Commit()
    {
        string older = Root.Insert(Root.Length - Suffix.Length, "0");
        bool replaces = Directory.Exists(_target);
        if (replaces)
            Directory.Move(_target, older);
        Directory.Move(Root, _target);
        if (replaces)
            Directory.Delete(older, recursive: true);
    }

    public void Dispose()
    {
        if (Directory.Exists(Root))
            Directory.Delete(Root, recursive: true);
    }

    /// <summary>Viewers add folders of their own to a store, such as labels that were drawn by hand.</summary>
    private static bool IsOutput(string folder) =>
        Path.Join(folder, ".zattrs") is var attributes && File.Exists(attributes)
        && File.ReadAllText(attributes).Contains("\"fibersim\"", StringComparison.Ordinal)
        && Directory.EnumerateFileSystemEntries(folder).Select(entry => Path.GetFileName(entry))
            .All(name => name is ['.', ..] or "fom" || name.All(char.IsAsciiDigit));

    /// <summary>Removes what killed jobs on this machine left.</summary>
    private static void RemoveLeftovers(string parent)
    {
        foreach (string leftover in Directory.EnumerateDirectories(parent, $".{Environment.MachineName}.*{Suffix}"))
        {
            try
            {
                if (Directory.Exists("/proc/self") && !Directory.Exists($"/proc/{leftover.Split('.')[^3]}"))
                    Directory.Delete(leftover, recursive: true);
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException)
            {
                // It is already gone, or another user's.
            }
        }
    }
}
