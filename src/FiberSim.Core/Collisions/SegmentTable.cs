using System.Numerics;
using System.Runtime.CompilerServices;
using FiberSim.Core.Fibers;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Collisions;

/// <summary>
/// All chains of points, one after the other, in single precision: centred, and in units of a typical radius. A segment
/// has the index of its first point. A chain of one point takes two rows, and so becomes a segment of no length.
/// </summary>
/// <param name="bounds">About where the chains lie.</param>
/// <param name="unit">The length that becomes 1.</param>
internal sealed unsafe class SegmentTable(Box bounds, double unit)
{
    public static readonly MemoryUse Memory =
        new("the search for collisions", "use fewer fibers or longer segments, or spread the fibers out");

    private readonly AlignedBuffer<Vector4> _rows = new(Memory);
    private readonly AlignedBuffer<Neighbors> _neighbors = new(Memory);
    private Vec3 _origin = bounds.Center;
    private int[] _starts = [0];

    public double Unit => unit;

    /// <summary>More than the error that rounding leaves in a distance, in the table's units.</summary>
    public float Rounding { get; private set; } = RoundingIn(bounds, unit);

    /// <summary>
    /// Each point, with the radius of the capsule that starts there: 0 if none does, and negative if it is fixed.
    /// </summary>
    public Vector4* Rows => _rows.Start;

    public int RowCount => _starts[^1];

    /// <summary>The first of so many <see cref="Rows"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector4* RowsAt(int first, int count) => _rows.At(first, count);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Neighbors NeighborsOf(int segment) => *_neighbors.At(segment);

    public int StartOf(int chain) => _starts[chain];

    public int ChainOf(int row) => Array.BinarySearch(_starts, row) is var found && found >= 0 ? found : ~found - 1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector3 Scaled(Vec3 position)
    {
        Vec3 scaled = 1 / unit * (position - _origin);
        return new Vector3((float)scaled.X, (float)scaled.Y, (float)scaled.Z);
    }

    /// <summary>Readies the table for chains that lie elsewhere.</summary>
    public void MoveTo(Box elsewhere) => (_origin, Rounding) = (elsewhere.Center, RoundingIn(elsewhere, unit));

    /// <summary>Gives each chain its rows, which <see cref="Fill"/> then fills.</summary>
    public void Arrange(int chains, Func<int, int> countPoints)
    {
        if (_starts.Length != chains + 1)
            _starts = new int[chains + 1];
        for (int chain = 0; chain < chains; chain++)
            _starts[chain + 1] = checked(_starts[chain] + Math.Max(2, countPoints(chain)));
        _rows.Reserve(RowCount);
        _neighbors.Reserve(RowCount);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fill(int chain, ReadOnlySpan<FiberPoint> points, bool isFixed)
    {
        int segments = Math.Max(1, points.Length - 1);
        Checked.That(_starts[chain] + segments + 1 == _starts[chain + 1]);
        Vector4* rows = RowsAt(_starts[chain], segments + 1);
        double thickest = 0, scale = (isFixed ? -1 : 1) / unit;
        for (int i = 0; i < segments; i++)
        {
            double radius = double.MaxNative(points[i].Radius, points[Math.Min(i + 1, points.Length - 1)].Radius);
            thickest = double.MaxNative(thickest, radius);
            rows[i] = new Vector4(Scaled(points[i].Position), (float)(scale * radius));
        }
        rows[segments] = new Vector4(Scaled(points[^1].Position), 0);
        FindNeighbors(points, _starts[chain], segments, Math.PI * thickest);
    }

    private static float RoundingIn(Box bounds, double unit) => (float)(2e-7 * bounds.Size.Length / unit);

    /// <summary>
    /// Neighbours along a fiber always overlap. Two segments can only meet once the fiber between them is long enough
    /// for a U-turn, which takes π times its radius.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindNeighbors(ReadOnlySpan<FiberPoint> points, int start, int segments, double uTurn)
    {
        Neighbors* neighbors = _neighbors.At(start, segments);
        int first = 0;
        double between = 0;
        neighbors[0].First = start;
        for (int i = 1; i < segments; i++)
        {
            for (; first < i - 1 && between >= uTurn; first++)
            {
                neighbors[first].Last = start + i - 1;
                between -= (points[first + 2].Position - points[first + 1].Position).Length;
            }
            neighbors[i].First = start + first;
            between += (points[i + 1].Position - points[i].Position).Length;
        }
        for (; first < segments; first++)
            neighbors[first].Last = start + segments - 1;
    }
}

/// <summary>The segments next to one along its fiber, which it may overlap. Both ends are included.</summary>
internal record struct Neighbors(int First, int Last);

/// <summary>How far a capsule counts as near: <c>Factor</c> · radius + <c>Extra</c> from its axis, in a table's units.</summary>
internal readonly record struct Reach(float Factor, float Extra);
