using FiberSim.Core.Polarimetry;

namespace FiberSim.Core.Analysis;

/// <summary>Holds a section's <see cref="PixelLattice"/> against what the analysis takes for granted.</summary>
internal static class ModelCheck
{
    /// <summary>The codes of all that it may find.</summary>
    public static IReadOnlyList<string> Codes { get; } =
    [
        "sinusoid-misfit", "angles-in-radians", "views-out-of-order", "chi-square-high", "trel-at-bound", "maps-swapped",
        "empty-field",
    ];

    /// <summary>
    /// Completes the settings, with the tissue mask. Of the findings, the first is told, since it causes the others.
    /// </summary>
    public static (AnalysisSettings Settings, StageWarning? Finding) Survey(
        Section section, AnalysisSettings given, SignalReader reader, RunContext context)
    {
        Band lattice = PixelLattice.Draw(section, reader, context);
        StageWarning? finding = section.Images is null or SinusoidImages
            ? Swapped(section, lattice)
            : Misfit(section, References.GainOf(section, given), lattice);
        AnalysisSettings settings;
        try
        {
            settings = References.Complete(section, given, reader, context);
        }
        catch (InputException) when (finding is not null)
        {
            throw new InputException(finding.Message);
        }
        var tissue = TissueMask.Of(section, reader, lattice, given);
        if (finding is null && tissue.IsEmptyField)
        {
            finding = new StageWarning("empty-field", $"{section.Name}: it shows no structure, and no retardation beyond the " +
                "noise, so its orientations mean nothing; check that it holds tissue, and that the filters turned");
        }
        if (finding is null && settings.Inclination == InclinationMethod.TiltFit)
        {
            tissue.Fill(lattice, section.Images!.Layout.ImageCount);
            finding = new TiltCheck(section, settings, lattice).Run();
        }
        return (settings with { Tissue = tissue }, finding);
    }

    private static StageWarning? Misfit(Section section, double gain, Band lattice)
    {
        MeasurementLayout layout = section.Images!.Layout;
        for (int view = 0; view < layout.Views.Count && layout.Rotations.Count > 3; view++)
        {
            if (new RotationCheck(lattice, layout, view, gain).Problem() is not { } problem)
                continue;
            string images = layout.Views.Count == 1 ? "its images" : $"the images of view {view + 1}";
            return new StageWarning("sinusoid-misfit", $"{section.Name}: {images} {problem}");
        }
        return null;
    }

    /// <summary>Every pixel transmits a fair share of the light, while glass and grey matter hardly retard it.</summary>
    private static StageWarning? Swapped(Section section, Band lattice)
    {
        const double Faint = 0.1, Fair = 0.25;
        float[] transmittance = lattice[MapName.Transmittance], retardation = lattice[MapName.Retardation];
        List<int> all = lattice.Where(_ => true);
        double Floor(float[] map) => all.Quantile(0.25, pixel => map[pixel]) / all.Quantile(0.99, pixel => map[pixel]);

        bool isShare = all.Quantile(0.99, pixel => transmittance[pixel]) <= 1.05;
        return isShare && Floor(transmittance) < Faint && Floor(retardation) > Fair
            ? new StageWarning("maps-swapped", $"{section.Name}: the transmittance is near 0 in much of the section, as a " +
                "retardation is, and the retardation is not; check whether `transmittance` and `retardation` are swapped")
            : null;
    }
}
