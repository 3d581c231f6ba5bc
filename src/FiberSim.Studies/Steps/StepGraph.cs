using FiberSim.Core.Files;

namespace FiberSim.Studies.Steps;

/// <summary>Steps, each after those that it needs. Combinations of a sweep share the steps that come out the same.</summary>
internal sealed class StepGraph
{
    private readonly OrderedDictionary<string, Step> _steps = [];
    private readonly Dictionary<string, string> _versions = [];

    public IReadOnlyList<Step> Steps => _steps.Values;

    /// <summary>The files that they read and that none of them makes.</summary>
    public IEnumerable<string> Inputs => _versions.Keys;

    /// <summary>Adds a step, or else another output to the same step of an earlier combination.</summary>
    /// <returns>The one that counts.</returns>
    public Step Add(Step step, string output)
    {
        _steps.TryAdd(step.Key, step);
        Step shared = _steps[step.Key];
        if (shared.Outputs.Count == 0 || shared.Role is not (StepRole.Part or StepRole.Prepare))
            shared.Outputs.Add(output);
        return shared;
    }

    public string VersionOf(string input) =>
        _versions.TryGetValue(input, out string? version) ? version : _versions[input] = WholeFiles.DigestOf(input);
}
