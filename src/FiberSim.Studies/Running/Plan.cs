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
    /// <summary>Checks all tables of the study, before anything is written.</summary>
    /// <param name="study">The study.</param>
    /// <param name="folder">Where its outputs go.</param>
    /// <param name="flags">The options of <c>run</c> or <c>submit</c>, which override every table.</param>
    /// <param name="slurm">How stages are split into parts and ranks; not at all if null.</param>
    /// <param name="only">If there are any, only the combinations of these files are planned.</param>
    /// <param name="cancellation">Ends the reading of files.</param>
    public Plan(Study study, string folder, SettingValues flags, SlurmSettings? slurm, IReadOnlyList<string> only,
        CancellationToken cancellation)
    {
        (StudyPath, Graph) = (study.Path, new StepGraph(folder, study.Stages[0].GetType(), cancellation));
        Identity = StepKey.Of([study.Root.ToString(), .. flags.AsFlags(CommonSettings.Seed)]);
        if (folder.Length == 0 || File.Exists(folder))
            throw new InputException($"{folder}: the output must be a folder; name one");
        var sweep = new Sweep(study);
        var files = new StepFiles();
        List<(StageChain, Step)> chains = [];
        IsSweep = sweep.Varies;
        HashSet<string> wanted = only.All(file => file.Contains('/')) ? [.. only.Select(file => file.Split('/')[0])] : [];
        foreach (Combination combination in sweep.Combinations(wanted))
        {
            int first = Steps.Count;
            var chain = new StageChain(Graph, combination, folder, flags, slurm);
            string key = StepKey.Of([combination.Study.Heading, combination.Folder, .. chain.Steps.Select(step => step.Recipe)]);
            string page = Path.Join(chain.Folder, StudyReport.FileName);
            chains.Add((chain, AddReport(page, key, chain.Steps, new StudyReport(chain, files, IsSweep).Write)));
            Combinations.Add([.. Enumerable.Range(first, Steps.Count - first).Select(index => Steps[index])]);
        }

        if (IsSweep && wanted.Count == 0)
        {
            var report = new SweepReport(study, sweep, chains, files);
            Step[] all = [.. Steps.Where(step => !step.IsPiece)];
            string key = StepKey.Of([.. sweep.Keys, .. all.Where(step => step.Role == StepRole.Report).Select(step => step.Key)]);
            AddReport(Path.Join(folder, SweepReport.TableName), $"{key}.csv", all, report.WriteTable);
            AddReport(Path.Join(folder, StudyReport.FileName), key, all, report.WritePage);
        }

        Inputs = [.. Steps.SelectMany(step => step.Inputs).Append(study.Path).Distinct().Select(RequireInput)];
        if (Steps.Where(step => !step.IsPiece).SelectMany(step => step.Outputs)
            .FirstOrDefault(output => Inputs.Contains(WholeFiles.Resolve(output))) is { } both)
        {
            throw new InputException($"{both}: the study reads this file and would replace it; choose another output folder");
        }
    }

    /// <summary>The same for all tasks of one study, and for no other's.</summary>
    public string Identity { get; }

    /// <summary>Whether the ranks of an MPI job run it together, and are no independent jobs.</summary>
    public bool UsesMpi => Steps.Any(step => step.UsesMpi);

    internal string StudyPath { get; }

    internal bool IsSweep { get; }

    internal StepGraph Graph { get; }

    internal IReadOnlyList<Step> Steps => Graph.Steps;

    /// <summary>The steps that each combination adds to those before it.</summary>
    internal List<IReadOnlyList<Step>> Combinations { get; } = [];

    /// <summary>The real paths of the user's files that it reads.</summary>
    internal HashSet<string> Inputs { get; }

    internal string NameOf(Step step) => Graph.NameOf(step.Output);

    internal Step StepOf(string file) =>
        Steps.FirstOrDefault(step => step.Outputs.Any(output => Graph.NameOf(output) == file)) ?? throw new InputException(
            $"`only`: {StudyPath} makes no file '{file}'; {Spelling.Suggest(file, Steps.Select(NameOf).Take(20))}");

    private static string RequireInput(string path) =>
        Path.Exists(path) ? WholeFiles.Resolve(path) : throw new InputException($"{path}: no such file; check the path");

    private Step AddReport(string path, string key, IReadOnlyList<Step> needs, Func<IStudyHost, string, StageResult> write) =>
        Graph.Add(new Step(SlurmSettings.Report, key, needs, write) { Role = StepRole.Report }, path);
}
