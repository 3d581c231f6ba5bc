using FiberSim.Cli.Options;
using FiberSim.Core.Fibers;
using FiberSim.Core.Maxwell;
using FiberSim.Core.Numerics;
using FiberSim.Core.Polarimetry;
using FiberSim.Studies.Settings;

namespace FiberSim.Cli.Commands;

/// <summary>The options of the Maxwell solver. </summary>
internal static class FdtdOptions
{
    private static readonly MaxwellSettings Usual = new();
    public static readonly Setting<Box> Box =
        Define.Box("box", "the sample, in µm") with { Otherwise = "the whole model or volume" };

    public static readonly Setting<double> Cell =
        Define.Number("cell", "C", "the edge of a Yee cell, in µm", Usual.CellSize);

    public static readonly Setting<Sides> Sides = Define.Choice<Sides>(
        "sides", "whether the sample repeats in x and y, or has absorbers beside it, on both axes or on one", Usual.Sides);

    public static readonly Setting<double> Voxel =
        Define.Number("voxel", "V", "the edge of a volume's voxels, in µm") with
        {
            Otherwise = "the volume's own",
        };

    public static readonly Setting<Layer> Layer = Define.Layers("a shell of all fibers; only its scale and µ count") with
    {
        Otherwise = "each bundle's own, else one clear layer",
    };

    public static readonly Setting<double> Index =
        Define.Number("index", "N", "the refractive index of fibers and cell bodies", Usual.Index);

    public static readonly Setting<double[]> LayerIndex = Define.Numbers(
        "layer-index", "N,…", "one index for each layer from the inside out, or for a volume's labels from 1 on") with
    {
        Otherwise = "--index for all",
    };

    public static readonly Setting<double> Absorption =
        Define.Number("absorption", "MU", "µ in all fibers and cell bodies, in 1/mm") with
        {
            Otherwise = "each layer's own",
        };

    public static readonly Setting<double[]> LayerAbsorption =
        Define.Numbers("layer-absorption", "MU,…", "one µ for each layer or label, in 1/mm") with
        {
            Otherwise = "as --absorption",
        };

    public static readonly Setting<double> BackgroundIndex = Define.Number(
        "background-index", "N", "the refractive index between the fibers and around the box", Usual.BackgroundIndex);

    public static readonly Setting<Polarization> Polarization =
        Define.Choice<Polarization>("polarization", "the incident light; circular is that of 3D-PLI", Usual.Polarization);

    public static readonly Setting<double> PolarizationAngle = Define.Number(
        "polarization-angle", "DEG", "the direction of linear polarisation, in degrees from x",
        Usual.PolarizationAngle);

    public static readonly Setting<View> Incidence = Define.View("incidence",
        "the stage's position, as a view of simulate, in degrees; TILT is the angle of incidence in the background") with
    {
        Default = Usual.Incidence.ToString(),
    };

    public static readonly Setting<TimeScheme> Scheme = Define.Choice<TimeScheme>(
        "scheme", "Yee's fast leapfrog, or the product formula, which is stable for any time step", Usual.Scheme);

    public static readonly Setting<double> TimeStep = Define.Number(
        "time-step", "T", "the time step, as a multiple of the Courant limit") with
    {
        Otherwise = "0.99 for yee, 0.3 for product-formula",
    };

    public static readonly Setting<int> Steps =
        Define.WholeNumber("steps", "N", "take exactly this many time steps") with
        {
            Otherwise = "until the field is steady",
        };

    public static readonly Setting<int> MaxSteps =
        Define.WholeNumber("max-steps", "N", "the steps after which an unsteady field gives exit code 3") with
        {
            Otherwise = "40 passages of the light, and at least 4000 periods",
        };

    public static readonly Setting<double> Tolerance = Define.Number("tolerance", "E",
        "the RMS change of a steady field from one window of time to the next, for an incident |E| of 1",
        Usual.Tolerance);

    public static readonly Setting<double> Aperture =
        Define.Number("aperture", "NA", "the objective's numerical aperture, n sin θ", Usual.Aperture);

    public static readonly Setting<double> Pixel =
        RecordingOptions.Pixel with { Otherwise = "one pixel for each cell, and no blur" };

    public static IReadOnlyList<Setting> All { get; } =
    [
        Box, Cell, Sides, Layer, Index, LayerIndex, Absorption, LayerAbsorption, BackgroundIndex,
        TissueOptions.BackgroundAbsorption, RecordingOptions.Wavelength, Polarization, PolarizationAngle, Incidence,
        Scheme, TimeStep, Steps, MaxSteps, Tolerance, Aperture, RecordingOptions.Rotations, RecordingOptions.RotationAngles,
        RecordingOptions.Intensity, Pixel, RecordingOptions.Blur, RecordingOptions.NoiseGain,
        Voxel, .. ModelInputOptions.All,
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
            Wavelength = values.Get(RecordingOptions.Wavelength),
            Polarization = values.Get(Polarization),
            PolarizationAngle = values.Get(PolarizationAngle),
            Incidence = values.Get(Incidence),
            Scheme = values.Get(Scheme),
            TimeStep = values.Optional(TimeStep),
            Steps = values.Optional(Steps),
            MaxSteps = values.Optional(MaxSteps),
            Tolerance = values.Get(Tolerance),
            Aperture = values.Get(Aperture),
            Rotations = RecordingOptions.AnglesFrom(values),
            Intensity = values.Get(RecordingOptions.Intensity),
            PixelSize = values.Optional(Pixel),
            Blur = values.Get(RecordingOptions.Blur),
            NoiseGain = values.Optional(RecordingOptions.NoiseGain),
            Seed = values.Get(CommonSettings.Seed),
        };
    }

    private static void RefuseConflicts(SettingValues values)
    {
        if (values.Has(Steps) && values.Has(MaxSteps))
            throw values.Invalid(MaxSteps, "'steps' already says when to stop; give one or the other");
        if (values.Has(PolarizationAngle) && values.Get(Polarization) != Core.Maxwell.Polarization.Linear)
            throw values.Invalid(PolarizationAngle, "circular light has no direction; add --polarization linear");
    }
}
