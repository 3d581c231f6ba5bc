using System.Numerics;
using FiberSim.Core.Fibers;
using FiberSim.Core.Numerics;
using FiberSim.Core.Polarimetry;
using FiberSim.Core.Tissue;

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

    internal (Complex X, Complex Y) Jones => JonesOf(Polarization, PolarizationAngle);

    /// <summary>The incident electric field, of length 1, in the frame of the microscope. Time enters as exp(−iωt).</summary>
    internal static (Complex X, Complex Y) JonesOf(Polarization polarization, double angle) => polarization == Polarization.Linear
        ? (double.CosPi(angle / 180), double.SinPi(angle / 180))
        : (Math.Sqrt(0.5), new Complex(0, polarization == Polarization.Circular ? -Math.Sqrt(0.5) : Math.Sqrt(0.5)));

    internal void AddTo(SettingList list)
    {
        var indices = new Interval(1, HighestIndex);
        list.Box("box", Box);
        list.Number("cell", CellSize, Interval.Positive);
        list.Choice("sides", Sides);
        Layer.AddTo(list, Layers);
        list.Number("index", Index, indices);
        list.Numbers("layer-index", LayerIndices, indices);
        list.Number("absorption", Absorption, Interval.NotNegative);
        list.Numbers("layer-absorption", LayerAbsorptions, Interval.NotNegative);
        list.Number("background-index", BackgroundIndex, indices);
        list.Number("background-absorption", BackgroundAbsorption, TissueSettings.Rates);
        list.Choice("polarization", Polarization);
        list.Number("polarization-angle", PolarizationAngle, Interval.Any);
        list.Text("incidence", Incidence.Checked("incidence", new Interval(-SteepestTilt, SteepestTilt)));
        list.Choice("scheme", Scheme);
        list.Number("time-step", TimeStep, new Interval(0, LargestTimeStep) { ExcludesLow = true });
        SettingList.Require(Scheme != TimeScheme.Yee || CourantShare <= 1,
            "time-step", "the leapfrog is unstable beyond the Courant limit; give at most 1, or `scheme` product-formula");
        list.Number("steps", Steps, Interval.Whole(1, StepPlan.MostSteps));
        list.Number("max-steps", MaxSteps, Interval.Whole(1, StepPlan.MostSteps));
        list.Number("tolerance", Tolerance, Interval.Positive);
        list.Number("aperture", Aperture, Interval.Positive);
        Recording.AddTo(list, Rotations, Wavelength, Intensity, PixelSize, Blur, NoiseGain);
        list.Seed(Seed);
    }
}
