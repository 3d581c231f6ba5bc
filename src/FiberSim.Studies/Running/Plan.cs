using FiberSim.Core;
using FiberSim.Core.Files;
using FiberSim.Core.Stages;
using FiberSim.Studies.Reading;
using FiberSim.Studies.Reporting;
using FiberSim.Studies.Settings;
using FiberSim.Studies.Steps;

namespace FiberSim.Studies.Running;

/// <summary>All steps of a study: the stages and the report of each combination, and a sweep's table and page.</summary>
public sealed class Plan
{
    private readonly StepGraph _graph = new();
    private readonly string _folder;

    /// <summary>Checks all tables of the study, before anything is written.</summary>
    /// <param name="study">The study.</param>
    /// <param name="folder">Where its outputs go.</param>
    /// <param name="flags">The options of <c>run</c> or <c>submit</c>, which override every table.</param>
    /// <param name="slurm">How stages are split into parts and ranks; not at all if null.</param>
    public Plan(Study study, string folder, SettingValues flags, SlurmSettings? slurm)
    {
        (StudyPath, _folder) = (study.Path, folder);
        if (folder.Length == 0 || File.Exists(folder))
            throw new InputException($"{folder}: the output must be a folder; name one");
        var sweep = new Sweep(study);
        Dictionary<string, (Step, (string, byte[])[])> drawn = [];
        List<StageChain> chains = [];
        foreach (Combination combination in sweep.Combinations())
        {
            var chain = new StageChain(_graph, combination, folder, flags, slurm);
            string key = StepKey.Of([combination.Study.Heading, combination.Folder, .. chain.Steps.Select(step => step.Key)]);
            AddReport(Path.Join(chain.Folder, StudyReport.FileName), key, chain.Steps, new StudyReport(chain, drawn).Write);
            chains.Add(chain);
        }

        if (sweep.Keys.Count > 0)
        {
            var report = new SweepReport(study.Heading, sweep.Keys, chains);
            Step[] all = [.. Steps.Where(step => step.Role == StepRole.Report)];
            string key = StepKey.Of([.. sweep.Keys, .. all.Select(step => step.Key)]);
            AddReport(Path.Join(folder, "sweep.csv"), $"{key}.csv", all, report.WriteTable);
            AddReport(Path.Join(folder, StudyReport.FileName), key, all, report.WritePage);
        }

        HashSet<string> inputs = [.. _graph.Inputs.Append(study.Path).Select(WholeFiles.Resolve)];
        if (Steps.SelectMany(step => step.Outputs)
            .FirstOrDefault(output => inputs.Contains(WholeFiles.Resolve(output))) is { } both)
        {
            throw new InputException($"{both}: the study reads this file and would replace it; choose another output folder");
        }
    }

    internal string StudyPath { get; }

    internal IReadOnlyList<Step> Steps => _graph.Steps;

    internal string NameOf(Step step) => Path.GetRelativePath(_folder, step.Output).Replace('\\', '/');

    private void AddReport(string path, string key, IReadOnlyList<Step> needs, Func<IStudyHost, string, StageResult> write) =>
        _graph.Add(new Step(SlurmSettings.Report, key, needs, write) { Role = StepRole.Report }, path);
}
