using FiberSim.Core.Numerics;
using FiberSim.Core.Polarimetry;

namespace FiberSim.Core.Stages;

/// <summary>The sums of one region.</summary>
/// <param name="name">As its row starts.</param>
/// <param name="maps">The number of maps that are averaged.</param>
/// <param name="axisMaps">The number of pairs of direction and inclination.</param>
internal sealed class RegionTally(string name, int maps, int axisMaps)
{
    private readonly (long Count, double Mean, double Squares)[] _values = new (long, double, double)[maps];
    private readonly (Vec3 Squares, Vec3 Products)[] _axes = new (Vec3, Vec3)[axisMaps];

    public string Name => name;

    public long Pixels { get; set; }

    public long TissuePixels { get; set; }

    /// <summary>By Welford's update, which keeps a small spread about a large mean.</summary>
    public void Add(int map, double value)
    {
        if (!double.IsFinite(value))
            return;
        (long count, double mean, double squares) = _values[map];
        double next = mean + (value - mean) / (count + 1);
        _values[map] = (count + 1, next, squares + (value - mean) * (value - next));
    }

    public void Add(int map, Vec3 axis)
    {
        if (!axis.IsFinite)
            return;
        _axes[map].Squares += new Vec3(axis.X * axis.X, axis.Y * axis.Y, axis.Z * axis.Z);
        _axes[map].Products += new Vec3(axis.X * axis.Y, axis.X * axis.Z, axis.Y * axis.Z);
    }

    public double Mean(int map) => _values[map].Count > 0 ? _values[map].Mean : double.NaN;

    public double Deviation(int map) =>
        _values[map].Count > 1 ? Math.Sqrt(_values[map].Squares / (_values[map].Count - 1)) : double.NaN;

    /// <summary>The principal axis, and the spread about it.</summary>
    public GroundTruth MeanAxis(int map) => GroundTruth.Of(0, _axes[map].Squares, _axes[map].Products);
}
