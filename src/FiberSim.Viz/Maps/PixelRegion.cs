using FiberSim.Core;
using FiberSim.Core.Numerics;

namespace FiberSim.Viz.Maps;

/// <summary>A rectangle of a map's pixels, from its top left corner.</summary>
public readonly record struct PixelRegion(int Column, int Row, int Width, int Height)
{
    public override string ToString() => $"{Column},{Row},{Width},{Height}";

    internal void AddTo(SettingList list) => list.Numbers("region", [Column, Row, Width, Height], Interval.Whole(0));
}
