using FiberSim.Core.Maxwell;
using FiberSim.Core.Numerics;
using FiberSim.Core.Polarimetry;

namespace FiberSim.Core.Waves;

/// <summary>What lies beside the box of the wave calculus.</summary>
public enum WaveSides
{
    /// <summary>The rest of the model, as for rays.</summary>
    Open,

    /// <summary>The same box again. Fibers are cut at its faces.</summary>
    Periodic,
}

/// <summary>What the wave calculus needs beyond a <see cref="SimulationSettings"/>.</summary>
public sealed record WaveSettings
{
    private const double SteepestTilt = 60, SmallAperture = 0.15;

    private static readonly string[] Names =
    [
        "index", "layer-index", "background-index", "aperture", "focus", "polarization", "polarization-angle", "sides", "tile",
        "field", "light-angle", "no-form-birefringence",
    ];

    /// <summary>
    /// The refractive index of all layers and cell bodies. Without it: 1.35 in axons and cells, 1.47 in myelin.
    /// </summary>
    public double? Index { get; init; }

    /// <summary>In its place, one index for each layer from the inside out, or for a volume's labels from 1 on.</summary>
    public IReadOnlyList<double> LayerIndices { get; init; } = [];

    /// <summary>The refractive index between the fibers and around the section. The default is a glycerine solution's.</summary>
    public double BackgroundIndex { get; init; } = 1.37;

    /// <summary>
    /// Whether the fibers' surfaces add a form birefringence to the layers' own Δn, which it opposes in myelin. Without
    /// it they do, unless Δn is the preset's default, which stands for all of the tissue's birefringence.
    /// </summary>
    public bool? WithFormBirefringence { get; init; }

    /// <summary>The objective's numerical aperture. Without it: 1, and 0.15 for scattered light imaging.</summary>
    public double? Aperture { get; init; }

    /// <summary>How far the focal plane lies behind the section's middle, in µm.</summary>
    public double Focus { get; init; }

    /// <summary>The state of the incident light, for the large-area polarimeter's order of the parts.</summary>
    public Polarization Polarization { get; init; }

    /// <summary>The direction of linear polarisation, in degrees from x.</summary>
    public double PolarizationAngle { get; init; }

    /// <summary>What lies beside the box.</summary>
    public WaveSides Sides { get; init; }

    /// <summary>The longest edge of a tile without its margin, in µm. Without it: four margins.</summary>
    public double? TileSize { get; init; }

    /// <summary>Whether the result holds the field behind the section.</summary>
    public bool WithField { get; init; }

    /// <summary>For scattered light imaging, the light's angle from the section's normal in air, in degrees.</summary>
    public double LightAngle { get; init; } = 45;

    /// <summary>The numerical aperture of an instrument's objective; the large-area one accepts about 1°.</summary>
    public static double ApertureOf(Instrument instrument) => instrument == Instrument.LargeArea ? 0.02 : SmallAperture;

    internal double ApertureFor(SimulationSettings settings) => Aperture ?? (settings.ScattersLight ? SmallAperture : 1);

    /// <summary>
    /// Half the width of the aperture's soft edge, in n sin θ. The rings of a sharp edge would reach beyond any tile's margin.
    /// </summary>
    internal double RimFor(SimulationSettings settings) =>
        Sides == WaveSides.Periodic ? 0 : Math.Min(0.025, ApertureFor(settings) / 6);

    /// <summary>The views, or for scattered light imaging the tilts that would let upright light in as the lamp does.</summary>
    internal IReadOnlyList<View> IncidencesFor(SimulationSettings settings) => settings.ScattersLight
        ? [.. settings.Rotations.Select(
            azimuth => new View(SimulationSettings.TiltInTissue(LightAngle, BackgroundIndex), azimuth))]
        : settings.Views;

    internal void AddTo(SettingList list, SimulationSettings settings)
    {
        var indices = new Interval(1, MaxwellSettings.HighestIndex);
        var usual = new WaveSettings();
        list.Number("index", Index, indices);
        list.Numbers("layer-index", LayerIndices, indices);
        list.Number("background-index", BackgroundIndex, indices, usual.BackgroundIndex);
        list.Switch("no-form-birefringence", WithFormBirefringence is false);
        list.Number("aperture", Aperture, Interval.Positive);
        list.Number("focus", Focus, new Interval(-1e4, 1e4), 0);
        list.Choice("polarization", Polarization == usual.Polarization ? null : Polarization);
        list.Number("polarization-angle", PolarizationAngle, Interval.Any, 0);
        list.Choice("sides", Sides == usual.Sides ? null : Sides);
        list.Number("tile", TileSize, Interval.AtLeast(1));
        list.Switch("field", WithField);
        list.Number("light-angle", LightAngle, new Interval(1, 85), usual.LightAngle);
        if (settings.Calculus == Calculus.Wave)
        {
            RefuseConflicts(list, settings);
            return;
        }
        list.Refuse(Names, "only waves know it, and not rays; add `calculus` wave, or leave it out");
    }

    private void RefuseConflicts(SettingList list, SimulationSettings settings)
    {
        if (settings.Instrument != Instrument.LargeArea)
            list.Refuse(["polarization"], "this `instrument` sets the light's polarisation by itself; leave it out");
        if (Polarization != Polarization.Linear)
            list.Refuse(["polarization-angle"], "circular light has no direction; add `polarization` linear");
        if (Sides == WaveSides.Periodic)
            list.Refuse(["tile"], "a periodic box is one tile; leave it out, or give `sides` open");
        if (settings.BeamsPerView > 1)
            list.Refuse(["field"], "a lamp with `divergence` or `bandwidth` has no single field; leave out the one or the other");
        if (!settings.ScattersLight)
            list.Refuse(["light-angle"], "it belongs to scattered light imaging; add `instrument` sli, or give `tilt`");
        double widest = double.SinPi(LightAngle / 180) - RimFor(settings);
        SettingList.Require(!settings.ScattersLight || ApertureFor(settings) < widest, "aperture",
            $"the objective would see the lamp itself; give less than {widest:G2}, or raise `light-angle`");

        Beam[] beams = Lamp.BeamsOf(IncidencesFor(settings), settings);
        double steepest = 180 * double.AcosPi(Math.Min(1, beams.Min(beam => beam.Ray.Z)));
        string angle = settings.ScattersLight ? "light-angle" : "tilt";
        SettingList.Require(steepest <= SteepestTilt + 1e-6, "calculus",
            $"waves hold up to {SteepestTilt}° from the normal, and these reach {steepest:F0}°; lower `{angle}` or `divergence`");

        // One plane wave of the lamp outshines all the scattered light.
        double nearest = BackgroundIndex * beams.Min(beam => double.Hypot(beam.Ray.X, beam.Ray.Y));
        SettingList.Require(!settings.ScattersLight || nearest > ApertureFor(settings) + RimFor(settings), "divergence",
            "the objective would see the edge of the lamp; lower it or `aperture`, or raise `light-angle`");
    }
}
