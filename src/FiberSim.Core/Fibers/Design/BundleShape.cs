using FiberSim.Core.Numerics;

namespace FiberSim.Core.Fibers.Design;

/// <summary>Where the fibers of a bundle run.</summary>
public abstract record BundleShape
{
    private protected BundleShape()
    {
    }

    /// <summary>Whether it asks for no fiber.</summary>
    internal virtual bool IsEmpty => false;

    /// <summary>Adds the shape's settings, if it has any with a range.</summary>
    internal virtual void AddTo(SettingList list)
    {
    }

    /// <summary>The fibers' centre lines, before they get radii, nodes, waves and jitter.</summary>
    internal abstract CenterLines Lay(BundleDesign design, RandomStream random);

    private protected static Radii RadiiOf(BundleDesign design) =>
        (design.Radii ?? throw new InputException("its fibers have no radius; give one")) with
        {
            Swelling = design.Beading?.Swelling ?? 1,
        };

    private protected static double StepOf(BundleDesign design) => design.SegmentLength ?? 2 * RadiiOf(design).Mean;
}

/// <summary>A bundle's centre lines, each made when it is asked for.</summary>
/// <param name="Count">How many there are.</param>
/// <param name="Line">Makes one from its index.</param>
internal sealed record CenterLines(int Count, Func<int, Polyline> Line)
{
    /// <summary>Whether the points only sample a curve. Otherwise they are corners, which a fiber keeps.</summary>
    public bool AreSmooth { get; init; }

    /// <summary>Whether the Watson dispersion is already in them.</summary>
    public bool AreDispersed { get; init; }
}

/// <summary>One fiber.</summary>
/// <param name="Trajectory">Its centre line.</param>
public sealed record SingleFiberShape(Trajectory Trajectory) : BundleShape
{
    internal override CenterLines Lay(BundleDesign design, RandomStream random)
    {
        Polyline line = Trajectory.Trace(StepOf(design));
        return new CenterLines(1, _ => line) { AreSmooth = Trajectory.IsSmooth };
    }
}

/// <summary>The fibers of an existing model. Its bundles stay apart, and its cell bodies come along.</summary>
/// <param name="Model">The model.</param>
public sealed record ImportedShape(FiberModel Model) : BundleShape
{
    internal override CenterLines Lay(BundleDesign design, RandomStream random)
    {
        FiberPoint[][] fibers = [.. Model.Fibers];
        return new CenterLines(fibers.Length, index => new Polyline(fibers[index]));
    }
}
