namespace FiberSim.Core.Files;

/// <summary>Opens users' files, and says in one line why one cannot be opened.</summary>
internal static class InputFile
{
    public static FileStream Open(string path)
    {
        if (Directory.Exists(RealPath.Unambiguous(path)))
            throw new InputException($"{path}: this is a folder; name a file in it");
        try
        {
            return new FileStream(RealPath.Unambiguous(path), FileMode.Open, FileAccess.Read,
                FileShare.ReadWrite | FileShare.Delete);
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException or ArgumentException)
        {
            throw new InputException($"{path}: no such file; check the path", error);
        }
        catch (Exception error) when (error is UnauthorizedAccessException or IOException)
        {
            throw new InputException($"{path}: cannot be read ({error.Message}); check its permissions", error);
        }
    }

    /// <summary>Whether the name ends in one of these extensions, in upper or lower case.</summary>
    public static bool HasExtension(string path, params ReadOnlySpan<string> extensions)
    {
        foreach (string extension in extensions)
        {
            if (path.EndsWith(extension, StringComparison.OrdinalIgnoreCase))
                return true;
        }
        return false;
    }
}
