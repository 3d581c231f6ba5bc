namespace FiberSim.Core.Fibers.Design;

/// <summary>The <see cref="Beading"/> of one fiber.</summary>
/// <param name="Amplitude">As a share of the radius.</param>
/// <param name="Spacing">From bead to bead.</param>
/// <param name="Phase">At the fiber's start, in turns from a bead's middle.</param>
internal sealed record Beads(double Amplitude, double Spacing, double Phase)
{
    public double ScaleAt(double distance) => 1 + Amplitude * double.CosPi(2 * (distance / Spacing + Phase));

    /// <summary>The widest and the narrowest places, so that no length of segment misses them. None is close to an end.</summary>
    public IEnumerable<double> Knots(double length) => Enumerable.Range(1, (int)(2 * length / Spacing) + 2)
        .Select(half => Spacing * (half / 2.0 - Phase)).Where(place => place > Spacing / 24 && place < length - Spacing / 24);
}
