using System.Text.Json.Nodes;
using FiberSim.Cli.Frame;
using FiberSim.Cli.Settings;
using FiberSim.Core;
using FiberSim.Core.Analysis;
using FiberSim.Core.Files;
using FiberSim.Core.Formats.Hdf5;
using FiberSim.Core.Storage;
using FiberSim.Core.Storage.Maps;

namespace FiberSim.Cli.Analyzing;

/// <summary>
/// What needs a whole section is worked out once, by <c>--prepare</c>, and shared with the parts by <c>--prepared</c>.
/// A run without either works it out itself, with the same result.
/// </summary>
internal sealed class Preparation : IDisposable
{
    private readonly Invocation _call;
    private readonly string[] _job;

    /// <summary>Comes before the command chooses its open settings, since a prepared file is for those that were given.</summary>
    public Preparation(Invocation call)
    {
        SettingValues values = call.Values;
        (_call, IsWanted) = (call, values.Get(CommonSettings.Prepare));
        if (IsWanted && (values.Has(CommonSettings.Part) || values.Has(CommonSettings.Prepared)))
        {
            throw values.Invalid(
                CommonSettings.Prepare, "it comes once, before the parts; give it without --part and --prepared");
        }
        _job = IsWanted || values.Has(CommonSettings.Prepared) ? [.. JobOf(call)] : [];
        Given = values.Optional(CommonSettings.Prepared) is { } path ? Open(path, _job) : null;
    }

    public static IReadOnlyList<Setting> Settings { get; } =
        [CommonSettings.Part, CommonSettings.Prepare, CommonSettings.Prepared];

    /// <summary>Whether the command is to <see cref="Write"/> in place of its maps.</summary>
    public bool IsWanted { get; }

    /// <summary>The file that <c>--prepared</c> names, which belongs to this job.</summary>
    public Hdf5Reader? Given { get; }

    /// <summary>Writes the reference values of the analysis, and whatever the command adds.</summary>
    public void Write(History history, SectionAnalysis analysis, Action<Hdf5Writer>? add = null)
    {
        using Hdf5Writer file = PreparedFile.Create(_call.Output, history, _job, analysis.Settings);
        add?.Invoke(file);
        file.Commit();
        AnalysisReport.WriteReferences(_call, analysis);
    }

    public void Dispose() => Given?.Dispose();

    /// <summary>What a file holds counts, and not the way to it.</summary>
    private static IEnumerable<string> JobOf(Invocation call)
    {
        yield return $"command={call.Command.Name}";
        yield return $"version of FiberSim={History.Version}";
        yield return $"input={Digest.OfTexts(call.Inputs.Select(Digest.OfContents))}";
        JsonObject json = call.Values.ToJson();
        foreach (Setting setting in call.Values.Settings.Where(setting => setting.AffectsResult))
        {
            yield return setting is Setting<string> { IsInputFile: true } files
                ? $"{setting.Flag}={string.Join(',', call.Values.All(files).Select(Digest.OfContents))}"
                : $"{setting.Flag}={json[setting.Name]?.ToJsonString()}";
        }
    }

    private static Hdf5Reader Open(string path, string[] job)
    {
        Hdf5Reader file = Hdf5Reader.Open(path);
        try
        {
            return job.Except(PreparedFile.JobOf(file)).FirstOrDefault() is not { } difference
                ? file
                : throw new InputException($"{path}: it was prepared for another {difference.Split('=')[0]}; " +
                    "run --prepare again, with the same input and options");
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }
}
