using System.Text.RegularExpressions;

namespace FiberSim.Core.Formats.Nifti;

/// <summary>
/// What an export's description starts with, such as "PLI +x+y stack px". Programs that reorder a file's voxels drop its
/// extensions and fill in a missing unit, but keep this: MRtrix3 keeps just 17 letters.
/// </summary>
/// <param name="Right">The axis of the space that the picture's x is nearest to.</param>
/// <param name="Up">Likewise for its y.</param>
/// <param name="IsStack">Whether the third axis counts rotations, along −z.</param>
/// <param name="IsInPixels">Whether the pixel size is unknown.</param>
internal sealed partial record NiftiMark(string Right, string Up, bool IsStack, bool IsInPixels)
{
    /// <summary>Describes a stack. It is all that those of the first release have.</summary>
    public const string Images = "3D-PLI images";

    public static NiftiMark? In(string description) => Pattern().Match(description) is { Success: true, Groups: var parts }
        ? new NiftiMark(parts[1].Value, parts[2].Value, parts[3].Success, parts[4].Success)
        : description.StartsWith(Images, StringComparison.Ordinal) ? new NiftiMark("+x", "+y", true, false) : null;

    public override string ToString() => $"PLI {Right}{Up}{(IsStack ? " stack" : "")}{(IsInPixels ? " px" : "")}";

    [GeneratedRegex("^PLI ([-+][xyz])([-+][xyz])( stack)?( px)?")]
    private static partial Regex Pattern();
}
