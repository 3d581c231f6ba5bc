using FiberSim.Cli.Frame;
using FiberSim.Core;
using FiberSim.Core.Files;
using FiberSim.Core.Stages;
using FiberSim.Studies.Settings;
using FiberSim.Viz.Rendering;

namespace FiberSim.Cli.Commands;

internal sealed class CompareCommand : Command
{
    private static readonly Setting<string> Dataset =
        Define.Text(
            "dataset", "NAME", "a dataset to compare; * stands for any text") with
        { IsRepeated = true, Otherwise = "all" };

    private static readonly Setting<bool> Common =
        Define.Switch("common", "pass over the datasets and files that only one side has");

    private static readonly Setting<string> JUnit =
        Define.Text("junit", "F.xml", "write a JUnit report, with a test for each dataset");

    private static readonly Setting<string> Drawing = Define.Text("picture", "F.png", "draw the largest differences");

    public override string Summary => "Says whether two files or output folders agree; exit code 1 if they do not.";

    public override string Example => "fibersim compare maps.h5 reference.h5 --atol 0.01 --dataset direction";

    public override Operands Operands => new("A B", "two HDF5 files, models or folders; B is the reference", 2, 2);

    public override IReadOnlyList<Setting> Settings =>
    [
        Tolerances.Relative, Tolerances.Absolute, Tolerances.File, Dataset, Common, CommonSettings.Json, CommonSettings.Strict,
        JUnit, Drawing,
    ];

    public override ExitCode Run(Invocation call)
    {
        string? junitPath = call.Values.Optional(JUnit) is { } xml ? call.CheckOutput(xml) : null;
        string? picturePath = call.Values.Optional(Drawing) is { } png ? call.CheckOutput(png) : null;
        ComparisonResult result = new Comparison
        {
            Tolerances = Tolerances.From(call.Values),
            Datasets = call.Values.All(Dataset),
            CommonOnly = call.Values.Get(Common),
        }.Run(call.Inputs[0], call.Inputs[1], call.Context);

        foreach (StageWarning warning in result.Warnings)
            call.WarnOrRefuse(warning);
        if (junitPath is not null)
            WholeFiles.WriteText(junitPath, ComparisonReports.ToJUnit(result.Findings));
        if (picturePath is not null)
            DifferencePicture.Save(result, picturePath);
        call.Out.WriteLine(call.PrintsJson
            ? ComparisonReports.ToJson(result.Findings, call.WarningsToJson())
            : ToText(result.Findings, namesFiles: call.Inputs.All(Directory.Exists)));
        return result.Agrees ? ExitCode.Done : ExitCode.Different;
    }

    private static string ToText(IReadOnlyList<Finding> findings, bool namesFiles)
    {
        int failed = findings.Count(finding => !finding.Agrees);
        return string.Join('\n', findings
            .Select(finding => Terminal.Printable($"{(namesFiles ? $"{finding.File}: " : "")}{finding.Name}: {finding.Text}"))
            .Append(failed == 0 ? "They agree." : $"They differ, in {failed} of {findings.Count}."));
    }
}
