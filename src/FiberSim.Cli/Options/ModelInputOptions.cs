using FiberSim.Core.Formats;
using FiberSim.Studies.Settings;

namespace FiberSim.Cli.Options;

/// <summary>The options of every command that reads a fiber model, for what other programs' files leave open.</summary>
internal static class ModelInputOptions
{
    public static readonly Setting<double> Radius =
        Define.Number(
            "radius", "R", "the radius of all fibers of the input, in µm; .tck and .trk need it") with
        {
            Otherwise = "the file's",
        };

    public static readonly Setting<double> UnitScale =
        Define.Number("unit-scale", "S", "the unit of length in another program's model file, in µm") with
        {
            Otherwise = "1000 for .tck and .trk, which are in mm; else 1",
        };

    public static readonly Setting<string> Group =
        Define.Text("group", "PATH", "the HDF5 group that holds fastPLI's bundles") with
        {
            Otherwise = "the only one that does",
        };

    public static IReadOnlyList<Setting> All { get; } = [Radius, UnitScale, Group];

    public static ModelImport From(SettingValues values) =>
        new() { Radius = values.Optional(Radius), UnitScale = values.Optional(UnitScale), Group = values.Optional(Group) };
}
