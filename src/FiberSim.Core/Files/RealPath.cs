namespace FiberSim.Core.Files;

/// <summary>
/// Finds the file that a path leads to, as the kernel does: ".." after a symbolic link leads to the parent of the link's
/// target. .NET strikes out the link's name instead, and so would open another file than the shell.
/// </summary>
internal static class RealPath
{
    private const int MostLinks = 40;

    private static readonly char[] Separators = [Path.DirectorySeparatorChar, Path.AltDirectorySeparatorChar];

    /// <summary>The absolute path with all symbolic links followed. The file need not exist.</summary>
    public static string Of(string path)
    {
        int links = 0;
        // Windows itself strikes the names out.
        return Walk(
            Path.IsPathRooted(path) ? "" : Environment.CurrentDirectory,
            OperatingSystem.IsWindows() ? Path.GetFullPath(path) : path, ref links);
    }

    /// <summary>The path as it is, unless .NET would follow it to another place than the kernel.</summary>
    public static string Unambiguous(string path)
    {
        int end = $"/{path}/".LastIndexOf("/../", StringComparison.Ordinal) + 2;
        return end < 2 || path.Contains('\0') || Of(path[..end]) == Of(Path.GetFullPath(path[..end]))
            ? path
            : Path.Join(Of(path[..end]), path[end..]);
    }

    public static bool AreSame(string a, string b) =>
        Of(a).Equals(Of(b), OperatingSystem.IsLinux() ? StringComparison.Ordinal : StringComparison.OrdinalIgnoreCase);

    private static string Walk(string start, string path, ref int links)
    {
        string root = Path.GetPathRoot(path) ?? "", place = root.Length > 0 ? root : start;
        foreach (string name in path[root.Length..].Split(Separators, StringSplitOptions.RemoveEmptyEntries))
        {
            place = name switch
            {
                "." => place,
                ".." => Path.GetDirectoryName(place) ?? place,
                _ when new FileInfo(Path.Join(place, name)).LinkTarget is { } target && ++links <= MostLinks =>
                    Walk(place, target, ref links),
                _ => Path.Join(place, name),
            };
        }
        return place;
    }
}
