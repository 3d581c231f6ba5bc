using FiberSim.Core.Fibers;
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
    internal const double UsualTilt = 5.5, UsualTissueIndex = 1.45, SteepestTilt = 80, BrightestSource = 1e12;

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
    public Calculus Calculus { get; init; }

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
    internal static double PixelSizeOf(Instrument instrument) => instrument == Instrument.LargeArea ? 64 : 1.33;

    /// <summary>The tilt inside the tissue for a stage that is tilted in air, by Snell's law. Angles are in degrees.</summary>
    internal static double TiltInTissue(double stageTilt, double refractiveIndex = UsualTissueIndex) =>
        180 * double.AsinPi(double.SinPi(stageTilt / 180) / refractiveIndex);

    /// <summary>Whether anything is set that Jones' calculus cannot describe.</summary>
    internal bool NeedsMueller =>
        PolarizerLeak != 0 || RetarderPhase != 90 || WithMuellerMatrices || Tissue.Depolarization.Any(rate => rate != 0);

    /// <summary>Refuses what a library's caller may get wrong. The command line has checked each option by then.</summary>
    internal void Check()
    {
        static void Require(bool holds, string name, string remedy)
        {
            if (!holds)
                throw new InputException($"the simulation's setting {name} does not fit; give {remedy}");
        }

        static bool IsPositive(double? value) => value is null or (> 0 and < double.PositiveInfinity);
        static bool IsRate(double value) => value is >= 0 and < double.PositiveInfinity;
        static bool IsSound(Layer layer) =>
            IsPositive(layer.Scale) && Math.Abs(layer.Birefringence) <= 1 && IsRate(layer.Absorption);

        Require(Rotations.Count > 0 && Rotations.All(double.IsFinite), nameof(Rotations), "one angle or more");
        Require(Views.Count > 0 && Views.All(view => Math.Abs(view.Tilt) <= SteepestTilt && double.IsFinite(view.Azimuth)),
            nameof(Views), $"one or more, tilted by at most {SteepestTilt}°");
        Require(IsPositive(Wavelength), nameof(Wavelength), "a length above 0");
        Require(Intensity is > 0 and <= BrightestSource, nameof(Intensity), $"above 0 and at most {BrightestSource}");
        Require(IsPositive(PixelSize) && IsPositive(Tissue.VoxelSize), "for the pixel or the voxel", "a length above 0");
        Require(IsRate(Blur), nameof(Blur), "at least 0");
        Require(IsRate((NoiseGain ?? 1) - 1), nameof(NoiseGain), "at least 1");
        Require(PolarizerLeak is >= 0 and <= 1 && double.IsFinite(RetarderPhase),
            "for the filters", "a leak from 0 to 1 and a finite phase");
        Require(Tissue.LayersOf([]).All(IsSound), "for the layers", "scales above 0, Δn from −1 to 1 and µ of at least 0");
        Require(IsRate(Tissue.BackgroundAbsorption ?? 0) && IsRate(Tissue.CellAbsorption) && Tissue.Depolarization.All(IsRate),
            "for absorption or depolarisation", "rates of at least 0");
        Require(Calculus == Calculus.Mueller || !NeedsMueller,
            nameof(Calculus), "Mueller for imperfect filters, depolarisation or Müller matrices");
    }
}
