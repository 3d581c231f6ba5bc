using FiberSim.Core.Numerics;

namespace FiberSim.Core.Fibers.Design;

/// <summary>
/// A sheath that is A + B · D + C · ln D thick around an axon of diameter D, all in µm (Lee et al. 2019, Along-axon diameter
/// variation and axonal orientation dispersion revealed with 3D electron microscopy).
/// </summary>
/// <param name="A">In µm.</param>
/// <param name="B">The share of the diameter.</param>
/// <param name="C">In µm.</param>
public sealed record MyelinLaw(double A, double B, double C)
{
    /// <summary>In µm. No axon is thinner, though a law's logarithm leaves a trace of one in any fiber.</summary>
    internal const double ThinnestAxon = 0.1;

    /// <summary>The outer radius around the thinnest axon.</summary>
    internal double LeastRadius => RadiusAround(ThinnestAxon);

    /// <summary>Of a fiber with this outer radius; 1 where the law gives no sheath.</summary>
    internal double GRatioAt(double radius)
    {
        double low = 0, high = 1;
        if (RadiusAround(2 * radius) <= radius)
            return 1;
        for (int halving = 0; halving < 60; halving++)
        {
            double middle = (low + high) / 2;
            (low, high) = RadiusAround(2 * radius * middle) > radius ? (low, middle) : (middle, high);
        }
        return low > 0 ? low : throw LeavesNoAxon(radius);
    }

    internal InputException LeavesNoAxon(double radius) => new(
        $"myelin-law leaves no axon in a fiber of radius {radius:G3} µm, since one of {ThinnestAxon} µm with its sheath needs " +
        $"{LeastRadius:G3} µm; raise radius or radius-range, which are outer radii, or thin the sheath");

    private double RadiusAround(double axon) => axon / 2 + A + B * axon + C * Math.Log(axon);
}

/// <summary>How the fibers of a bundle get their g-ratios. Without a ratio or a law, a simulation chooses them.</summary>
public sealed record Myelination
{
    private const int MostDraws = 10_000;

    /// <summary>The axon's radius over the fiber's, or its mean.</summary>
    public double? GRatio { get; init; }

    /// <summary>In its place, the sheath's thickness as it follows from the axon's diameter.</summary>
    public MyelinLaw? Law { get; init; }

    /// <summary>Of a normal distribution around either. A draw outside 0 to 1 is repeated.</summary>
    public double Deviation { get; init; }

    /// <summary>The chance that a fiber has no myelin, and so the g-ratio 1.</summary>
    public double Unmyelinated { get; init; }

    internal void AddTo(SettingList list, Radii? radii)
    {
        list.Number("g-ratio", GRatio, Interval.Share);
        list.Numbers("myelin-law", Law is null ? null : [Law.A, Law.B, Law.C], Interval.Any);
        SettingList.Require(GRatio is null || Law is null, "myelin-law", "it contradicts g-ratio; keep one of the two");
        list.Number("g-ratio-deviation", Deviation, new Interval(0, 0.5));
        SettingList.Require(Deviation == 0 || GRatio is not null || Law is not null,
            "g-ratio-deviation", "it has no mean to scatter around; add g-ratio or myelin-law");
        list.Number("unmyelinated", Unmyelinated, Interval.Share);
        if (radii?.Mean < Law?.LeastRadius)
            throw InputException.OfSetting("myelin-law", Law!.LeavesNoAxon(radii!.Mean).Message["myelin-law ".Length..]);
    }

    /// <param name="radius">The fiber's outer radius.</param>
    /// <param name="own">The g-ratio that it brings along, or NaN.</param>
    /// <param name="random">The fiber's own stream.</param>
    internal double Draw(double radius, double own, RandomStream random)
    {
        if (random.NextUniform() < Unmyelinated)
            return 1;
        double mean = GRatio ?? Law?.GRatioAt(radius) ?? own;
        for (int draw = 0; Deviation > 0 && draw < MostDraws; draw++)
        {
            if (mean + Deviation * random.NextNormal() is > 0 and < 1 and var ratio)
                return ratio;
        }
        return mean;
    }
}

/// <summary>A radius that swells and narrows along each fiber as a sine, with a phase of its own.</summary>
/// <param name="Amplitude">As a share of the radius, below 1.</param>
public sealed record Beading(double Amplitude)
{
    /// <summary>From bead to bead, in µm. By default it is five mean diameters.</summary>
    public double? Spacing { get; init; }

    /// <summary>The mean cross-section over that of the plain fiber.</summary>
    internal double Swelling => 1 + Amplitude * Amplitude / 2;
}
