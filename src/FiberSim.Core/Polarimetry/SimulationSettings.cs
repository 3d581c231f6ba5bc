using FiberSim.Core.Numerics;
using FiberSim.Core.Tissue;

namespace FiberSim.Core.Polarimetry;

/// <summary>How the light is described.</summary>
public enum Calculus
{
    /// <summary>Fully polarised light and ideal parts.</summary>
    Jones,

    /// <summary>Stokes vectors, which allow imperfect parts and depolarising layers.</summary>
    Mueller,
}

/// <summary>The order of the parts, and which of them turn (Menzel et al. 2015, section 2.1).</summary>
public enum Instrument
{
    /// <summary>The large-area polarimeter: polariser, retarder, section, analyser. All three filters turn together.</summary>
    LargeArea,

    /// <summary>The polarising microscope: polariser, section, retarder, analyser. Only the polariser turns.</summary>
    Microscope,
}

/// <summary>A virtual 3D-PLI measurement.</summary>
public sealed record SimulationSettings
{
    internal const int UsualRotations = 18;
    internal const double UsualTilt = 5.5, SteepestTilt = 80;

    /// <summary>The section and what it is made of.</summary>
    public TissueSettings Tissue { get; init; } = new();

    /// <summary>The filters' angles ρ, in degrees.</summary>
    public IReadOnlyList<double> Rotations { get; init; } = MeasurementLayout.EvenRotations(UsualRotations);

    /// <summary>The positions of the stage.</summary>
    public IReadOnlyList<View> Views { get; init; } = View.Standard(UsualTilt);

    /// <summary>λ, in nm.</summary>
    public double Wavelength { get; init; } = 525;

    /// <summary>The unpolarised source, in counts.</summary>
    public double Intensity { get; init; } = 26000;

    /// <summary>The edge of a camera's pixel, in µm. Without it there is one pixel for each voxel, and no blur.</summary>
    public double? PixelSize { get; init; }

    /// <summary>The σ of the optics' Gaussian blur, in pixels (Menzel et al. 2015, eq. B2).</summary>
    public double Blur { get; init; } = 0.714;

    /// <summary>The noise's variance over its mean, at least 1. Without it there is no noise.</summary>
    public double? NoiseGain { get; init; }

    /// <summary>The seed of the noise.</summary>
    public long Seed { get; init; }

    /// <summary>Müller's is needed for imperfect parts, depolarisation and <see cref="WithMuellerMatrices"/>.</summary>
    public Calculus Calculus { get => GivenCalculus ?? Calculus.Jones; init => GivenCalculus = value; }

    /// <summary>
    /// The order of the parts. With ideal parts, one instrument sees what the other would with the light reversed.
    /// </summary>
    public Instrument Instrument { get; init; }

    /// <summary>The share of the crossed polarisation's intensity that each polariser lets through.</summary>
    public double PolarizerLeak { get; init; }

    /// <summary>The retarder's phase shift, in degrees.</summary>
    public double RetarderPhase { get; init; } = 90;

    /// <summary>Whether the result holds each pixel's Müller matrix.</summary>
    public bool WithMuellerMatrices { get; init; }

    /// <summary>Whether the result holds what each pixel really contains.</summary>
    public bool WithTruth { get; init; } = true;

    /// <summary>The instrument's own pixel, in µm.</summary>
    public static double PixelSizeOf(Instrument instrument) => instrument == Instrument.LargeArea ? 64 : 1.33;

    /// <summary>The tilt inside the tissue for a stage that is tilted in air, by Snell's law. Angles are in degrees.</summary>
    internal static double TiltInTissue(double stageTilt, double refractiveIndex) =>
        180 * double.AsinPi(double.SinPi(stageTilt / 180) / refractiveIndex);

    /// <summary>Whether anything is set that Jones' calculus cannot describe.</summary>
    internal bool NeedsMueller =>
        PolarizerLeak != 0 || RetarderPhase != 90 || WithMuellerMatrices || Tissue.Depolarization.Any(rate => rate != 0);

    /// <summary>Null leaves it to a stage.</summary>
    internal Calculus? GivenCalculus { get; private init; }

    /// <summary>With the calculus that was given, or else the simplest that can describe the simulation.</summary>
    /// <param name="depolarizes">Whether a volume's own materials do.</param>
    internal SimulationSettings WithCalculus(bool depolarizes)
    {
        SimulationSettings chosen =
            this with { Calculus = GivenCalculus ?? (NeedsMueller || depolarizes ? Calculus.Mueller : Calculus.Jones) };
        chosen.RequireMueller(depolarizes);
        return chosen;
    }

    internal void AddTo(SettingList list)
    {
        Tissue.AddTo(list);
        list.Choice("instrument", Instrument == Instrument.LargeArea ? null : Instrument);
        Recording.AddTo(list, Rotations, Wavelength, Intensity, PixelSize, Blur, NoiseGain);
        AddViews(list);
        list.Choice("calculus", Calculus);
        list.Number("polarizer-leak", PolarizerLeak, Interval.Share);
        list.Number("retarder-phase", RetarderPhase, new Interval(0, 360));
        list.Switch("mueller-matrix", WithMuellerMatrices);
        list.Switch("no-truth", !WithTruth);
        list.Seed(Seed);
        RequireMueller(NeedsMueller);
    }

    private void AddViews(SettingList list)
    {
        SettingList.Require(Views.Count > 0, "view", "there is none; give one or more");
        double tilt = Views[^1].Tilt;
        bool areUsual = tilt >= 0 && Views.SequenceEqual(View.Standard(tilt));
        list.Number("tilt", areUsual ? tilt : null, new Interval(0, SteepestTilt));
        list.Texts("view", areUsual ? [] : Views.Select(view => view.Checked("view", new Interval(-SteepestTilt, SteepestTilt))));
    }

    private void RequireMueller(bool isNeeded) => SettingList.Require(!isNeeded || Calculus != Calculus.Jones,
        "calculus", "jones knows no imperfect filters, depolarisation or Müller matrices; give mueller");
}
