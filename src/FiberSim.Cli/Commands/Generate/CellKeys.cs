using FiberSim.Core.Fibers.Design;
using FiberSim.Core.Numerics;
using FiberSim.Studies.Settings;

namespace FiberSim.Cli.Commands;

/// <summary>The keys of a study's [[cells]] tables.</summary>
internal static class CellKeys
{
    private static readonly Setting<string> Name = Define.Text("name", "TEXT", "the group's name in sweeps");

    private static readonly Setting<Vec3> Points =
        Define.Point("points", "the centres of the cell bodies, in µm") with { IsRepeated = true };

    private static readonly Setting<int> Count =
        Define.WholeNumber("count", "N", "how many are scattered without touching each other, in place of points");

    private static readonly Setting<Box> Box = Define.Box("box", "the box that holds their centres, in µm");

    public static IReadOnlyList<Setting> All { get; } = [Name, Points, Count, Box, .. RadiusKeys.All];

    public static CellDesign Read(SettingValues values)
    {
        values.OneOf(Points, Count);
        values.OnlyWith(Count, Box);
        return new CellDesign(RadiusKeys.Read(values))
        {
            Centers = values.All(Points),
            Scattered = values.Has(Count) ? (values.Get(Count), values.Get(Box)) : null,
        };
    }
}
