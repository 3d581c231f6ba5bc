using FiberSim.Core.Stages;

namespace FiberSim.Viz.Report;

/// <summary>
/// A paragraph of methods as a paper would have it, from the settings in files' histories, and what to cite for it.
/// </summary>
public sealed class Methods
{
    private static readonly Paper Solver = new("Matuschke et al. 2019",
        "Matuschke F, Ginsburger K, Poupon C, Amunts K, Axer M (2019). Dense fiber modeling for " +
        "3D-Polarized Light Imaging simulations.");

    private static readonly Paper Jones = new("Menzel et al. 2015",
        "Menzel M, Michielsen K, De Raedt H, Reckfort J, Amunts K, Axer M (2015). A Jones matrix formalism for simulating " +
        "three-dimensional polarized light imaging of brain tissue. J. R. Soc. Interface 12, 20150734.");

    private static readonly Paper Maxwell = new("Menzel et al. 2016",
        "Menzel M, Axer M, De Raedt H, Michielsen K (2016). Finite-difference time-domain simulation for three-dimensional " +
        "polarized light imaging.");

    private static readonly Paper Scattering = new("Menzel et al. 2021", "Menzel M et al. (2021). NeuroImage 233, 117952.");

    private static readonly Paper TiltFit = new("Schmitz et al. 2018",
        "Schmitz D et al. (2018). Derivation of fiber orientations from oblique views through human brain sections in " +
        "3D-Polarized Light Imaging. Front. Neuroanat. 12, 75.");

    private static readonly Paper Intervals = new("Schmitz et al. 2022",
        "Schmitz D, Benning K, Schubert N, Minnerop M, Amunts K, Axer M (2022). Fast data-driven computation and intuitive " +
        "visualization of fiber orientation uncertainty in 3D-polarized light imaging. Front. Phys. 10, 958364.");

    private static readonly Paper Harmonics = new("Hänel et al. 2017",
        "Hänel C, Demiralp AC, Axer M, Grässel D, Hentschel B, Kuhlen TW (2017). Interactive level-of-detail visualization of " +
        "3D-Polarized Light Imaging data using spherical harmonics.");

    private static readonly (string Key, string Text)[] Corrections =
    [
        ("correct-flicker", "Each image was divided by the lamp's brightness on the bare glass."),
        ("subtract-background", "The optics' own birefringence was subtracted as a smooth field."),
        ("empty-stack", "The optics' own birefringence was subtracted as a smooth field."),
        ("register", "The tilted views were registered to the planar one by projective maps."),
        ("registration-from", "The tilted views were registered to the planar one by projective maps."),
    ];

    private readonly List<Paper> _cited = [];

    /// <param name="files">For each combination, the histories of its files. A setting that differs among them is left
    /// out.</param>
    public Methods(IReadOnlyList<IReadOnlyList<StoredHistory>> files)
    {
        static Dictionary<string, string> SettingsOf(IReadOnlyList<StoredHistory> all, (string Name, bool IsSli) stage) =>
            all.Select(history => history.SettingsOf(stage.Name).ToDictionary())
                .LastOrDefault(settings => settings.Count > 0 && IsSli(settings) == stage.IsSli) ?? [];

        // A study may run a stage twice, once for each instrument.
        IEnumerable<(string Name, bool IsSli)> stages = files.SelectMany(all => all).SelectMany(history => history.Entries
            .Select(entry => $"{entry["stage"]}").Select(name => (name, IsSli(history.SettingsOf(name).ToDictionary()))))
                .Distinct();
        Text = string.Join(' ', stages.Select(stage => SentenceOf(stage.Name,
            files.Select(all => SettingsOf(all, stage)).Where(settings => settings.Count > 0).DefaultIfEmpty([])
                .Aggregate((common, next) => common.Intersect(next).ToDictionary())))
            .OfType<string>().Prepend($"All steps were computed with FiberSim {Stage.Version}."));
    }

    public string Text { get; }

    public IEnumerable<string> References => _cited.Select(paper => paper.Reference);

    private string Cite(Paper paper)
    {
        if (!_cited.Contains(paper))
            _cited.Add(paper);
        return $"({paper.Key})";
    }

    private string? SentenceOf(string stage, Dictionary<string, string> settings)
    {
        // Each clause names one setting as {key}, and goes where that has no value.
        string With(params string[] clauses)
        {
            string[] said = [.. clauses.Select(clause => clause.Split('{', '}')).Where(parts => settings.ContainsKey(parts[1]))
                .Select(parts => parts[0] + Rounded(settings[parts[1]]) + parts[2])];
            return said is [.. var before, var last]
                ? $", with {string.Join(", ", before)}{(before.Length > 0 ? " and " : "")}{last}." : ".";
        }

        string[] corrections =
            [.. Corrections.Where(done => settings.ContainsKey(done.Key)).Select(done => done.Text).Distinct()];
        string Analysis() => string.Concat(corrections.Select(sentence => sentence + " ")) + Fit();
        string Fit() => (settings.GetValueOrDefault("modality"), settings.GetValueOrDefault("inclination")) switch
        {
            ("sli", _) => $"Fiber directions were taken from the peaks of each pixel's scattering profile {Cite(Scattering)}.",
            (_, "tilt-fit") =>
                "Direction, signed inclination and relative thickness (trel) were fitted to all views by weighted " +
                $"least squares {Cite(TiltFit)}" + With("a camera gain of {gain}", "trel at most {max-trel}"),
            _ => $"Direction and retardation came from a Fourier analysis, and the unsigned inclination " +
                $"from the retardation {Cite(Jones)}" + With("a relative thickness of {trel}"),
        };

        string[] camera = ["{rotations} rotations", "pixels of {pixel} µm", "a noise gain of {noise-gain}"];
        return stage switch
        {
            "generate" => "A fiber model was generated" + With("{bundle} of bundles").Replace(" tables of", "")
                .Replace(" 1 bundles", " one bundle"),
            "solve" => $"Overlapping fibers were pushed apart {Cite(Solver)}" + With(
                "segments of {segment-length} µm", "bend radii of at least {min-bend-radius} µm",
                    "a volume fraction of {pack-to}"),
            "simulate" when IsSli(settings) => "Scattered light imaging was simulated by split-step wave propagation" + With(
                ["voxels of {voxel} µm", "light at {light-angle}°", "an aperture of {aperture}", "{rotations} azimuths",
                    .. camera[1..]]),
            "simulate" => "The measurement was simulated by " + settings.GetValueOrDefault("calculus") switch
            {
                "wave" => "split-step wave propagation",
                "mueller" => $"Müller calculus {Cite(Jones)}",
                _ => $"Jones calculus {Cite(Jones)}",
            } + With(["voxels of {voxel} µm", "the {myelin} model of myelin", "a wavelength of {wavelength} nm",
                "views tilted by {tilt}°", .. camera]),
            "fdtd" => $"The measurement was simulated by Maxwell's equations {Cite(Maxwell)}" + With(
                ["cells of {cell} µm", "a wavelength of {wavelength} nm", "a background index of {background-index}", .. camera]),
            "convert" when corrections.Length > 0 => string.Join(' ', corrections),
            "analyze" => Analysis(),
            "uncertainty" => $"{Analysis()} Credible intervals came from " +
                (settings.GetValueOrDefault("method") == "mcmc" ? "" : "a generalised additive model trained on ") +
                $"Markov chain Monte Carlo samples {Cite(Intervals)}" + With("a level of {level}"),
            "odf" => $"Orientation distributions were expanded in spherical harmonics {Cite(Harmonics)}" +
                With("degrees up to {degree}", "blocks of {block} pixels and sections"),
            _ => null,
        };
    }

    private static bool IsSli(Dictionary<string, string> settings) =>
        settings.GetValueOrDefault("modality") == "sli" || settings.GetValueOrDefault("instrument") == "sli";

    private static string Rounded(string value) => double.TryParse(value, out double number) && !value.Contains(',')
        ? ResultValue.Format(number)
        : value.Replace(",", " × ");

    private sealed record Paper(string Key, string Reference);
}
