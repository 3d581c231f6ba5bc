namespace FiberSim.Core.Fibers;

/// <summary>Fibers that share a name and a structure.</summary>
/// <param name="Fibers">Each fiber's points, in order along it.</param>
public sealed record Bundle(IReadOnlyList<FiberPoint[]> Fibers)
{
    /// <summary>The user's name for it, or none.</summary>
    public string Name { get; init; } = "";

    /// <summary>Its shells from the inside out. With none, a simulation chooses them.</summary>
    public IReadOnlyList<Layer> Layers { get; init; } = [];

    /// <summary>Whether the collision solver leaves it where it is.</summary>
    public bool IsFixed { get; init; }
}
