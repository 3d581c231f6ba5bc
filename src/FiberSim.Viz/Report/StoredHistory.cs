using System.Text.Json.Nodes;
using FiberSim.Core;
using FiberSim.Core.Formats.Hdf5;
using FiberSim.Core.Stages;
using FiberSim.Core.Storage;

namespace FiberSim.Viz.Report;

/// <summary>What a file says of how it was made, for a report.</summary>
public sealed class StoredHistory
{
    public StoredHistory(string path)
    {
        using Hdf5Reader file = Hdf5Reader.Open(path);
        History history = file.History;
        (Kind, Entries, Warnings) = (file.Kind, [.. history.Stages().OfType<JsonObject>()], [.. history.Warnings]);
    }

    /// <inheritdoc cref="ProbedFile.Kind"/>
    public string? Kind { get; }

    /// <summary>Also those that its inputs brought.</summary>
    public IReadOnlyList<StageWarning> Warnings { get; }

    internal IReadOnlyList<JsonObject> Entries { get; }

    /// <summary>Those with a value, of the last stage of this name.</summary>
    public IEnumerable<(string Name, string Value)> SettingsOf(string stage) =>
        HistoryText.GivenSettings(Entries.LastOrDefault(entry => entry["stage"]?.ToString() == stage));
}
