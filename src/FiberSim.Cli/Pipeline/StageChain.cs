using FiberSim.Cli.Frame;
using FiberSim.Cli.Models;
using FiberSim.Cli.Reporting;
using FiberSim.Cli.Studies;
using FiberSim.Core;
using FiberSim.Core.Files;
using FiberSim.Core.Importing;
using FiberSim.Core.Storage;

namespace FiberSim.Cli.Pipeline;

/// <summary>The stages that one combination of a study names, each reading the file of the one before.</summary>
internal sealed class StageChain
{
    public const string MapsName = "maps.h5", ViewName = "view.html";

    private readonly Plan _plan;
    private readonly Study _study;

    public StageChain(Plan plan, Combination combination)
    {
        (_plan, _study, Combination) = (plan, combination.Study, combination);
        Folder = Path.Join(plan.Folder, combination.Folder);
        Settings = new StageSettings(_study, plan.Flags, plan.Slurm);

        Source model = Start();
        model = Names("solve") ? Add("solve", "solved.h5", model) : model;
        Source? tissue = Names("voxelize") ? Add("voxelize", "tissue.h5", model) : null;
        Source? measurement = Measure(model, tissue);
        Source? maps = Analyze(measurement ?? model, isMeasured: measurement is not null);
        Source? odf = Names("odf") ? Add("odf", "odf.h5", maps ?? model) : null;
        if (Steps.Count == 0)
            throw new InputException($"{_study.Path}: the study names no stage; add a table such as [simulate] or [analyze]");

        if (maps is not null || Names("render"))
            Add("render", "fom.png", maps ?? measurement ?? model, StepRole.Picture);
        Source[] viewable = [.. new[] { IsViewable(model) ? model : null, measurement, maps, odf }.OfType<Source>()];
        if (viewable.Length > 0)
            Add("view", ViewName, Source.Joined(viewable), StepRole.Picture);
        string key = Digest.OfTexts([_study.Heading, combination.Folder, .. Steps.Select(step => step.Key)]);
        var report = new Step("report", key, [.. Steps], new StudyReport(this, plan.Pictures).Write) { Role = StepRole.Report };
        plan.Add(report, Path.Join(Folder, StudyReport.FileName));
    }

    public Combination Combination { get; }
    public string Folder { get; }
    public StageSettings Settings { get; }

    /// <summary>The steps that leave a file in <see cref="Folder"/>, without the report.</summary>
    public List<Step> Steps { get; } = [];

    private bool Names(string stage) => _study.Table(stage) is not null;

    /// <summary>A study may also start from a tissue or from a laboratory's images, which the page cannot show.</summary>
    private bool IsViewable(Source start) =>
        start.Steps.Count > 0 || (start.Paths is [var path] && ProbedFile.Of(path).Kind switch
        {
            FileKind.Measurement => true,
            FileKind.Maps => !Names("analyze") && !Names("uncertainty"),
            _ => !Directory.Exists(path) && ModelFiles.IsModel(path),
        });

    private Source Start()
    {
        IReadOnlyList<string> inputs = _study.Top.All(Study.Input);
        StudyTable[] design = [.. _study.Tables("bundle"), .. _study.Tables("cells")];
        if (design.Length == 0)
            return new Source(inputs, Digest.OfTexts(inputs.Select(_plan.VersionOf)), []);
        if (inputs.Count > 0)
            throw _study.Top.Invalid(Study.Input, "the study also has bundles; make the file a bundle with shape = \"file\"");

        var tables = new ModelTables(_study);
        // This finds the mistakes in them before any stage runs.
        tables.ToDesign();
        IEnumerable<string> files = tables.InputFiles.Select(_plan.VersionOf);
        string key = Digest.OfTexts([.. design.Select(table => table.Header + table), .. files]);
        return Add("generate", "fibers.h5", new Source([_study.Path], key, []));
    }

    private Source? Measure(Source model, Source? tissue)
    {
        if (Names("simulate") && _study.Table("fdtd") is { } second)
            throw new InputException($"{_study.Path}:{second.Line}: [simulate] and [fdtd] both write the measurement; keep one");
        if ((_study.Table("simulate") ?? _study.Table("fdtd")) is not { } table)
            return null;
        bool hasOwnVoxels = table.Entries.Keys.Any(key => key is "box" or "voxel" or "layer");
        return Add(Names("fdtd") ? "fdtd" : "simulate", "measurement.h5", hasOwnVoxels ? model : tissue ?? model);
    }

    private Source? Analyze(Source source, bool isMeasured)
    {
        if ((_study.Table("uncertainty") ?? _study.Table("analyze")) is { } table && !isMeasured && Steps.Count > 0)
            throw new InputException($"{_study.Path}:{table.Line}: {table.Header} needs a measurement; add [simulate]");
        return Names("uncertainty") ? Add("uncertainty", MapsName, source)
            : Names("analyze") || (isMeasured && Names("odf")) ? Add("analyze", MapsName, source)
            : null;
    }

    private Source Add(string stage, string file, Source input, StepRole role = StepRole.Stage)
    {
        Command command = CommandList.Find(stage)!;
        if (input.Paths.Count < command.Operands.Least)
            throw new InputException($"{_study.Path}: [{stage}] has no input; add a [[bundle]], or input = \"FILE\" at the top");
        if (input.Paths.Count > command.Operands.Most)
            throw _study.Top.Invalid(Study.Input, $"{stage} reads one file; give one");
        Steps.Add(new StageCall(_plan, _study, Settings, command, input).AddTo(Path.Join(Folder, file), role));
        return Source.Of(Steps[^1]);
    }
}
