using System.Numerics;
using System.Runtime.CompilerServices;
using FiberSim.Core.Fibers;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Tissue;

/// <summary>Turns a model's segments into capsules on a grid.</summary>
/// <param name="grid">The voxels.</param>
/// <param name="isFlipped">Whether the section is turned over, by 180° about the y axis through its centre.</param>
internal sealed class CapsuleCutter(VoxelGrid grid, bool isFlipped)
{
    /// <summary>In voxels. Longer segments are cut, which keeps their coordinates small and their bounds tight.</summary>
    private const double LongestPiece = 96;

    /// <summary>In voxels: how far bounds and neighbouring pieces reach beyond what rounding can move.</summary>
    private const double Slack = 0.01;

    /// <summary>The voxels that consecutive points of a fiber can reach.</summary>
    public VoxelRange BoundsOf(ReadOnlySpan<FiberPoint> points, double scale)
    {
        (Vec3 low, Vec3 high, double radius) = (points[0].Position, points[0].Position, 0);
        foreach (FiberPoint point in points)
            (low, high, radius) = (Vec3.Min(low, point.Position), Vec3.Max(high, point.Position), Math.Max(radius, point.Radius));
        return BoundsOf(Place(low), Place(high), radius * scale / grid.VoxelSize);
    }

    /// <summary>The part of the model that a range of voxels shows, with a margin of one voxel.</summary>
    public Box RegionOf(in VoxelRange range)
    {
        Box box = grid.BoundsOf(range.Grown(1));
        Vec3 middle = grid.Bounds.Center, a = middle + Flipped(box.Low - middle), b = middle + Flipped(box.High - middle);
        return new Box(Vec3.Min(a, b), Vec3.Max(a, b));
    }

    /// <summary>The voxels that show a part of the model.</summary>
    public VoxelRange BoundsOf(Box region) => BoundsOf(Place(region.Low), Place(region.High), 0);

    /// <summary>Adds the pieces of a segment that reach into a range.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Cut(FiberPoint from, FiberPoint to, double scale, int shells, in VoxelRange range, List<GridCapsule> capsules)
    {
        Vec3 start = Place(from.Position), step = Flipped(to.Position - from.Position) / grid.VoxelSize;
        double length = step.Length, radius = from.Radius * scale / grid.VoxelSize;
        double endRadius = to.Radius * scale / grid.VoxelSize;
        double reach = Math.Max(radius, endRadius);
        if (!BoundsOf(start, start + step, reach).Overlaps(range))
            return;
        if (length == 0)
        {
            capsules.Add(Sphere(from.Position, Math.Max(from.Radius, to.Radius) * scale, shells, GridCapsule.BarePoint));
            return;
        }

        Vec3 direction = step / length;
        double pieces = Math.Ceiling(length / Math.Max(LongestPiece, 2 * reach)), taper = (endRadius - radius) / length;
        (double enters, double leaves) = pieces == 1
            ? (0, 0)
            : Clipping.ToBox(start, start + step, Around(range).Grown(reach + 1)) ?? (1, 0);
        for (long piece = (long)(enters * pieces); piece < pieces && piece <= leaves * pieces; piece++)
        {
            double begin = Math.Max(0, length * piece / pieces - Slack);
            double end = Math.Min(length, length * (piece + 1) / pieces + Slack);
            GridCapsule capsule =
                Create(start + begin * direction, direction, end - begin, radius + begin * taper, taper, shells);
            capsule.StartFactor = piece == 0 ? GridCapsule.StartCap : GridCapsule.NoCap;
            capsule.EndFactor = piece + 1 == pieces ? GridCapsule.EndCap : GridCapsule.NoCap;
            if (capsule.Bounds.Overlaps(range))
                capsules.Add(capsule);
        }
    }

    public GridCapsule Sphere(Vec3 center, double radius, int shells, float rankFactor) =>
        Create(Place(center), default, 0, radius / grid.VoxelSize, 0, shells) with
        {
            StartFactor = rankFactor,
            EndFactor = rankFactor,
        };

    private static Vector3 ToSingle(Vec3 vector) => new((float)vector.X, (float)vector.Y, (float)vector.Z);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private GridCapsule Create(Vec3 start, Vec3 direction, double length, double radius, double taper, int shells)
    {
        var anchor = new Vec3(Math.Floor(start.X), Math.Floor(start.Y), Math.Floor(start.Z));
        return new GridCapsule
        {
            Bounds = BoundsOf(start, start + length * direction, Math.Max(radius, radius + length * taper)),
            Column = (int)anchor.X,
            Row = (int)grid.RowAt(anchor.Y),
            Slice = (int)anchor.Z,
            Start = ToSingle(start - anchor),
            Direction = ToSingle(direction),
            Length = (float)length,
            Radius = (float)radius,
            Taper = (float)taper,
            Shells = shells,
            AxonSquare = float.NaN,
        };
    }

    private Box Around(in VoxelRange range) => new(
        new Vec3(range.Columns.First, grid.RowAt(range.Rows.End), range.Slices.First),
        new Vec3(range.Columns.End, grid.RowAt(range.Rows.First), range.Slices.End));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private VoxelRange BoundsOf(Vec3 a, Vec3 b, double radius)
    {
        (Vec3 low, Vec3 high) = (Vec3.Min(a, b) - Vec3.All(radius + Slack), Vec3.Max(a, b) + Vec3.All(radius + Slack));
        return new VoxelRange(
            IndexRange.Between(low.X, high.X),
            IndexRange.Between(grid.RowAt(high.Y), grid.RowAt(low.Y)),
            IndexRange.Between(low.Z, high.Z));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vec3 Flipped(Vec3 vector) => isFlipped ? new Vec3(-vector.X, vector.Y, -vector.Z) : vector;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vec3 Place(Vec3 point) =>
        Flipped(grid.ToVoxels(point)) + (isFlipped ? new Vec3(grid.Columns - 1, 0, grid.Slices - 1) : default);
}
