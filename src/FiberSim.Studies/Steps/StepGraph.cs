using System.Collections.Concurrent;
using FiberSim.Core.Stages;
using FiberSim.Studies.Settings;
using FiberSim.Viz.Rendering;

namespace FiberSim.Studies.Steps;

/// <summary>Steps, each after those that it needs. Combinations of a sweep share the steps that come out the same.</summary>
/// <param name="folder">The study's output folder.</param>
/// <param name="commands">A type of the assembly that turns settings into stages.</param>
/// <param name="cancellation">Ends the reading of a file for its digest.</param>
internal sealed class StepGraph(string folder, Type commands, CancellationToken cancellation)
{
    /// <summary>A program that was built again from other sources may compute otherwise, whatever version it states.</summary>
    private readonly string _program = StepKey.Of(((Type[])[typeof(Stage), typeof(RenderStage), typeof(Step), commands])
        .Select(type => $"{type.Module.ModuleVersionId}"));

    private readonly OrderedDictionary<string, Step> _steps = [];
    private readonly ConcurrentDictionary<string, string> _inputs = [];

    public string Folder => folder;

    public FileDigests Digests { get; } = new(folder, cancellation);

    public IReadOnlyList<Step> Steps => _steps.Values;

    /// <summary>Adds a step, or else another output to the same step of an earlier combination.</summary>
    /// <returns>The one that counts.</returns>
    public Step Add(Step step, string output)
    {
        step.Graph = this;
        _steps.TryAdd(step.Key, step);
        Step shared = _steps[step.Key];
        if (shared.Outputs.Count == 0 || !shared.IsPiece)
            shared.Outputs.Add(output);
        return shared;
    }

    /// <summary>A file's path within the output folder.</summary>
    public string NameOf(string output) => Path.GetRelativePath(folder, output).Replace('\\', '/');

    /// <summary>
    /// A digest of all that shapes a step's file: the program, its settings, and the bytes that it would read now.
    /// </summary>
    public string CauseOf(Step step) => StepKey.Of(
    [
        _program, step.Recipe,
        .. step.Inputs.Select(input => _inputs.GetOrAdd(input, path => Digests.OfInput(path, Stamp.Exists))),
        .. step.Reads.Select(read => File.Exists(read.Output) ? Digests.OfFile(read.Output) : "missing"),
    ]);
}
