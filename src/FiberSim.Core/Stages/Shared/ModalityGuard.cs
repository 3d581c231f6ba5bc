using FiberSim.Core.Analysis;
using FiberSim.Core.Importing;
using FiberSim.Core.Polarimetry;
using FiberSim.Core.Scattering;

namespace FiberSim.Core.Stages;

/// <summary>Catches another program's stack that is read as the wrong modality. FiberSim's own files name theirs.</summary>
internal static class ModalityGuard
{
    private const string Code = "modality-doubtful";

    public static void Check(StageRun run, Section section, SectionImport import)
    {
        if (section.IsSli)
        {
            run.Settings.Refuse(
                ["mosaic", "correct-flicker", "subtract-background", "empty-stack", "register", "registration-from"],
                "it corrects 3D-PLI's images, and this is scattered light imaging; leave it out, and give `flat` and `dark`");
        }

        // From one foreign format to another, images are copied whatever they show.
        bool isCopied = import.KeepsAllMaps && !FormatTable.Hdf5.Claims(run.Output);
        if (isCopied || section.Images is not { Layout: { Views.Count: 1, Rotations.Count: >= Azimuths.Fewest } } stack
            || run.Inputs is not [var first, ..] || ProbedFile.Of(first).Kind is not null)
        {
            return;
        }

        var check = new ModalityCheck(stack);
        if (section.IsSli)
        {
            CheckForSinusoids(run, section.Name, check);
        }
        else if (check.ShowsPairsOfPeaks)
        {
            string problem = $"{section.Name}: its pixels show pairs of peaks, as in scattered light imaging, and not the " +
                "sinusoid of 3D-PLI; give `modality` sli";
            if (import.Modality != Modality.Pli)
                throw new InputException($"{problem}, or pli if it is 3D-PLI after all");
            run.Warn(Code, problem);
        }
    }

    /// <summary>One view of 3D-PLI is one period, five views are five, and a full turn of the filters is two.</summary>
    private static void CheckForSinusoids(StageRun run, string name, ModalityCheck check)
    {
        const double Likely = 0.85, Certain = 0.98;
        string Problem(double purity) => $"{name}: one sinusoid explains {100 * purity:F0} % of how its pixels vary, as in " +
            "3D-PLI, where scattered light has pairs of peaks; if it is a 3D-PLI stack, give `modality` pli";

        double ofViews = Math.Max(check.Purity(1), check.Purity(5)), ofFullTurn = check.Purity(2);
        if (ofViews >= Certain)
            throw new InputException(Problem(ofViews));

        // Broad peaks that lie opposite come near to two periods, so that is never certain.
        if (ofViews >= Likely || ofFullTurn >= Certain || check.ShowsSinusoidInNoise(1) || check.ShowsSinusoidInNoise(5))
            run.Warn(Code, Problem(Math.Max(ofViews, ofFullTurn)));
    }
}
