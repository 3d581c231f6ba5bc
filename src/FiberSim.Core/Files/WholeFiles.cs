namespace FiberSim.Core.Files;

/// <summary>Files as the stages treat them, for a program that keeps files of its own beside theirs.</summary>
public static class WholeFiles
{
    /// <summary>Reads a text in UTF-8, UTF-16 or a Windows code page.</summary>
    /// <exception cref="InputException">It cannot be read, or is no text.</exception>
    public static string ReadText(string path) => TextFile.Read(path);

    /// <summary>Writes a file, which appears under its name only when it is whole.</summary>
    public static void Write(string path, Action<Stream> write) => OutputFile.Write(path, write);

    /// <inheritdoc cref="Write"/>
    public static void WriteText(string path, string text) => OutputFile.WriteText(path, text);

    /// <summary>The absolute path with all symbolic links followed. The file need not exist.</summary>
    public static string Resolve(string path) => RealPath.Of(path);

    /// <summary>
    /// The path as it is, unless .NET would follow a ".." in it to another place than the kernel and the shell do.
    /// </summary>
    public static string Unambiguous(string path) => RealPath.Unambiguous(path);

    /// <summary>Gives back a path for writing, unless it is no file name or leads to one of these inputs.</summary>
    /// <exception cref="InputException">It is.</exception>
    public static string CheckOutput(string path, IEnumerable<string> inputs)
    {
        if (OutputFolder.IsNamed(path))
            return OutputFolder.Check(path, inputs);
        OutputFile.Check(path);
        return inputs.Any(input => input.Length > 0 && RealPath.AreSame(input, path))
            ? throw new InputException($"{path}: the output would replace one of the inputs; choose another name")
            : path;
    }
}
