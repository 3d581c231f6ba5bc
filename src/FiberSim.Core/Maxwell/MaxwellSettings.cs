using System.Numerics;
using FiberSim.Core.Fibers;
using FiberSim.Core.Numerics;
using FiberSim.Core.Polarimetry;

namespace FiberSim.Core.Maxwell;

/// <summary>How the fields advance in time.</summary>
public enum TimeScheme
{
    /// <summary>Yee's leapfrog: fast, and stable up to the Courant limit.</summary>
    Yee,

    /// <summary>De Raedt's Lie–Trotter–Suzuki product formula of second order, which is stable for any time step.</summary>
    ProductFormula,
}

/// <summary>What lies beside the box.</summary>
public enum Sides
{
    /// <summary>The sample repeats in x and y.</summary>
    Periodic,

    /// <summary>The sample stands alone in the background, and the light that it scatters sideways never returns.</summary>
    Absorbing,

    /// <summary>Absorbing in x, and periodic in y.</summary>
    AbsorbingX,

    /// <summary>Absorbing in y, and periodic in x.</summary>
    AbsorbingY,
}

/// <summary>The state of the incident light.</summary>
public enum Polarization
{
    /// <summary>As in 3D-PLI: a retarder reads with the direction of its fast axis.</summary>
    Circular,

    /// <summary>The other hand, which turns all directions by 90°.</summary>
    CircularOpposite,

    /// <summary>Along <see cref="MaxwellSettings.PolarizationAngle"/>.</summary>
    Linear,
}

/// <summary>A 3D-PLI measurement by Maxwell's equations.</summary>
public sealed record MaxwellSettings
{
    internal const double SteepestTilt = 70, LargestTimeStep = 20, HighestIndex = 10, LeapfrogStep = 0.99,
        ProductFormulaStep = 0.3;

    /// <summary>The sample. Without it: the whole model.</summary>
    public Box? Box { get; init; }

    /// <summary>The edge of a Yee cell, in µm.</summary>
    public double CellSize { get; init; } = 0.025;

    /// <summary>What lies beside the box.</summary>
    public Sides Sides { get; init; }

    /// <summary>
    /// The layers of all fibers, whose scales and µ count. Without them a bundle's own hold, or else it is solid and clear.
    /// </summary>
    public IReadOnlyList<Layer> Layers { get; init; } = [];

    /// <summary>The refractive index of fibers and cell bodies.</summary>
    public double Index { get; init; } = 1.47;

    /// <summary>In its place, one index for each layer of a fiber, from the inside out.</summary>
    public IReadOnlyList<double> LayerIndices { get; init; } = [];

    /// <summary>µ in all fibers and cell bodies, in 1/mm. Without it: each layer's own.</summary>
    public double? Absorption { get; init; }

    /// <summary>In its place, one µ for each layer of a fiber, from the inside out.</summary>
    public IReadOnlyList<double> LayerAbsorptions { get; init; } = [];

    /// <summary>The refractive index between the fibers and around the box.</summary>
    public double BackgroundIndex { get; init; } = 1.37;

    /// <summary>µ between the fibers, in 1/mm. Without it: none, or a volume's own. Around the box nothing absorbs.</summary>
    public double? BackgroundAbsorption { get; init; }

    /// <summary>λ in vacuum, in nm.</summary>
    public double Wavelength { get; init; } = 525;

    /// <summary>The state of the incident light.</summary>
    public Polarization Polarization { get; init; }

    /// <summary>The direction of linear polarisation, in degrees from x.</summary>
    public double PolarizationAngle { get; init; }

    /// <summary>The position of the stage, with the tilt as the angle of incidence in the background.</summary>
    public View Incidence { get; init; }

    /// <summary>How the fields advance in time.</summary>
    public TimeScheme Scheme { get; init; }

    /// <summary>As a multiple of the Courant limit. Without it: 0.99 for the leapfrog, and 0.3 for the product formula.</summary>
    public double? TimeStep { get; init; }

    /// <summary>Exactly this many steps. Without it the run lasts until the field is steady.</summary>
    public int? Steps { get; init; }

    /// <summary>
    /// Where a run that does not become steady ends. Without it: what 40 passages take, and at least 4000 periods.
    /// </summary>
    public int? MaxSteps { get; init; }

    /// <summary>The RMS change of a steady field from one window of time to the next, for an incident |E| of 1.</summary>
    public double Tolerance { get; init; } = 0.005;

    /// <summary>The objective's numerical aperture.</summary>
    public double Aperture { get; init; } = 1;

    /// <summary>The analyser's angles ρ, in degrees.</summary>
    public IReadOnlyList<double> Rotations { get; init; } = MeasurementLayout.EvenRotations(SimulationSettings.UsualRotations);

    /// <summary>The unpolarised source, in counts.</summary>
    public double Intensity { get; init; } = 26000;

    /// <summary>The edge of a camera's pixel, in µm. Without it there is one pixel for each cell, and no blur.</summary>
    public double? PixelSize { get; init; }

    /// <summary>The σ of the camera's Gaussian blur, in pixels.</summary>
    public double Blur { get; init; } = 0.714;

    /// <summary>The noise's variance over its mean, at least 1. Without it there is no noise.</summary>
    public double? NoiseGain { get; init; }

    /// <summary>The seed of the noise.</summary>
    public long Seed { get; init; }

    internal double CourantShare => TimeStep ?? (Scheme == TimeScheme.Yee ? LeapfrogStep : ProductFormulaStep);

    /// <summary>The incident electric field, of length 1, in the frame of the microscope. Time enters as exp(−iωt).</summary>
    internal (Complex X, Complex Y) Jones => Polarization == Polarization.Linear
        ? (double.CosPi(PolarizationAngle / 180), double.SinPi(PolarizationAngle / 180))
        : (Math.Sqrt(0.5), new Complex(0, Polarization == Polarization.Circular ? -Math.Sqrt(0.5) : Math.Sqrt(0.5)));

    /// <summary>Refuses what a library's caller may get wrong. The command line has checked each option by then.</summary>
    internal void Check()
    {
        static void Require(bool holds, string name, string remedy)
        {
            if (!holds)
                throw new InputException($"the Maxwell solver's setting {name} does not fit; give {remedy}");
        }

        static bool IsPositive(double? value) => value is null or (> 0 and < double.PositiveInfinity);
        static bool IsRate(double? value) => value is null or (>= 0 and < double.PositiveInfinity);

        Require(IsPositive(CellSize) && IsPositive(Wavelength) && IsPositive(PixelSize), "for a length", "more than 0");
        Require(LayerIndices.Append(Index).Append(BackgroundIndex).All(index => index is >= 1 and <= HighestIndex),
            "for an index", $"1 to {HighestIndex}");
        Require(IsRate(Absorption) && IsRate(BackgroundAbsorption) && LayerAbsorptions.All(rate => IsRate(rate)), "for µ",
            "at least 0");
        Require(Layers.All(layer => IsPositive(layer.Scale) && IsRate(layer.Absorption)), nameof(Layers),
            "scales above 0 and µ of at least 0");
        Require(Math.Abs(Incidence.Tilt) <= SteepestTilt && double.IsFinite(Incidence.Azimuth + PolarizationAngle),
            "for an angle", $"finite ones, and a tilt of at most {SteepestTilt}°");
        Require(CourantShare > 0 && CourantShare <= (Scheme == TimeScheme.Yee ? 1 : LargestTimeStep),
            nameof(TimeStep), $"at most 1 for the leapfrog, and {LargestTimeStep} for the product formula");
        Require(Steps is null or > 0 && MaxSteps is null or > 0, "for the steps", "1 or more");
        Require(IsPositive(Tolerance) && IsPositive(Aperture) && IsPositive(Intensity), "for tolerance, aperture or intensity",
            "more than 0");
        Require(Rotations.Count > 0 && Rotations.All(double.IsFinite), nameof(Rotations), "one angle or more");
        Require(IsRate(Blur) && IsRate(NoiseGain - 1), "for the camera", "a blur of at least 0 and a gain of at least 1");
    }
}
