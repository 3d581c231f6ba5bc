using System.Text.Json.Nodes;
using FiberSim.Cli.Commands;
using FiberSim.Cli.Frame;
using FiberSim.Cli.Models;
using FiberSim.Cli.Options;
using FiberSim.Cli.Reporting;
using FiberSim.Cli.Settings;
using FiberSim.Cli.Slurm;
using FiberSim.Cli.Studies;
using FiberSim.Core;
using FiberSim.Core.Storage;

namespace FiberSim.Cli.Pipeline;

/// <summary>The stages that one combination of a study names, each reading the file of the one before.</summary>
internal sealed class StageChain
{
    public const string MapsName = "maps.h5", FomName = "fom.png", ViewName = "view.html";

    private readonly Plan _plan;
    private readonly Study _study;

    public StageChain(Plan plan, Combination combination)
    {
        (_plan, _study, Combination) = (plan, combination.Study, combination);
        Folder = Path.Join(plan.Folder, combination.Folder);

        Source model = Start();
        model = Names("solve") ? Add("solve", "solved.h5", model) : model;
        Source? tissue = Names("voxelize") ? Add("voxelize", "tissue.h5", model) : null;
        Source? measurement = Measure(model, tissue);
        Source? maps = Analyze(measurement ?? model, isMeasured: measurement is not null);
        Source? odf = Names("odf") ? Add("odf", "odf.h5", maps ?? model) : null;
        if (Steps.Count == 0)
            throw new InputException($"{_study.Path}: the study names no stage; add a table such as [simulate] or [analyze]");
        if (maps is not null || Names("render"))
            Add("render", FomName, maps ?? measurement ?? model, StepRole.Picture);
        AddView([.. new[] { IsViewable(model) ? model : null, measurement, maps, odf }.OfType<Source>()]);

        var report = new StudyReport(this, plan.Pictures);
        string key = Digest.OfTexts([_study.Heading, combination.Folder, .. Steps.Select(step => step.Key)]);
        plan.Add(new Step("report", key, [.. Steps], report.Write) { Role = StepRole.Report }, Path.Join(Folder, StudyReport.FileName));
    }

    public Combination Combination { get; }
    public string Folder { get; }

    /// <summary>The steps that leave a file in <see cref="Folder"/>, without the report.</summary>
    public List<Step> Steps { get; } = [];

    /// <summary>A command's settings in this combination, under the flags that hold for all stages.</summary>
    public SettingValues ValuesFor(Command command)
    {
        SettingValues values = _study.ValuesFor(command);
        // Both write the maps, so a study that names both runs the second with the settings of both.
        if (command.Name == "uncertainty" && _study.Table("analyze") is { } analysis)
            analysis.CopyTo(values, values.Settings, analysis.Entries.Keys.Except(_study.Table(command.Name)!.Entries.Keys));
        if (command is ViewCommand)
            Inherit(values);
        values.TakeFlag(_plan.Flags, CommonSettings.Seed);
        values.TakeFlag(_plan.Flags, CommonSettings.Threads);
        if (values.Has(CommonSettings.Part))
            throw values.Invalid(CommonSettings.Part, $"a study runs whole stages; set parts in [slurm.{command.Name}] to split one");
        foreach (Setting implied in command.Settings.Where(setting => !values.Has(setting) && IsImplied(command, setting)))
            values.Set(implied, ["true"], implied.Flag);
        return values;
    }

    /// <summary>The page looks like the study's picture, and reads another program's model as the first stage does.</summary>
    private void Inherit(SettingValues view)
    {
        foreach (Setting setting in ViewCommand.Looks)
            view.Take(_study.ValuesFor(new RenderCommand()), setting);
        foreach (Setting setting in Names("solve") ? [] : ModelInputOptions.All)
            view.Take(_study.ValuesFor(CommandList.Find(Steps[0].Stage)!), setting);
        view.Choose(ViewCommand.Title, _study.Heading);
        view.Choose(ViewCommand.Budget, ViewCommand.StudyBudget);
    }

    /// <summary>A study may also start from a tissue or from a laboratory's images, which the page cannot show.</summary>
    private bool IsViewable(Source start) => start.Steps.Count > 0 || (start.Paths is [var path] && ProbedFile.Of(path).Kind switch
    {
        FileKind.Measurement => true,
        FileKind.Maps => !Names("analyze"),
        _ => !Directory.Exists(path) && ModelFiles.IsModel(path),
    });

    private void AddView(Source[] files)
    {
        string key = Digest.OfTexts(files.Select(file => file.Key));
        var all = new Source([.. files.SelectMany(file => file.Paths)], key, [.. files.SelectMany(file => file.Steps)]);
        if (files.Length > 0)
            Add("view", ViewName, all, StepRole.Picture);
    }

    private bool IsImplied(Command command, Setting setting) =>
        setting.Name == "resume" || (setting.Name == "mpi" && _plan.Slurm?.For(command.Name).Get(SlurmSettings.Ranks) > 1);

    private bool Names(string stage) => _study.Table(stage) is not null;

    private Source Start()
    {
        IReadOnlyList<string> inputs = _study.Top.All(Study.Input);
        bool hasModel = _study.Tables("bundle").Count + _study.Tables("cells").Count > 0;
        if (inputs.Count > 0 && hasModel)
            throw _study.Top.Invalid(Study.Input, "the study also has bundles; keep one, or add the file as a bundle with shape = \"file\"");
        if (inputs.Count > 0)
            return new Source(inputs, Digest.OfTexts(inputs.Select(_plan.VersionOf)), []);
        if (!hasModel)
            throw new InputException($"{_study.Path}: the study has nothing to start from; add a [[bundle]], or input = \"FILE\" at its top");

        var tables = new ModelTables(_study);
        tables.ToDesign();
        string[] design = [.. _study.Tables("bundle").Concat(_study.Tables("cells")).Select(table => table.Header + table)];
        return Add("generate", "fibers.h5", new Source([_study.Path], Digest.OfTexts([.. design, .. tables.InputFiles.Select(_plan.VersionOf)]), []));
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
        SettingValues values = ValuesFor(command);
        if (input.Paths.Count > command.Operands.Most)
            throw _study.Top.Invalid(Study.Input, $"{stage} reads one file; give one");
        JsonObject settings = values.ToJson();
        // What a file holds counts, and not the way to it.
        foreach (Setting setting in command.Settings.Where(setting => setting.IsInputFile && values.Has(setting)))
            settings[setting.Name] = true;
        string key = Digest.OfTexts([History.Version, stage, input.Key, settings.ToJsonString(), .. values.InputFiles.Select(_plan.VersionOf)]);

        int parts = command.Settings.Contains(CommonSettings.Part) ? _plan.Slurm?.For(stage).Get(SlurmSettings.Parts) ?? 1 : 1;
        Step step = parts > 1 ? Split(command, file, key, input, parts) : new(stage, key, input.Steps, Calling(command, input.Paths, values)) { Role = role };
        Steps.Add(step = _plan.Add(step, Path.Join(Folder, file)));
        return new Source([step.Output], key, [step]);
    }

    private Step Split(Command command, string file, string key, Source input, int count)
    {
        Step AddPiece(string name, StepRole role, IReadOnlyList<Step> needs, params (Setting Setting, string Text)[] extras)
        {
            SettingValues values = ValuesFor(command);
            foreach ((Setting setting, string text) in extras)
                values.Set(setting, [text], setting.Flag);
            var piece = new Step(command.Name, $"{key}.{name}", needs, Calling(command, input.Paths, values)) { Role = role };
            return _plan.Add(piece, Path.Join(Folder, "parts", Path.ChangeExtension(file, $"{name}.h5")));
        }

        Step[] prepared = command.Settings.Contains(CommonSettings.Prepare)
            ? [AddPiece("prepared", StepRole.Prepare, input.Steps, (CommonSettings.Prepare, "true"))]
            : [];
        Step[] parts = [.. Enumerable.Range(0, count).Select(index => AddPiece($"{index}-of-{count}", StepRole.Part, [.. input.Steps, .. prepared],
            [(CommonSettings.Part, $"{index}/{count}"), .. prepared.Select(step => ((Setting)CommonSettings.Prepared, step.Output))]))];
        Command merge = CommandList.Find("merge")!;
        return new Step(command.Name, key, [.. prepared, .. parts], Calling(merge, [.. parts.Select(part => part.Output)], merge.CreateValues()))
        {
            Role = StepRole.Merge,
        };
    }

    private Func<Invocation, ExitCode> Calling(Command command, IReadOnlyList<string> inputs, SettingValues values) => call => (call with
    {
        Command = command,
        Inputs = inputs,
        Values = values,
        Study = _study,
        Context = call.Context with { Threads = values.Optional(CommonSettings.Threads) ?? call.Context.Threads },
    }).Run();

    /// <summary>The operands of a stage, a digest of their contents, and the steps that make them.</summary>
    private sealed record Source(IReadOnlyList<string> Paths, string Key, IReadOnlyList<Step> Steps);
}
