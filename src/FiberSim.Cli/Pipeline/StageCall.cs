using System.Text.Json.Nodes;
using FiberSim.Cli.Commands;
using FiberSim.Cli.Frame;
using FiberSim.Cli.Settings;
using FiberSim.Cli.Studies;
using FiberSim.Core.Files;
using FiberSim.Core.Storage;

namespace FiberSim.Cli.Pipeline;

/// <summary>One command of a study with its input, as a single step or as parts and their merging.</summary>
internal sealed class StageCall(Plan plan, Study study, StageSettings settings, Command command, Source input)
{
    public Step AddTo(string output, StepRole role)
    {
        SettingValues values = settings.For(command);
        string key = KeyOf(values);
        int parts = settings.PartsOf(command);
        Step step = parts > 1
            ? InParts(output, key, parts)
            : new Step(command.Name, key, input.Steps, call => Run(call, command, input.Paths, values)) { Role = role };
        return plan.Add(step, output);
    }

    private string KeyOf(SettingValues values)
    {
        JsonObject json = values.ToJson();
        // What a file holds counts, and not the way to it.
        foreach (Setting setting in command.Settings.Where(setting => setting.IsInputFile && values.Has(setting)))
            json[setting.Name] = true;
        IEnumerable<string> files = values.InputFiles.Select(plan.VersionOf);
        return Digest.OfTexts([History.Version, command.Name, input.Key, json.ToJsonString(), .. files]);
    }

    private Step InParts(string output, string key, int count)
    {
        Step AddPiece(string name, StepRole role, Step? prepared, Setting setting, string text)
        {
            SettingValues values = settings.For(command);
            values.Set(setting, [text], setting.Flag);
            if (prepared is not null)
                values.Set(CommonSettings.Prepared, [prepared.Output], CommonSettings.Prepared.Flag);
            IReadOnlyList<Step> needs = prepared is null ? input.Steps : [.. input.Steps, prepared];
            string path =
                Path.Join(Path.GetDirectoryName(output), "parts", $"{Path.GetFileNameWithoutExtension(output)}.{name}.h5");
            var piece = new Step(command.Name, $"{key}.{name}", needs, call => Run(call, command, input.Paths, values));
            return plan.Add(piece with { Role = role }, path);
        }

        Step? prepared = command.Settings.Contains(CommonSettings.Prepare)
            ? AddPiece("prepared", StepRole.Prepare, null, CommonSettings.Prepare, "true")
            : null;
        Step[] parts = new Step[count];
        for (int index = 0; index < count; index++)
            parts[index] = AddPiece($"{index}-of-{count}", StepRole.Part, prepared, CommonSettings.Part, $"{index}/{count}");
        return new Step(command.Name, key, prepared is null ? parts : [prepared, .. parts], call => Merge(call, parts))
        {
            Role = StepRole.Merge,
        };
    }

    /// <summary>A figure that all parts report alike, and that merging does not, holds for the whole too.</summary>
    private ExitCode Merge(Invocation call, Step[] parts)
    {
        var merge = new MergeCommand();
        ExitCode outcome = Run(call, merge, [.. parts.Select(part => part.Output)], merge.CreateValues());
        IEnumerable<Figure> common = parts
            .Select(part => Stamp.Read(part, part.Output)?.Figures.AsEnumerable() ?? [])
            .Aggregate(Enumerable.Intersect);
        call.Figures.InsertRange(0, [.. common.ExceptBy(call.Figures.Select(figure => figure.Name), figure => figure.Name)]);
        return outcome;
    }

    private ExitCode Run(Invocation call, Command stage, IReadOnlyList<string> inputs, SettingValues values)
    {
        if (stage.Settings.Contains(Checkpoints.Resume) && File.Exists(Checkpoints.PathFor(call.Output)))
            values.Choose(Checkpoints.Resume, true);
        int threads = values.Optional(CommonSettings.Threads) ?? call.Context.Threads;
        call = call with { Command = stage, Inputs = inputs, Values = values, Study = study };
        return (call with { Context = call.Context with { Threads = threads } }).Run();
    }
}
