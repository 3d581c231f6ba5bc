using FiberSim.Core.Numerics;

namespace FiberSim.Core.Fibers;

/// <summary>Where the optic axis of a layer points. Files store these numbers.</summary>
public enum LayerAxis
{
    /// <summary>The layer is not birefringent.</summary>
    None = 0,

    /// <summary>Along the fiber: the macroscopic model.</summary>
    Parallel = 1,

    /// <summary>Away from the centre line: the microscopic model.</summary>
    Radial = 2,
}

/// <summary>One shell of a fiber, such as its axon or its myelin.</summary>
/// <param name="Scale">The shell's outer radius, as a multiple of the fiber's.</param>
/// <param name="Birefringence">Δn.</param>
/// <param name="Absorption">µ, in 1/mm.</param>
/// <param name="Axis">Where the optic axis points.</param>
public sealed record Layer(double Scale, double Birefringence, double Absorption, LayerAxis Axis)
{
    /// <summary>The layer as the command line takes it.</summary>
    public override string ToString() =>
        FormattableString.Invariant($"{Scale},{Birefringence},{Absorption},{Axis.ToString().ToLowerInvariant()}");

    internal static void AddTo(SettingList list, IReadOnlyList<Layer> layers)
    {
        foreach (Layer layer in layers)
        {
            Interval.Positive.Require("layer", layer.Scale, "SCALE", layer);
            new Interval(-1, 1).Require("layer", layer.Birefringence, "DN", layer);
            Interval.NotNegative.Require("layer", layer.Absorption, "MU", layer);
        }

        list.Texts("layer", layers.Select(layer => layer.ToString()));
    }
}
