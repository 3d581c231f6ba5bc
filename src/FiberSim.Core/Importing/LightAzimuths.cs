using FiberSim.Core.Polarimetry;

namespace FiberSim.Core.Importing;

/// <summary>
/// Where the light comes from in a stack of scattered light imaging. Laboratories follow SLIX: first from the top of the picture,
/// then clockwise in even steps.
/// </summary>
internal static class LightAzimuths
{
    private const double Top = 90;

    /// <summary>The user's choice, which must be that of a file that FiberSim wrote.</summary>
    public static Modality ModalityOf(Modality? asked, Modality? stated, string name) =>
        asked is { } wanted && stated is { } given && wanted != given
            ? throw new InputException(
                $"{name}: it comes from {InWords(given)}, not from {InWords(wanted)}; leave out `modality`")
            : asked ?? stated ?? Modality.Pli;

    /// <summary>The layout of another program's images, for which no option gives the angles.</summary>
    /// <param name="layout">With the rotations that 3D-PLI would have.</param>
    /// <param name="import">Its offset says where the first light is.</param>
    /// <param name="stack">The images.</param>
    /// <param name="files">Takes what was assumed.</param>
    public static MeasurementLayout Assume(MeasurementLayout layout, SectionImport import, ImageStack stack, ImageFiles files)
    {
        (string name, int count, double first) = (stack.Name, layout.Rotations.Count, import.GivenDirectionOffset ?? Top);
        files.Notes.Add($"{name}: taking the light as first from {(first == Top ? "the top of the picture" : $"{first:G4}°")}, " +
            $"then clockwise in steps of {360.0 / count:G4}°, as SLIX does; else give `direction-offset` or `angles`");
        if (count > 12 && 360 % count != 0 && 360 % (count - 1) == 0)
        {
            files.Warnings.Add(new("azimuths-assumed", $"{name}: its {count} images would be {360.0 / count:G4}° apart; " +
                $"if they are {360 / (count - 1)}° apart and the last closes the turn, give `angles`"));
        }
        if (ImageNames.FirstOutOfStep(stack.Stored.Members ?? []) is { } odd)
        {
            files.Warnings.Add(
                new("image-out-of-step", $"{odd}: its number is out of step; if a file is missing, give `angles`"));
        }
        return layout with { Rotations = UsualAzimuths(count, first) };
    }

    /// <summary>The image for each place of a stack in SLIX's order; null if the azimuths are others.</summary>
    public static int[]? UsualOrder(IReadOnlyList<double> azimuths)
    {
        int[] order = Array.ConvertAll(UsualAzimuths(azimuths.Count, Top), wanted =>
            azimuths.ToList().FindIndex(azimuth => Math.Abs(Math.IEEERemainder(azimuth - wanted, 360)) < 1e-3));
        return order.Contains(-1) ? null : order;
    }

    private static double[] UsualAzimuths(int count, double first) =>
        [.. Enumerable.Range(0, count).Select(image => ((first - image * 360.0 / count) % 360 + 360) % 360)];

    private static string InWords(Modality modality) => modality == Modality.Sli ? "scattered light imaging" : "3D-PLI";
}
