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

    /// <summary>A wave that refracts and scatters on its way through the section, by the split-step method.</summary>
    Wave,
}

/// <summary>The order of the parts, and which of them turn (Menzel et al. 2015, section 2.1).</summary>
public enum Instrument
{
    /// <summary>The large-area polarimeter: polariser, retarder, section, analyser. All three filters turn together.</summary>
    LargeArea,

    /// <summary>The polarising microscope: polariser, section, retarder, analyser. Only the polariser turns.</summary>
    Microscope,

    /// <summary>Scattered light imaging: no filters, and oblique light from one azimuth after another. It needs waves.</summary>
    Sli,
}

/// <summary>A virtual 3D-PLI measurement.</summary>
public sealed record SimulationSettings
{
    internal const int UsualRotations = 18, UsualAzimuths = 24, MostAzimuths = 360;
    internal const double UsualTilt = 5.5, SteepestTilt = 80;

    private static readonly IReadOnlyList<double> FilterAngles = MeasurementLayout.EvenRotations(UsualRotations);
    private static readonly IReadOnlyList<double> Azimuths = MeasurementLayout.EvenAzimuths(UsualAzimuths);
    private static readonly IReadOnlyList<View> FiveViews = View.Standard(UsualTilt), PlanarView = View.Standard(0);

    /// <summary>The section and what it is made of.</summary>
    public TissueSettings Tissue { get; init; } = new();

    /// <summary>
    /// The filters' angles ρ, in degrees. For scattered light imaging: the azimuths that the light comes from, anticlockwise
    /// from +x.
    /// </summary>
    public IReadOnlyList<double> Rotations
    {
        get => field ?? (ScattersLight ? Azimuths : FilterAngles);
        init;
    }

    /// <summary>The positions of the stage. Scattered light imaging has the planar one only.</summary>
    public IReadOnlyList<View> Views { get => field ?? (ScattersLight ? PlanarView : FiveViews); init; }

    /// <summary>λ, in nm.</summary>
    public double Wavelength { get; init; } = 525;

    /// <summary>The full width of the lamp's spectrum at half its maximum, in nm.</summary>
    public double Bandwidth { get; init; }

    /// <summary>The σ of the light's angles in the tissue, along each of x and y, in degrees.</summary>
    public double Divergence { get; init; }

    /// <summary>The even number of plane waves that stand for a lamp with a bandwidth or a divergence.</summary>
    public int LampSamples { get; init; } = 8;

    /// <summary>The unpolarised source, in counts.</summary>
    public double Intensity { get; init; } = 26000;

    /// <summary>The edge of a camera's pixel, in µm. Without it there is one pixel for each voxel, and no blur.</summary>
    public double? PixelSize { get; init; }

    /// <summary>The σ of the optics' Gaussian blur, in pixels (Menzel et al. 2015, eq. B2).</summary>
    public double Blur { get; init; } = 0.714;

    /// <summary>The noise's variance over its mean. Without it there is no noise.</summary>
    public double? NoiseGain { get; init; }

    /// <summary>The seed of the noise.</summary>
    public long Seed { get; init; }

    /// <summary>Müller's is needed for imperfect parts, depolarisation and <see cref="WithMuellerMatrices"/>.</summary>
    public Calculus Calculus
    {
        get => GivenCalculus ?? (ScattersLight ? Calculus.Wave : Calculus.Jones);
        init => GivenCalculus = value;
    }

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
    public static double PixelSizeOf(Instrument instrument) =>
        instrument switch { Instrument.LargeArea => 64, Instrument.Sli => 6.5, _ => 1.33 };

    /// <summary>The tilt inside the tissue for a stage that is tilted in air, by Snell's law. Angles are in degrees.</summary>
    internal static double TiltInTissue(double stageTilt, double refractiveIndex) =>
        180 * double.AsinPi(double.SinPi(stageTilt / 180) / refractiveIndex);

    /// <summary>Whether anything is set that Jones' calculus cannot describe.</summary>
    internal bool NeedsMueller =>
        PolarizerLeak != 0 || RetarderPhase != 90 || WithMuellerMatrices || Tissue.Depolarization.Any(rate => rate != 0);

    internal bool ScattersLight => Instrument == Instrument.Sli;

    internal int BeamsPerView => Divergence > 0 || Bandwidth > 0 ? LampSamples : 1;

    /// <summary>Null leaves it to a stage.</summary>
    internal Calculus? GivenCalculus { get; private init; }

    /// <summary>With the calculus that was given, or else the simplest that can describe the simulation.</summary>
    /// <param name="depolarizes">Whether a volume's own materials do.</param>
    internal SimulationSettings WithCalculus(bool depolarizes)
    {
        bool takesMueller = GivenCalculus is null && !ScattersLight && (NeedsMueller || depolarizes);
        SimulationSettings chosen = this with { Calculus = takesMueller ? Calculus.Mueller : Calculus };
        chosen.RequireMueller(depolarizes);
        return chosen;
    }

    internal void AddTo(SettingList list)
    {
        Tissue.AddTo(list);
        list.Choice("instrument", Instrument == Instrument.LargeArea ? null : Instrument);
        Recording.AddTo(list, Rotations, Wavelength, Intensity, PixelSize, Blur, NoiseGain, areAzimuths: ScattersLight);
        AddViews(list);
        AddLamp(list);
        list.Choice("calculus", Calculus);
        list.Number("polarizer-leak", PolarizerLeak, Interval.Share);
        list.Number("retarder-phase", RetarderPhase, new Interval(0, 360));
        list.Switch("mueller-matrix", WithMuellerMatrices);
        list.Switch("no-truth", !WithTruth);
        list.Seed(Seed);
        RequireMueller(NeedsMueller);
        if (!ScattersLight)
            return;
        SettingList.Require(
            Calculus == Calculus.Wave, "calculus", "rays do not scatter, so `instrument` sli needs wave; give that");
        SettingList.Require(Views is [{ Tilt: 0 }], list.IsGiven("view") ? "view" : "tilt",
            "scattered light imaging does not tilt the section; leave it out, and give `light-angle`");
        SettingList.Require(Rotations.Count <= MostAzimuths, "rotations", $"give at most {MostAzimuths} azimuths");
    }

    private void AddLamp(SettingList list)
    {
        list.Number("divergence", Divergence, new Interval(0, 20));
        list.Number("bandwidth", Bandwidth, new Interval(0, Wavelength / 2));
        list.Number("lamp-samples", LampSamples, Interval.Whole(2, 256), new SimulationSettings().LampSamples);
        if (BeamsPerView == 1)
        {
            list.Refuse(["lamp-samples"], "this lamp is one plane wave; add `divergence` or `bandwidth`, or leave it out");
            return;
        }
        SettingList.Require(LampSamples % 2 == 0 && (Divergence == 0 || LampSamples >= 6), "lamp-samples",
            $"{LampSamples} does not fit; give an even number, and at least 6 with `divergence`");
        SettingList.Require(Lamp.BeamsOf(Views, this).All(beam => beam.Ray.Z >= double.CosPi((SteepestTilt + 5) / 180)),
            "divergence", "some of this light would graze the section; lower it, or the tilt");
    }

    private void AddViews(SettingList list)
    {
        SettingList.Require(Views.Count > 0, "view", "there is none; give one or more");
        double tilt = Views[^1].Tilt;
        bool areUsual = tilt >= 0 && Views.SequenceEqual(View.Standard(tilt));
        list.Number("tilt", areUsual ? tilt : null, new Interval(0, SteepestTilt));
        list.Texts("view", areUsual ? [] : Views.Select(view => view.Checked("view", new Interval(-SteepestTilt, SteepestTilt))));
    }

    private void RequireMueller(bool isNeeded) => SettingList.Require(!isNeeded || Calculus == Calculus.Mueller, "calculus",
        $"{SettingList.NameOf(Calculus)} knows no imperfect filters, depolarisation or Müller matrices; give mueller");
}
