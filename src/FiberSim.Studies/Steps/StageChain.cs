using FiberSim.Core;
using FiberSim.Core.Stages;
using FiberSim.Studies.Reading;
using FiberSim.Studies.Settings;
using FiberSim.Studies.Toml;

namespace FiberSim.Studies.Steps;

/// <summary>The stages that one combination of a study runs, each reading the latest file of the kind that it needs.</summary>
internal sealed class StageChain
{
    /// <summary>The kind that a study's own input stands for, whatever it holds.</summary>
    private const string StartKind = "fibers";

    private readonly StepGraph _graph;
    private readonly Study _study;
    private readonly Dictionary<string, Source> _latest = [];

    public StageChain(StepGraph graph, Combination combination, string folder, SettingValues flags, SlurmSettings? slurm)
    {
        (_graph, _study, Combination) = (graph, combination.Study, combination);
        Folder = Path.Join(folder, combination.Folder);
        Settings = new StageSettings(combination, flags, slurm);
        IReadOnlyList<string> inputs = _study.Top.All(Study.Input);
        _latest[StartKind] = new Source(inputs, [], inputs);
        RequireOneWriterOfEachFile();
        foreach (IStudyStage stage in _study.Stages)
        {
            if (stage.Place!.IsPicture && Steps.Count == 0)
                throw new InputException($"{_study.Path}: the study names no stage; add a table such as [simulate] or [analyze]");
            if (InputOf(stage, stage.Place) is { } input)
                Add(stage, input);
        }
    }

    public Combination Combination { get; }

    public string Folder { get; }

    public StageSettings Settings { get; }

    /// <summary>The steps that leave a file in <see cref="Folder"/>, without the report.</summary>
    public List<Step> Steps { get; } = [];

    private IEnumerable<IStudyStage> Named => _study.Stages.Where(stage => _study.Table(stage.Name) is not null);

    private bool IsIncluded(IStudyStage stage) => Named.Any(other => other.Place!.Extends == stage.Name);

    private void RequireOneWriterOfEachFile()
    {
        if (Named.Where(stage => !IsIncluded(stage)).GroupBy(stage => stage.Place!.File).FirstOrDefault(file => file.Count() > 1)
            ?.ToArray() is [var first, var second, ..])
        {
            throw new InputException($"{_study.Path}:{_study.Table(second.Name)!.Line}: " +
                $"[{first.Name}] and [{second.Name}] both write the {first.Place!.Kind}; keep one");
        }
    }

    /// <summary>What the stage reads; null if the study does not run it.</summary>
    private Source? InputOf(IStudyStage stage, StudyPlace place)
    {
        if (place.Tables.Count > 0)
            return DesignOf(stage, place);
        if (place.Runs == StudyTrigger.WithAll)
        {
            Source[] all = [.. place.Reads.Where(_latest.ContainsKey).Select(kind => _latest[kind]).Where(IsShown)];
            return all.Length > 0 ? Source.Joined(all) : null;
        }

        StudyTable? table = _study.Table(stage.Name);
        bool isImplied = _latest.ContainsKey(place.Reads[0]) && (place.Runs == StudyTrigger.WithFirstChoice
            || (place.Runs == StudyTrigger.WhenNeeded
                && Named.Any(later => later.Place is { IsPicture: false, Reads: [var first, ..] }
                && first == place.Kind)));
        if ((table is null && !isImplied) || IsIncluded(stage))
            return null;
        IEnumerable<string> choices =
            table?.Entries.Keys.Any(place.KeysForLastChoice.Contains) == true ? [place.Reads[^1]] : place.Reads;
        if (choices.FirstOrDefault(_latest.ContainsKey) is { } found)
            return _latest[found];
        string maker = _study.Stages.First(other => other.Place!.Kind == place.Reads[0]).Name;
        return Steps.Count == 0
            ? _latest[StartKind]
            : throw new InputException($"{_study.Path}:{table!.Line}: {table.Header} needs a {place.Reads[0]}; add [{maker}]");
    }

    private Source? DesignOf(IStudyStage stage, StudyPlace place)
    {
        StudyTable[] design = [.. place.Tables.SelectMany(_study.Tables)];
        if (design.Length == 0)
            return null;
        if (_study.Top.Has(Study.Input))
            throw _study.Top.Invalid(Study.Input, "the study also has bundles; make the file a bundle with shape = \"file\"");
        return new Source(
            [_study.Path], [], [.. stage.FilesNamedBy(_study)], StepKey.Of(design.Select(table => table.Header + table)));
    }

    /// <summary>A study may also start from a tissue or from a laboratory's images, which a page cannot show.</summary>
    private bool IsShown(Source source) => source.Steps.Count > 0 || (source.Paths is [var path] && ProbedFile.Of(path) switch
    {
        { Kind: "measurement" } or { IsModel: true } => true,
        { Kind: "maps" } => !_latest.ContainsKey("maps"),
        _ => false,
    });

    private void Add(IStudyStage stage, Source input)
    {
        if (input.Paths.Count < stage.InputCount.Least)
        {
            throw new InputException(
                $"{_study.Path}: [{stage.Name}] has no input; add a [[bundle]], or input = \"FILE\" at the top");
        }

        if (input.Paths.Count > stage.InputCount.Most)
            throw _study.Top.Invalid(Study.Input, $"{stage.Name} reads one file; give one");
        if (stage.SideInputIn(_study) is var (setting, sideKind) && _latest.GetValueOrDefault(sideKind) is { } side)
            input = input with { Steps = [.. input.Steps, .. side.Steps], Side = (setting, side.Paths[0]) };
        Steps.Add(new StageCall(_graph, Settings, stage, input).AddTo(Path.Join(Folder, stage.Place!.File)));
        if (stage.Place.Kind is { } kind)
            _latest[kind] = Source.Of(Steps[^1]);
    }
}
