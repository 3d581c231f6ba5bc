using FiberSim.Core.Fibers.Design;
using FiberSim.Studies.Settings;

namespace FiberSim.Cli.Commands;

/// <summary>The keys that give each fiber of a bundle its g-ratio.</summary>
internal static class MyelinKeys
{
    private static readonly Setting<double> GRatio =
        Define.Number("g-ratio", "G", "the axon's radius over the fiber's, or its mean; 1 is no myelin") with
        {
            Otherwise = "a file's own, else what the simulation chooses",
        };

    private static readonly Setting<double[]> Law = Define.Numbers("myelin-law", "A,B,C",
        "in place of g-ratio, a sheath A + B·D + C·ln D thick for the axon's diameter D in µm, such as 0.35,0.006,0.024");

    private static readonly Setting<double> Deviation =
        Define.Number("g-ratio-deviation", "S", "the standard deviation of the g-ratios around either", 0);

    private static readonly Setting<double> Unmyelinated =
        Define.Number("unmyelinated", "SHARE", "the chance that a fiber has no myelin", 0);

    public static IReadOnlyList<Setting> All { get; } = [GRatio, Law, Deviation, Unmyelinated];

    public static Myelination? Read(SettingValues values) => !All.Any(values.Has) ? null : new Myelination
    {
        GRatio = values.Optional(GRatio),
        Law = values.Optional(Law) is [var a, var b, var c] ? new MyelinLaw(a, b, c) : null,
        Deviation = values.Get(Deviation),
        Unmyelinated = values.Get(Unmyelinated),
    };
}
