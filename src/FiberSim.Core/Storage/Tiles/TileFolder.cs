using System.IO.Hashing;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.RegularExpressions;
using FiberSim.Core.Collisions.Tiles;
using FiberSim.Core.Files;

namespace FiberSim.Core.Storage.Tiles;

/// <summary>
/// The work files of a tiled solve: the plan, the obstacles, and for the latest two passes one file for each task. It
/// touches no file of another name.
/// </summary>
/// <param name="path">The folder.</param>
/// <param name="settings">A digest of the settings.</param>
/// <param name="input">One of the input, which is read whole for it.</param>
internal sealed partial class TileFolder(string path, string settings, Lazy<string> input)
{
    public string Path => path;
    public string ObstaclesPath => System.IO.Path.Join(path, "obstacles");

    private string PlanPath => System.IO.Path.Join(path, "plan");

    public bool HasPlan => File.Exists(PlanPath);

    public string PathOf(int pass, (int Index, int Count) part) =>
        System.IO.Path.Join(path, $"pass-{pass}.{part.Index}-of-{part.Count}");

    /// <summary>Null if there is none, or that of another job.</summary>
    /// <param name="checksInput">False for a task that works on tiles alone, and leaves the input to the job that ends.</param>
    public TilePlan? ReadPlan(bool checksInput) => HasPlan && File.ReadAllBytes(PlanPath) is var bytes
        && MemoryMarshal.TryRead(bytes, out TilePlan plan) && bytes.AsSpan().StartsWith(BytesOf(plan, checksInput))
        ? plan
        : null;

    /// <summary>Comes after the split, and vouches for it.</summary>
    public void WritePlan(TilePlan plan) => OutputFile.Write(PlanPath, stream => stream.Write(BytesOf(plan, withInput: true)));

    /// <summary>The latest pass of which all parts are finished.</summary>
    public FinishedPass? OpenLatest() =>
        PassFiles().Where(file => file.IsFinished).GroupBy(file => (file.Pass, file.Parts))
            .Where(group => group.Count() == group.Key.Parts).OrderBy(group => group.Key).LastOrDefault() is { } files
            ? new FinishedPass(files.Select(file => file.Path))
            : null;

    public void RemovePassesBefore(int pass)
    {
        foreach ((string file, _, _, _) in PassFiles().Where(file => file.Pass < pass))
            File.Delete(file);
    }

    /// <summary>Removes the work files, and the folder unless it holds others.</summary>
    public void Remove()
    {
        if (!Directory.Exists(path))
            return;
        File.Delete(PlanPath);
        RemovePassesBefore(int.MaxValue);
        foreach (string file in Directory.GetFiles(path, "obstacles*").Where(file => ObstaclesName().IsMatch(file)))
            File.Delete(file);
        if (!Directory.EnumerateFileSystemEntries(path).Any())
            Directory.Delete(path);
    }

    [GeneratedRegex(@"^pass-([0-9]{1,9})\.[0-9]+-of-([0-9]{1,9})(\.unfinished)?$")]
    private static partial Regex PassName();

    [GeneratedRegex(@"obstacles(\.unfinished)?$")]
    private static partial Regex ObstaclesName();

    private List<(string Path, int Pass, int Parts, bool IsFinished)> PassFiles() =>
    [
        .. from file in Directory.GetFiles(path)
           let name = PassName().Match(System.IO.Path.GetFileName(file))
           where name.Success
           select (file, int.Parse(name.Groups[1].Value), int.Parse(name.Groups[2].Value), !name.Groups[3].Success),
    ];

    private byte[] BytesOf(TilePlan plan, bool withInput)
    {
        byte[] bytes = MemoryMarshal.AsBytes(new Span<TilePlan>(ref plan)).ToArray();
        return [.. bytes, .. XxHash128.Hash([.. bytes, .. Encoding.UTF8.GetBytes(settings)]),
            .. Encoding.UTF8.GetBytes(withInput ? input.Value : "")];
    }
}
