namespace FiberSim.Core.Files;

/// <summary>Opens users' files, and says in one line why one cannot be opened.</summary>
internal static class InputFile
{
    /// <summary>How Linux and Windows say that a file is locked.</summary>
    private const int WouldBlock = 11, SharingViolation = unchecked((int)0x8007_0020);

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
        catch (IOException error) when (error.HResult is WouldBlock or SharingViolation)
        {
            throw new InputException($"{path}: another program has it open for writing; close it there, or read a copy", error);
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
