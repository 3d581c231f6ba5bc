namespace FiberSim.Viz.Maps;

/// <summary>A rectangle of a map's pixels, from its top left corner.</summary>
internal readonly record struct PixelRegion(int Column, int Row, int Width, int Height)
{
    public override string ToString() => $"{Column},{Row},{Width},{Height}";
}
