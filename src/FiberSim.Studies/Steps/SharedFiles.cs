using System.Runtime.InteropServices;
using FiberSim.Core.Files;

namespace FiberSim.Studies.Steps;

/// <summary>The files that several combinations of a sweep have in common.</summary>
internal static partial class SharedFiles
{
    /// <summary>A current file of the step in any combination, also in one that this process has not planned.</summary>
    public static (string Path, Stamp Stamp)? Find(Step step)
    {
        foreach (string path in step.Outputs.Concat(Elsewhere(step)))
        {
            if (Stamp.Read(step, path) is { } stamp)
                return (path, stamp);
        }
        return null;
    }

    /// <summary>Leaves word of where the step's file lies, for the tasks of other combinations.</summary>
    public static void Announce(Step step)
    {
        if (!Elsewhere(step).Contains(Path.Join(step.Graph.Folder, step.Graph.NameOf(step.Output))))
            WholeFiles.WriteText(NoteOf(step), step.Graph.NameOf(step.Output));
    }

    /// <summary>Gives another combination the same file: as a hard link, which costs no space, or else as a copy.</summary>
    public static void Share(string source, string target)
    {
        // Several tasks may do this at once, while others read the file.
        string link = Path.Join(Path.GetDirectoryName(target), Stamp.FolderName, Path.GetRandomFileName());
        Directory.CreateDirectory(Path.GetDirectoryName(link)!);
        if (!OperatingSystem.IsWindows() && Link(WholeFiles.Resolve(source), link) == 0)
        {
            File.Move(link, target, overwrite: true);
            // Renaming a file onto another link to itself leaves both names.
            File.Delete(link);
            return;
        }
        using FileStream original = File.OpenRead(source);
        WholeFiles.Write(target, original.CopyTo);
    }

    private static IEnumerable<string> Elsewhere(Step step)
    {
        if (File.Exists(NoteOf(step)))
            yield return Path.Join(step.Graph.Folder, File.ReadAllText(NoteOf(step)).Replace("\0", ""));
    }

    private static string NoteOf(Step step) => Path.Join(step.Graph.Folder, Stamp.FolderName, "steps", step.Key);

    [LibraryImport("libc", EntryPoint = "link", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Link(string existing, string added);
}
