using System.Text.Json.Nodes;
using FiberSim.Core.Formats;
using FiberSim.Core.Formats.Hdf5;
using FiberSim.Core.Importing;
using FiberSim.Core.Numerics;
using FiberSim.Core.Storage;

namespace FiberSim.Core.Stages;

/// <summary>What a file holds and how it was made: any HDF5 file, or a model in another format.</summary>
public sealed class FileDescription
{
    private const int MostListed = 50;

    private readonly KeyValuePair<string, object>[] _attributes;
    private readonly (string Name, JsonObject Json, string Text)[] _datasets;
    private readonly History _history;

    /// <summary>Reads the file, and all values of its datasets unless they are very many.</summary>
    /// <param name="path">The file.</param>
    /// <param name="box">Where a model's volume fraction, collisions and orientations are measured; by default
    /// everywhere.</param>
    /// <param name="import">What another program's model leaves open.</param>
    /// <param name="context">Threads, progress and cancellation.</param>
    /// <exception cref="InputException">The file cannot be read.</exception>
    public FileDescription(string path, Box? box = null, ModelImport? import = null, RunContext? context = null)
    {
        (import, context) = (import ?? new ModelImport(), context ?? RunContext.Default);
        var settings = new SettingList();
        settings.Box("box", box);
        import.AddTo(settings);
        var probed = ProbedFile.Of(path);
        if (!probed.IsModel && !probed.IsHdf5)
        {
            throw new InputException($"{path}: info does not know this format; " +
                "give any HDF5 file, or a model in another format, or 'fibersim convert' it first");
        }

        using Hdf5Reader? file = probed.IsHdf5 ? Hdf5Reader.Open(path) : null;
        _attributes = [.. file?.Attributes().Where(attribute => attribute.Key is not ("history" or "warnings")) ?? []];
        using ModelSource? model = probed.IsModel ? new ModelSource(path, import) : null;
        History read = model?.History ?? file!.History;
        IEnumerable<StageWarning> links =
            (file?.BrokenLinks() ?? []).Select(link => new StageWarning("link-broken", link.Message));
        IEnumerable<StageWarning> doubts = read.Untold.Concat(links).Select(doubt => doubt with { Stage = "info" });
        _history = read with { Warnings = [.. read.Warnings, .. doubts] };
        Results = [.. probed.Kind switch
        {
            _ when model is not null => ModelDescription.Of(model, box, context),
            FileKind.Tissue => TissueDescription.Of(file!),
            FileKind.Maps => MapsResults.Of(path, context),
            FileKind.Odf => OdfDescription.Of(new OdfFile(file!)),
            _ => [],
        }];
        _datasets =
            [.. (file?.Arrays() ?? []).Select(dataset => DatasetSummary.Of(dataset, context, box is not null && probed.IsModel))
            .Select(summary => (summary.Dataset.Name, summary.ToJson(), summary.ToString()))];
    }

    /// <summary>The values that sum up this kind of file.</summary>
    public IReadOnlyList<ResultValue> Results { get; }

    /// <summary>Those of all stages that led to it.</summary>
    public IReadOnlyList<StageWarning> Warnings => [.. _history.Warnings];

    /// <summary>The attributes and results by their names, and "datasets", "history" and "warnings".</summary>
    public JsonObject ToJson()
    {
        var json = new JsonObject();
        foreach ((string name, object value) in _attributes)
            json[name] = NodeOf(value);
        foreach (ResultValue result in Results)
            json[result.Key] = result.ToJson();
        json["datasets"] =
            new JsonObject(
                _datasets.Select(dataset => KeyValuePair.Create<string, JsonNode?>(dataset.Name, dataset.Json.DeepClone())));
        json["history"] = _history.Stages();
        json["warnings"] = new JsonArray([.. Warnings.Select(warning => warning.ToJson())]);
        return json;
    }

    /// <summary>The same for people. The lines hold the file's own texts as they are.</summary>
    public IEnumerable<string> ToLines()
    {
        static IEnumerable<string> Under(string heading, IEnumerable<string> lines) =>
            lines.Any() ? lines.Select(line => $"  {line}").Prepend($"{heading}:") : [];

        return
        [
            .. _attributes.Select(attribute => $"{attribute.Key}: {HistoryText.Plain(NodeOf(attribute.Value))}"),
            .. Results.Select(result => result.ToString()),
            .. Under("datasets", _datasets.Take(MostListed).Select(dataset => $"{dataset.Name}: {dataset.Text}")
                .Concat(_datasets.Length > MostListed ? [$"and {_datasets.Length - MostListed} more, which `json` lists"] : [])),
            .. Under("history", _history.Stages().OfType<JsonObject>().Select(HistoryText.LineOf)),
            .. Under("warnings", Warnings.Select(warning => $"{warning.Stage}, {warning.Code}: {warning.Message}")),
        ];
    }

    private static JsonNode? NodeOf(object value) => value switch
    {
        long number => number,
        double number => ResultValue.JsonOf(number),
        Array items => new JsonArray([.. items.Cast<object>().Select(NodeOf)]),
        _ => value.ToString(),
    };
}
