using FiberSim.Core.Formats.Hdf5;
using FiberSim.Core.Stages;
using FiberSim.Core.Storage;

namespace FiberSim.Viz.Report;

/// <summary>The settings that a file's history holds, for a report.</summary>
public static class StoredSettings
{
    /// <summary>Those with a value, of the last stage of this name.</summary>
    public static IReadOnlyList<(string Name, string Value)> Of(string path, string stage)
    {
        using Hdf5Reader file = Hdf5Reader.Open(path);
        return [.. HistoryText.GivenSettings(file.History.Stages().LastOrDefault(entry => (string?)entry?["stage"] == stage))];
    }
}
