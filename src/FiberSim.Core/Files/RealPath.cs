namespace FiberSim.Core.Files;

/// <summary>Finds the file that a path leads to.</summary>
internal static class RealPath
{
    private const int MostLinks = 40;

    /// <summary>The absolute path with all symbolic links followed. The file need not exist.</summary>
    public static string Of(string path) => Resolve(Path.GetFullPath(path), 0);

    public static bool AreSame(string a, string b) =>
        Of(a).Equals(Of(b), OperatingSystem.IsLinux() ? StringComparison.Ordinal : StringComparison.OrdinalIgnoreCase);

    private static string Resolve(string path, int linksFollowed)
    {
        path = Path.TrimEndingDirectorySeparator(path);
        if (Path.GetDirectoryName(path) is not { } parent)
            return path;
        string folder = Resolve(parent, linksFollowed), resolved = Path.Join(folder, Path.GetFileName(path));
        return linksFollowed < MostLinks && new FileInfo(resolved).LinkTarget is { } target
            ? Resolve(Path.GetFullPath(target, folder), linksFollowed + 1)
            : resolved;
    }
}
