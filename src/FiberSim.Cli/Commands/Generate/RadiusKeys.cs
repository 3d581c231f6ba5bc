using FiberSim.Core.Fibers.Design;
using FiberSim.Studies.Settings;

namespace FiberSim.Cli.Commands;

/// <summary>The keys that give fibers and cell bodies their radii.</summary>
internal static class RadiusKeys
{
    public static readonly Setting<double> Radius =
        Define.Number("radius", "R", "the radius, or its mean, in µm");

    private static readonly Setting<RadiusDistribution> Distribution =
        Define.Choice<RadiusDistribution>("radius-distribution", "from which each draws its radius", RadiusDistribution.Constant);

    private static readonly Setting<double> Deviation =
        Define.Number("radius-deviation", "S", "the standard deviation of the radii, in µm");

    private static readonly Setting<double[]> Range =
        Define.Numbers(
            "radius-range", "LEAST,MOST", "a radius outside these limits is drawn again, in µm") with
        {
            Otherwise = "from a twentieth of the mean upwards",
        };

    public static IReadOnlyList<Setting> All { get; } = [Radius, Distribution, Deviation, Range];

    public static Radii Read(SettingValues values)
    {
        RadiusDistribution distribution = values.Get(Distribution);
        if (distribution == RadiusDistribution.Constant)
        {
            values.Refuse(
                [Deviation, Range], $"has no effect on constant radii; choose a {Distribution.Name}, or remove this key");
            return new Radii(values.Get(Radius));
        }
        var radii = new Radii(values.Get(Radius), distribution, values.Get(Deviation));
        return values.Optional(Range) is [var least, var most] ? radii with { Least = least, Most = most } : radii;
    }
}
