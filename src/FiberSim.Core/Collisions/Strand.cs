using System.Numerics;
using FiberSim.Core.Fibers;

namespace FiberSim.Core.Collisions;

/// <summary>
/// One of the <see cref="Chains"/> while it is solved. It keeps spare room, since splitting changes its count often.
/// </summary>
internal sealed class Strand
{
    private FiberPoint[] _points = [];
    private Vector3[] _velocities = [];

    /// <summary>A copy of these points, at rest.</summary>
    public Strand(ReadOnlySpan<FiberPoint> points)
    {
        Resize(points.Length);
        points.CopyTo(_points);
    }

    public int Count { get; private set; }
    public Span<FiberPoint> Points => new(_points, 0, Count);

    /// <summary>In the units of the <see cref="SegmentTable"/>, for each step.</summary>
    public Span<Vector3> Velocities => new(_velocities, 0, Count);

    /// <summary>The caller must then set all points and velocities.</summary>
    public void Resize(int count)
    {
        if (count > _points.Length)
            (_points, _velocities) = (new FiberPoint[count + count / 3], new Vector3[count + count / 3]);
        Count = count;
    }
}
