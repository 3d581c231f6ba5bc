using FiberSim.Cli.Frame;
using FiberSim.Cli.Settings;
using FiberSim.Core.Fibers;
using FiberSim.Core.Maxwell;
using FiberSim.Core.Numerics;
using FiberSim.Core.Polarimetry;

namespace FiberSim.Cli.Options;

/// <summary>The options of the Maxwell solver. Those of the camera are <c>simulate</c>'s.</summary>
internal static class FdtdOptions
{
    private static readonly MaxwellSettings Usual = new();
    private static readonly Interval Indices = new(1, MaxwellSettings.HighestIndex), Rates = Interval.AtLeast(0);

    public static readonly Setting<Box> Box =
        Define.Box("box", "the sample, in µm") with { Otherwise = "the whole model or volume" };

    public static readonly Setting<double> Cell =
        Define.Number("cell", "C", "the edge of a Yee cell, in µm", Interval.Positive, Usual.CellSize);

    public static readonly Setting<Sides> Sides = Define.Choice<Sides>(
        "sides", "whether the sample repeats in x and y, or has absorbers beside it, on both axes or on one", Usual.Sides);

    public static readonly Setting<double> Voxel =
        Define.Number("voxel", "V", "the edge of a volume's voxels, in µm", Interval.Positive) with
        {
            Otherwise = "the volume's own",
        };

    public static readonly Setting<Layer> Layer = Define.Layers("a shell of all fibers; only its scale and µ count") with
    {
        Otherwise = "each bundle's own, else one clear layer",
    };

    public static readonly Setting<double> Index =
        Define.Number("index", "N", "the refractive index of fibers and cell bodies", Indices, Usual.Index);

    public static readonly Setting<double[]> LayerIndex = Define.Numbers(
        "layer-index", "N,…", "one index for each layer from the inside out, or for a volume's labels from 1 on", Indices) with
    {
        Otherwise = "--index for all",
    };

    public static readonly Setting<double> Absorption =
        Define.Number("absorption", "MU", "µ in all fibers and cell bodies, in 1/mm", Rates) with
        {
            Otherwise = "each layer's own",
        };

    public static readonly Setting<double[]> LayerAbsorption =
        Define.Numbers("layer-absorption", "MU,…", "one µ for each layer or label, in 1/mm", Rates) with
        {
            Otherwise = "as --absorption",
        };

    public static readonly Setting<double> BackgroundIndex = Define.Number(
        "background-index", "N", "the refractive index between the fibers and around the box", Indices, Usual.BackgroundIndex);

    public static readonly Setting<Polarization> Polarization =
        Define.Choice<Polarization>("polarization", "the incident light; circular is that of 3D-PLI", Usual.Polarization);

    public static readonly Setting<double> PolarizationAngle = Define.Number(
        "polarization-angle", "DEG", "the direction of linear polarisation, in degrees from x", Interval.Any,
        Usual.PolarizationAngle);

    public static readonly Setting<View> Incidence = new("incidence", "TILT,AZIMUTH",
        "the stage's position, as a view of simulate, in degrees; TILT is the angle of incidence in the background",
        ParseIncidence)
    {
        Default = Usual.Incidence.ToString(),
    };

    public static readonly Setting<TimeScheme> Scheme = Define.Choice<TimeScheme>(
        "scheme", "Yee's fast leapfrog, or the product formula, which is stable for any time step", Usual.Scheme);

    public static readonly Setting<double> TimeStep = Define.Number(
        "time-step", "T", "the time step, as a multiple of the Courant limit",
        new Interval(0, MaxwellSettings.LargestTimeStep, ExcludesLow: true)) with
    {
        Otherwise = $"{MaxwellSettings.LeapfrogStep} for yee, {MaxwellSettings.ProductFormulaStep} for product-formula",
    };

    public static readonly Setting<int> Steps =
        Define.Integer("steps", "N", "take exactly this many time steps", 1, StepPlan.MostSteps) with
        {
            Otherwise = "until the field is steady",
        };

    public static readonly Setting<int> MaxSteps =
        Define.Integer("max-steps", "N", "the steps after which an unsteady field gives exit code 3", 1, StepPlan.MostSteps) with
        {
            Otherwise = "40 passages of the light, and at least 4000 periods",
        };

    public static readonly Setting<double> Tolerance = Define.Number("tolerance", "E",
        "the RMS change of a steady field from one window of time to the next, for an incident |E| of 1", Interval.Positive,
        Usual.Tolerance);

    public static readonly Setting<double> Aperture =
        Define.Number("aperture", "NA", "the objective's numerical aperture, n sin θ", Interval.Positive, Usual.Aperture);

    public static readonly Setting<double> Pixel =
        SimulateOptions.Pixel with { Otherwise = "one pixel for each cell, and no blur" };

    public static readonly Setting<bool> Mpi =
        Define.Switch("mpi", "share the grid among the ranks of mpirun or srun, one slab each") with { AffectsResult = false };

    public static readonly Setting<string> MpiLibrary = Define.Text("mpi-library", "FILE", "the library to load for --mpi") with
    {
        Otherwise = "Open MPI's or MPICH's, whichever started the job",
        AffectsResult = false,
    };

    public static IReadOnlyList<Setting> All { get; } =
    [
        Box, Cell, Sides, Layer, Index, LayerIndex, Absorption, LayerAbsorption, BackgroundIndex,
        TissueOptions.BackgroundAbsorption, SimulateOptions.Wavelength, Polarization, PolarizationAngle, Incidence,
        Scheme, TimeStep, Steps, MaxSteps, Tolerance, Aperture, SimulateOptions.Rotations, SimulateOptions.RotationAngles,
        SimulateOptions.Intensity, Pixel, SimulateOptions.Blur, SimulateOptions.NoiseGain,
        Voxel, .. ModelInputOptions.All, Checkpoints.Resume, Checkpoints.Every, Mpi, MpiLibrary,
    ];

    public static MaxwellSettings From(SettingValues values)
    {
        RefuseConflicts(values);
        return new MaxwellSettings
        {
            Box = values.Optional(Box),
            CellSize = values.Get(Cell),
            Sides = values.Get(Sides),
            Layers = values.All(Layer),
            Index = values.Get(Index),
            LayerIndices = values.Optional(LayerIndex) ?? [],
            Absorption = values.Optional(Absorption),
            LayerAbsorptions = values.Optional(LayerAbsorption) ?? [],
            BackgroundIndex = values.Get(BackgroundIndex),
            BackgroundAbsorption = values.Optional(TissueOptions.BackgroundAbsorption),
            Wavelength = values.Get(SimulateOptions.Wavelength),
            Polarization = values.Get(Polarization),
            PolarizationAngle = values.Get(PolarizationAngle),
            Incidence = values.Get(Incidence),
            Scheme = values.Get(Scheme),
            TimeStep = values.Optional(TimeStep),
            Steps = values.Optional(Steps),
            MaxSteps = values.Optional(MaxSteps),
            Tolerance = values.Get(Tolerance),
            Aperture = values.Get(Aperture),
            Rotations = values.Optional(SimulateOptions.RotationAngles)
                ?? MeasurementLayout.EvenRotations(values.Get(SimulateOptions.Rotations)),
            Intensity = values.Get(SimulateOptions.Intensity),
            PixelSize = values.Optional(Pixel),
            Blur = values.Get(SimulateOptions.Blur),
            NoiseGain = values.Optional(SimulateOptions.NoiseGain),
            Seed = values.Get(CommonSettings.Seed),
        };
    }

    private static void RefuseConflicts(SettingValues values)
    {
        if (values.Has(Steps) && values.Has(MaxSteps))
            throw values.Invalid(MaxSteps, "'steps' already says when to stop; give one or the other");
        if (values.Has(SimulateOptions.Rotations) && values.Has(SimulateOptions.RotationAngles))
            throw values.Invalid(SimulateOptions.RotationAngles, "'rotations' sets the same thing; give one or the other");
        if (values.Has(PolarizationAngle) && values.Get(Polarization) != Core.Maxwell.Polarization.Linear)
            throw values.Invalid(PolarizationAngle, "circular light has no direction; add --polarization linear");
        if (values.Optional(TimeStep) > 1 && values.Get(Scheme) == TimeScheme.Yee)
        {
            throw values.Invalid(
                TimeStep, "the leapfrog is unstable beyond the Courant limit; give at most 1, or --scheme product-formula");
        }
    }

    private static View ParseIncidence(string text) => Define.ParseView(text, new Interval(0, MaxwellSettings.SteepestTilt));
}
