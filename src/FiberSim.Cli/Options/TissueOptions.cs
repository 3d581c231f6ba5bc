using FiberSim.Core.Fibers;
using FiberSim.Core.Numerics;
using FiberSim.Core.Tissue;
using FiberSim.Studies.Reading;
using FiberSim.Studies.Settings;

namespace FiberSim.Cli.Options;

/// <summary>The options that turn a fiber model into voxels.</summary>
internal static class TissueOptions
{
    private static readonly MyelinSettings UsualMyelin = new();
    public static readonly Setting<Box> Box = Define.Box("box", "the field of view in x and y, and the section in z, in µm") with
    {
        Otherwise = "the whole model, and of a thick one the middle 60 µm",
    };

    public static readonly Setting<double> Voxel =
        Define.Number("voxel", "V", "the edge of a voxel, in µm") with
        {
            Otherwise = "a volume's own; for fibers half the thinnest layer, or coarser for a large box",
        };

    public static readonly Setting<Layer> Layer =
        Define.Layers("a shell of all fibers: its radius over the fiber's, Δn, µ in 1/mm, and its optic axis") with
        {
            Otherwise = "each bundle's own, else those of --myelin",
        };

    public static readonly Setting<MyelinModel> Myelin =
        Define.Choice<MyelinModel>(
            "myelin", "a preset for all fibers: a clear axon in a sheath with axial or with radial optic axes") with
        {
            Otherwise = "macroscopic, for bundles without layers",
        };

    public static readonly Setting<double> GRatio = Define.Number(
        "g-ratio", "G", "the preset's axon radius over the fiber's, where a fiber has none of its own", UsualMyelin.GRatio);

    // Waves add form birefringence only to a Δn that is given.
    public static readonly Setting<double> Birefringence = Define.Number(
        "birefringence", "DN", "the size of the preset's Δn; the model gives the sign", UsualMyelin.Birefringence) with
    {
        MattersIfGiven = true,
    };

    public static readonly Setting<double> MyelinAbsorption =
        Define.Number("myelin-absorption", "MU", "µ in the preset's sheath, in 1/mm", UsualMyelin.Absorption);

    public static readonly Setting<double> BackgroundAbsorption =
        Define.Number("background-absorption", "MU", "µ between the fibers, in 1/mm") with
        {
            Otherwise = "a volume's own, else 0",
        };

    public static readonly Setting<double> CellAbsorption =
        Define.Number("cell-absorption", "MU", "µ in a model's cell bodies, in 1/mm", new TissueSettings().CellAbsorption);

    public static readonly Setting<double[]> Depolarization = Define.Numbers("depolarization", "RATE,…",
        "how fast polarisation decays in each layer from the inside out, or a volume's labels from 1 on, in 1/mm") with
    {
        Otherwise = "none",
    };

    public static readonly Setting<bool> Flip =
        Define.Switch("flip", "see the section from its other side, turned over about the y axis");

    private static readonly Setting[] OfPreset = [Myelin, GRatio, Birefringence, MyelinAbsorption];

    public static IReadOnlyList<Setting> All { get; } =
    [
        Box, Voxel, Layer, .. OfPreset, BackgroundAbsorption, CellAbsorption, Depolarization, Flip,
        .. ModelInputOptions.All,
    ];

    /// <summary>A stage that measures reads a study's volume, unless its table says how to cut one of its own.</summary>
    public static StudyPlace PlaceOfMeasuring { get; } =
        new("measurement.h5",
            "measurement")
        {
            Reads = ["tissue", "fibers"],
            KeysForLastChoice = [Box.Name, Voxel.Name, Layer.Name],
            HasNoise = true,
        };

    public static TissueSettings From(SettingValues values)
    {
        Setting? preset = Array.Find(OfPreset, values.Has);
        if (preset is not null && values.Has(Layer))
            throw values.Invalid(preset, "it shapes the preset, which 'layer' replaces; give one or the other");
        return new TissueSettings
        {
            Box = values.Optional(Box),
            VoxelSize = values.Optional(Voxel),
            Layers = values.All(Layer),
            Myelin = preset is null ? null : new MyelinSettings
            {
                Model = values.Optional(Myelin) ?? UsualMyelin.Model,
                GRatio = values.Get(GRatio),
                Birefringence = values.Get(Birefringence),
                Absorption = values.Get(MyelinAbsorption),
            },
            BackgroundAbsorption = values.Optional(BackgroundAbsorption),
            CellAbsorption = values.Get(CellAbsorption),
            Depolarization = values.Optional(Depolarization) ?? [],
            IsFlipped = values.Get(Flip),
        };
    }
}
