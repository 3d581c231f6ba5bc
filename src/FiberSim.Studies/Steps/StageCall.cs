using System.Text.Json.Nodes;
using FiberSim.Core;
using FiberSim.Core.Stages;
using FiberSim.Studies.Reading;
using FiberSim.Studies.Settings;

namespace FiberSim.Studies.Steps;

/// <summary>One stage of a study with its input, as a single step or as parts and their merging.</summary>
internal sealed class StageCall(StepGraph graph, StageSettings settings, IStudyStage stage, Source input)
{
    private readonly SettingValues _values = settings.For(stage);

    /// <summary>Finds the mistakes in the stage's tables, before any stage runs.</summary>
    public Step AddTo(string output)
    {
        _values.Explaining(() =>
        {
            stage.StageOf(_values, settings.Study).Check();
            return new RunContext { Threads = _values.Optional(CommonSettings.Threads) ?? 1 };
        }, asKeys: true);
        string key = Key();
        int parts = settings.PartsOf(stage);
        StepRole role = stage.Place!.IsPicture ? StepRole.Picture : StepRole.Stage;
        return graph.Add(parts > 1 ? InParts(output, key, parts) : StepOf(key, input.Steps, _values, role), output);
    }

    /// <summary>A result that all parts report alike, and that merging does not, holds for the whole too.</summary>
    private static StageResult Merge(IStudyHost host, string output, Step[] parts)
    {
        StageResult merged = new MergeStage().Run(new StageJob([.. parts.Select(part => part.Output)], output), host.Context);
        Stamp[] stamps = [.. parts.Select(part => Stamp.Read(part, part.Output)).OfType<Stamp>()];
        IEnumerable<ResultValue> common = stamps.Length < parts.Length ? [] : stamps[0].Results.Where(result =>
            stamps.All(stamp => stamp.Results.Any(other => (other.Name, other.Text) == (result.Name, result.Text))));
        return new StageResult
        {
            Results =
                [.. common.ExceptBy(merged.Results.Select(result => result.Name), result => result.Name), .. merged.Results],
            Warnings = [.. stamps.SelectMany(stamp => stamp.Warnings).Distinct()],
        };
    }

    private string Key()
    {
        JsonObject json = _values.ToJson();
        // What a file holds counts, and not the way to it.
        foreach (Setting setting in stage.Settings.Where(setting => setting.IsInputFile && _values.Has(setting)))
            json[setting.Name] = true;
        IEnumerable<string> files = _values.InputFiles.Select(graph.VersionOf);
        return StepKey.Of([Stage.Version, stage.Name, input.Key, json.ToJsonString(), .. files]);
    }

    private Step InParts(string output, string key, int count)
    {
        Step AddPiece(string name, StepRole role, Step? prepared, SettingValues values) => graph.Add(
            prepared is null
                ? StepOf($"{key}.{name}", input.Steps, values, role)
                : StepOf($"{key}.{name}", [.. input.Steps, prepared], values.Choose(JobSettings.Prepared, prepared.Output), role),
            Path.Join(Path.GetDirectoryName(output), "parts", $"{Path.GetFileNameWithoutExtension(output)}.{name}.h5"));

        Step? prepared = stage.Abilities.HasFlag(StageAbilities.Preparation)
            ? AddPiece("prepared", StepRole.Prepare, null, _values.Choose(JobSettings.Prepare, "true"))
            : null;
        Step[] parts = [.. Enumerable.Range(0, count).Select(index =>
            AddPiece($"{index}-of-{count}", StepRole.Part, prepared, _values.Choose(JobSettings.Part, $"{index}/{count}")))];
        return new Step(stage.Name, key, prepared is null ? parts : [prepared, .. parts],
            (host, file) => Merge(host, file, parts))
        {
            Role = StepRole.Merge,
            IsStrict = _values.Get(CommonSettings.Strict),
        };
    }

    private Step StepOf(string key, IReadOnlyList<Step> needs, SettingValues values, StepRole role)
    {
        StageResult Make(IStudyHost host, string output)
        {
            bool resumes = stage.Abilities.HasFlag(StageAbilities.Checkpoints) && File.Exists(StageJob.CheckpointOf(output));
            return host.Run(stage, resumes ? values.Choose(JobSettings.Resume, "true") : values, settings.Study, input.Paths,
                output);
        }

        return new Step(stage.Name, key, needs, Make)
        {
            Role = role,
            Abilities = stage.Abilities,
            IsStrict = values.Get(CommonSettings.Strict),
        };
    }
}
