using FiberSim.Cli.Options;
using FiberSim.Core.Formats;
using FiberSim.Core.Stages;
using FiberSim.Studies.Settings;

namespace FiberSim.Cli.Commands;

internal static class ConvertOptions
{
    private static readonly Setting<double> Voxel =
        TissueOptions.Voxel with { Help = "the edge of a volume's voxels, in µm", Otherwise = "the file's" };

    private static readonly Setting<ModelLayout> Layout =
        Define.Choice<ModelLayout>("model-layout", "whose layout a model's .h5 output has") with
        {
            Otherwise = "fibersim, or fastpli with --output-group",
        };

    private static readonly Setting<string> Group =
        Define.Text("output-group", "PATH", "the HDF5 group that takes the bundles in fastPLI's layout") with
        {
            Otherwise = "the root",
        };

    private static readonly Setting<double> UnitScale =
        Define.Number("output-unit-scale", "S", "the unit of length of a model's output, in µm") with
        {
            Otherwise = ModelInputOptions.UnitScale.Otherwise,
        };

    private static readonly Setting<int> TubeSides = Define.WholeNumber(
        "tube-sides", "N", "the corners of a tube's cross-section in .ply and .stl", new ModelExport().TubeSides);

    private static readonly Setting<FiberSurface> Surface = Define.Choice<FiberSurface>(
        "surface", "whose radii a model's output has: the whole fibers', or their axons'", FiberSurface.Outer);

    private static readonly Setting<double> SphereSpacing = Define.Number("sphere-spacing", "S",
        "the most distance between the spheres of a chain in .swc, in radii; 0 writes only the model's points",
        new ModelExport().SphereSpacing);

    private static readonly Setting<string> Map = Define.Text(
        "map", "NAME",
            "the map to write; or 'vectors' for the fibers' unit vectors as NIfTI, 'fom' for their colours as OME-Zarr") with
    {
        Otherwise = "the only one; in OME-Zarr all",
    };

    private static readonly Setting<bool> Normalize =
        Define.Switch("normalize", "scale each of an odf's distributions to an integral of 1, in place of its count");

    public static IReadOnlyList<Setting> All { get; } =
    [
        Voxel, .. ModelInputOptions.All, Layout, Group, UnitScale, TubeSides, Surface, SphereSpacing, Map, .. SectionOptions.All,
        .. CorrectionOptions.All, LevelOptions.Level, Normalize,
    ];

    public static ConvertStage From(SettingValues values) => new()
    {
        VoxelSize = values.Optional(Voxel),
        ModelImport = ModelInputOptions.From(values),
        ModelExport = new ModelExport
        {
            Layout = values.Optional(Layout),
            Group = values.Optional(Group),
            UnitScale = values.Optional(UnitScale),
            TubeSides = values.Get(TubeSides),
            Surface = values.Get(Surface),
            SphereSpacing = values.Get(SphereSpacing),
        },
        SectionImport = SectionOptions.From(values),
        Corrections = CorrectionOptions.From(values),
        Map = values.Optional(Map),
        Level = values.Optional(LevelOptions.Level),
        Normalizes = values.Get(Normalize),
    };
}
