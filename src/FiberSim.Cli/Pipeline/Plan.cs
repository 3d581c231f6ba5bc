using FiberSim.Cli.Frame;
using FiberSim.Cli.Reporting;
using FiberSim.Cli.Settings;
using FiberSim.Cli.Slurm;
using FiberSim.Cli.Studies;
using FiberSim.Core;
using FiberSim.Core.Files;

namespace FiberSim.Cli.Pipeline;

/// <summary>
/// All steps of a study, each after those that it needs. Combinations of a sweep share the steps that come out the same.
/// </summary>
internal sealed class Plan
{
    private readonly OrderedDictionary<string, Step> _steps = [];
    private readonly Dictionary<string, string> _versions = [];

    /// <summary>Checks all tables of the study, before anything is written.</summary>
    /// <param name="call">The call of <c>run</c> or <c>submit</c>.</param>
    /// <param name="slurm">How stages are split into parts and ranks; not at all if null.</param>
    public Plan(Invocation call, SlurmSettings? slurm)
    {
        (Flags, Slurm, Folder) = (call.Values, slurm, call.Output);
        if (Folder.Length == 0 || File.Exists(Folder))
            throw new InputException($"{Folder}: the output must be a folder; name one");
        Study study = call.Study!;
        var sweep = new Sweep(study);
        StageChain[] chains = [.. sweep.Combinations().Select(combination => new StageChain(this, combination))];
        if (sweep.Keys.Count > 0)
        {
            var report = new SweepReport(study.Heading, sweep.Keys, chains);
            Step[] all = [.. Steps.Where(step => step.Role == StepRole.Report)];
            string key = Digest.OfTexts([.. sweep.Keys, .. all.Select(step => step.Key)]);
            Add(new Step("report", $"{key}.csv", all, report.WriteTable) { Role = StepRole.Report },
                Path.Join(Folder, "sweep.csv"));
            Add(new Step("report", key, all, report.WritePage) { Role = StepRole.Report },
                Path.Join(Folder, StudyReport.FileName));
        }
        HashSet<string> inputs = [.. _versions.Keys.Append(study.Path).Select(RealPath.Of)];
        if (Steps.SelectMany(step => step.Outputs).FirstOrDefault(output => inputs.Contains(RealPath.Of(output))) is { } both)
            throw new InputException($"{both}: the study reads this file and would replace it; choose another output folder");
    }

    public string Folder { get; }
    public SettingValues Flags { get; }
    public SlurmSettings? Slurm { get; }
    public IReadOnlyList<Step> Steps => _steps.Values;

    /// <summary>What the reports have drawn.</summary>
    public Dictionary<string, (Step Step, (string, byte[])[] Pictures)> Pictures { get; } = [];

    /// <summary>
    /// Adds a step, or else another output to the same step of an earlier combination, and returns the one that counts.
    /// </summary>
    public Step Add(Step step, string output)
    {
        _steps.TryAdd(step.Key, step);
        Step shared = _steps[step.Key];
        if (shared.Outputs.Count == 0 || shared.Role is not (StepRole.Part or StepRole.Prepare))
            shared.Outputs.Add(output);
        return shared;
    }

    public string VersionOf(string input) =>
        _versions.TryGetValue(input, out string? version) ? version : _versions[input] = Digest.OfVersion(input);

    public string NameOf(Step step) => Path.GetRelativePath(Folder, step.Output).Replace('\\', '/');
}
