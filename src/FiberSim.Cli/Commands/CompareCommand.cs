using FiberSim.Cli.Comparing;
using FiberSim.Cli.Frame;
using FiberSim.Cli.Settings;
using FiberSim.Core;
using FiberSim.Core.Files;
using FiberSim.Viz.Drawing;

namespace FiberSim.Cli.Commands;

internal sealed class CompareCommand : Command
{
    private static readonly Setting<string> Dataset =
        Define.Text(
            "dataset", "NAME", "a dataset to compare; * stands for any text") with
        { IsRepeated = true, Otherwise = "all" };

    private static readonly Setting<bool> Common =
        Define.Switch("common", "pass over the datasets and files that only one side has");
    private static readonly Setting<bool> AsJson = Define.Switch("json", "print one JSON object");
    private static readonly Setting<string> JUnit =
        Define.Text("junit", "F.xml", "write a JUnit report, with a test for each dataset");
    private static readonly Setting<string> Drawing = Define.Text("picture", "F.png", "draw the largest differences");

    public override string Summary => "Says whether two files or output folders agree; exit code 1 if they do not.";
    public override string Example => "fibersim compare maps.h5 reference.h5 --atol 0.01 --dataset direction";
    public override Operands Operands => new("A B", "two HDF5 files, models or folders; B is the reference", 2, 2);

    public override IReadOnlyList<Setting> Settings =>
        [Tolerances.Relative, Tolerances.Absolute, Tolerances.File, Dataset, Common, AsJson, JUnit, Drawing];

    public override ExitCode Run(Invocation call)
    {
        string? junitPath = call.Values.Optional(JUnit) is { } xml ? call.CheckOutput(xml) : null;
        string? picturePath = call.Values.Optional(Drawing) is { } png ? call.CheckOutput(png) : null;
        bool areFolders = call.Inputs.All(Directory.Exists);
        using ComparableFile first = new(call.Inputs[0], areFolders), second = new(call.Inputs[1], areFolders);

        IReadOnlyList<string> patterns = call.Values.All(Dataset);
        var comparison = new Comparison(new Tolerances(call.Values), patterns, call.Values.Get(Common), call.Context);
        List<Finding> findings = areFolders
            ? comparison.OfFolders(first.Path, second.Path)
            : comparison.OfFiles(new FilePair(Path.GetFileName(call.Input), first.Path, second.Path));
        // A guard that compares nothing would pass for ever.
        if (patterns.FirstOrDefault(
            pattern => !findings.Any(found => Tolerances.Matches(pattern, found.Files.Name, found.Name))) is { } unmatched)
        {
            throw call.Values.Invalid(Dataset,
                $"{call.Input} and {call.Inputs[1]} have no dataset '{unmatched}' to compare; 'fibersim info' lists them");
        }

        if (findings.Count == 0)
            throw new InputException($"{call.Input} and {call.Inputs[1]}: they hold no datasets to compare; check the paths");

        if (junitPath is not null)
            OutputFile.WriteText(junitPath, ComparisonReports.ToJUnit(findings));
        if (picturePath is not null)
            SavePicture(findings, picturePath);
        call.Out.WriteLine(call.Values.Get(AsJson) ? ComparisonReports.ToJson(findings) : ToText(findings, areFolders));
        return findings.All(finding => finding.Agrees) ? ExitCode.Done : ExitCode.Different;
    }

    private static void SavePicture(List<Finding> findings, string path)
    {
        using Picture picture = DifferencePicture.Draw(findings);
        picture.Save(path);
    }

    private static string ToText(List<Finding> findings, bool namesFiles)
    {
        int failed = findings.Count(finding => !finding.Agrees);
        return string.Join('\n', findings
            .Select(finding =>
                Terminal.Printable($"{(namesFiles ? $"{finding.Files.Name}: " : "")}{finding.Name}: {finding.Text}"))
            .Append(failed == 0 ? "They agree." : $"They differ, in {failed} of {findings.Count}."));
    }
}
