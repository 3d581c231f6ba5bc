using FiberSim.Core;
using FiberSim.Core.Files;
using FiberSim.Studies.Steps;

namespace FiberSim.Studies.Running;

/// <summary>The files that an earlier study made in the folder, and that this one does not make.</summary>
internal sealed class Leftovers(Plan plan, IStudyHost host)
{
    private const int MostNamed = 5;

    /// <summary>
    /// Removes them from the folders that the study writes in. A combination that has left the sweep keeps its folder, since a
    /// list is often shortened only for a while.
    /// </summary>
    public void Clear()
    {
        HashSet<string> wanted = [.. plan.Steps.SelectMany(step => step.Outputs).Select(plan.Graph.NameOf)];
        HashSet<string> folders = [.. wanted.Select(name => Path.GetDirectoryName(name)!)];
        foreach (string output in folders.SelectMany(folder => (string[])[folder, Path.Join(folder, "parts")])
            .SelectMany(OwnFilesIn).Where(output => !wanted.Contains(plan.Graph.NameOf(output))).ToArray())
        {
            Remove(output);
        }

        string[] dropped = [.. Directory.EnumerateDirectories(plan.Graph.Folder).Select(path => Path.GetFileName(path))
            .Where(folder => !folders.Contains(folder) && OwnFilesIn(folder).Any(File.Exists)).Order(StringComparer.Ordinal)];
        if (dropped.Length > 0)
        {
            host.OnWarning(new StageWarning("stale-files",
                $"{string.Join(", ", dropped.Take(MostNamed))}{(dropped.Length > MostNamed ? ", …" : "")}: " +
                "the study no longer has these combinations; delete their folders unless you still need them"));
        }
    }

    /// <summary>Removes a file that a study wrote, unless somebody has changed it or this study reads it.</summary>
    public void Remove(string output)
    {
        if (Stamp.Of(output) is not { } stamp || plan.Inputs.Contains(WholeFiles.Resolve(output)))
            return;
        bool exists = File.Exists(output);
        if (exists && stamp.Output != plan.Graph.Digests.OfFile(output))
        {
            host.OnWarning(new StageWarning("stale-files", $"{plan.Graph.NameOf(output)}: an earlier study made it, and it " +
                "may have been changed since; it is no result of this study, so move or delete it"));
            return;
        }
        Stamp.RemoveWith(output);
        if (exists)
            host.OnNote($"removed {plan.Graph.NameOf(output)}, which an earlier study made");
    }

    /// <summary>A folder within may also be the output of a study of its own, whose files have other names.</summary>
    private IEnumerable<string> OwnFilesIn(string folder) => Stamp.OutputsIn(Path.Join(plan.Graph.Folder, folder))
        .Where(output => folder == "" || Stamp.Of(output)?.Name == plan.Graph.NameOf(output));
}
