using System.Text.RegularExpressions;

namespace FiberSim.Studies.Steps;

/// <summary>
/// One part of one pass over the tiles of a step. It writes only work files, which the stage itself keeps in order, and so
/// is no step: it does nothing if its part is there, and the step takes whatever passes are left.
/// </summary>
/// <param name="File">The step's, within the output folder.</param>
/// <param name="Pass">From 0, which makes the tiles and has one part.</param>
/// <param name="Part">From 0.</param>
/// <param name="Parts">Of this pass.</param>
internal sealed partial record PassTask(string File, int Pass, int Part, int Parts)
{
    /// <summary>A dense section takes about so many.</summary>
    public const int UsualPasses = 10;

    /// <summary>Null for the name of a file.</summary>
    public static PassTask? Parse(string name) => Name().Match(name) is { Success: true, Groups: var parts }
        ? new PassTask(parts[1].Value, int.Parse(parts[2].Value), int.Parse(parts[3].Value), int.Parse(parts[4].Value))
        : null;

    /// <summary>Its name among the files of <c>--only</c>.</summary>
    public override string ToString() => $"{File}+pass-{Pass}.{Part}-of-{Parts}";

    [GeneratedRegex(@"^(.+)\+pass-([0-9]{1,9})\.([0-9]{1,9})-of-([0-9]{1,9})$")]
    private static partial Regex Name();
}
