using FiberSim.Core.Numerics;

namespace FiberSim.Core.Fibers.Design;

/// <summary>A fiber's place in a cross-section, from its middle, and the fiber's own random numbers.</summary>
internal readonly record struct Seed(double Side, double Up, RandomStream Random);

/// <summary>A cross-section: the part of a rectangle around the origin that <paramref name="Contains"/> accepts.</summary>
/// <param name="Width">The rectangle's extent to the side.</param>
/// <param name="Height">Its extent upwards.</param>
/// <param name="Size">The area of the accepted part.</param>
/// <param name="Contains">Whether a seed of the rectangle is accepted.</param>
internal sealed record SeedArea(double Width, double Height, double Size, Predicate<Seed> Contains)
{
    /// <summary>Whether the left and right edges meet.</summary>
    public bool IsRing { get; init; }

    /// <summary>The seeds of the rectangle for each one that is accepted.</summary>
    public double Sparseness => Width * Height / Size;

    public static SeedArea Rectangle(double width, double height) => new(width, height, width * height, _ => true);

    public static SeedArea Ellipse(double width, double height) =>
        new(width, height, Math.PI / 4 * width * height, seed =>
            double.Hypot(seed.Side / width, seed.Up / height) <= 0.5 + 1e-12);
}
