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
        string recipe = Recipe(), key = StepKey.Of([recipe, input.Key, .. _values.InputFiles]);
        int parts = settings.PartsOf(stage);
        StepRole role = stage.Place!.IsPicture ? StepRole.Picture : StepRole.Stage;
        Step whole = StepOf(key, recipe, input.Steps, _values, role);
        if (stage.Abilities.HasFlag(StageAbilities.Passes))
            return graph.Add(whole with { Passes = (parts, (host, task) => TakePass(host, task, output)) }, output);
        return graph.Add(parts > 1 ? InParts(output, key, recipe, parts) : whole, output);
    }

    private void TakePass(IStudyHost host, PassTask task, string output)
    {
        SettingValues values = _values.Choose(JobSettings.Pass, $"{task.Pass}");
        host.Run(stage, task.Pass > 0 ? values.Choose(JobSettings.Part, $"{task.Part}/{task.Parts}") : values, settings.Study,
            input.Paths, output);
    }

    private string Recipe()
    {
        JsonObject json = _values.ToJson();
        // What a file holds counts, and not the way to it. Only its extension says how it is read.
        foreach (Setting setting in stage.Settings.Where(setting => setting.IsInputFile && _values.Has(setting)))
            json[setting.Name] = _values.All((Setting<string>)setting).Count;
        foreach (Setting setting in stage.Settings.Where(setting => setting.MattersIfGiven))
            json[$"has {setting.Name}"] = _values.Has(setting);
        IEnumerable<string> formats = input.Inputs.Concat(_values.InputFiles).Select(path => Path.GetExtension(path));
        return StepKey.Of([stage.Name, input.Design, json.ToJsonString(), .. formats]);
    }

    private Step InParts(string output, string key, string recipe, int count)
    {
        Step AddPiece(string name, StepRole role, Step? prepared, SettingValues values) => graph.Add(
            StepOf($"{key}.{name}", $"{recipe}.{name}", prepared is null ? input.Steps : [.. input.Steps, prepared],
                prepared is null ? values : values.Choose(JobSettings.Prepared, prepared.Output), role),
            Path.Join(Path.GetDirectoryName(output), "parts", $"{Path.GetFileNameWithoutExtension(output)}.{name}.h5"));

        Step? prepared = stage.Abilities.HasFlag(StageAbilities.Preparation)
            ? AddPiece("prepared", StepRole.Prepare, null, _values.Choose(JobSettings.Prepare, "true"))
            : null;
        Step[] parts = [.. Enumerable.Range(0, count).Select(index =>
            AddPiece($"{index}-of-{count}", StepRole.Part, prepared, _values.Choose(JobSettings.Part, $"{index}/{count}")))];
        return StepOf(key, recipe, input.Steps, _values, StepRole.Merge) with
        {
            Needs = prepared is null ? parts : [prepared, .. parts],
            Make = (host, file) => host.Merge(_values, [.. parts.Select(part => part.Output)], file),
            Abilities = StageAbilities.None,
        };
    }

    private Step StepOf(string key, string recipe, IReadOnlyList<Step> needs, SettingValues values, StepRole role)
    {
        if (input.Side is var (setting, path))
            values = values.Choose(setting, path);

        StageResult Make(IStudyHost host, string output)
        {
            bool resumes = stage.Abilities.HasFlag(StageAbilities.Checkpoints)
                && (File.Exists(StageJob.CheckpointOf(output)) || Directory.Exists(StageJob.TilesOf(output)));
            return host.Run(stage, resumes ? values.Choose(JobSettings.Resume, "true") : values, settings.Study, input.Paths,
                output);
        }

        return new Step(stage.Name, key, needs, Make)
        {
            Recipe = recipe,
            Inputs = [.. input.Inputs, .. _values.InputFiles],
            Role = role,
            Abilities = stage.Abilities,
            IsStrict = values.Get(CommonSettings.Strict),
            UsesMpi = values.Get(JobSettings.Mpi),
        };
    }
}
