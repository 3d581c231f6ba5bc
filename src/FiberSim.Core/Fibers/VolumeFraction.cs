using System.Numerics;
using System.Runtime.CompilerServices;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Fibers;

/// <summary>
/// The share of a box that lies inside fibers, with overlaps counted once. The box is divided into 64³ cells, and each
/// is probed at one scattered point. That has no bias, even on a lattice of fibers, and a standard error below 0.001.
/// </summary>
internal sealed class VolumeFraction
{
    // A row of cells is the bits of one ulong.
    private const int Cells = 64;
    private const int ScatterLength = 2048, LongestPieceInCells = 8;

    private static readonly float[] Scatter = CreateScatter();

    private readonly ulong[] _covered = new ulong[Cells * Cells];
    private readonly Box _box;
    private readonly Vec3 _cell;

    private VolumeFraction(Box box) => (_box, _cell) = (box, box.Size / Cells);

    /// <summary>From 0 to 1. Cell bodies do not count.</summary>
    public static double Of(FiberModel model, Box box) => Of(model.Fibers, box);

    public static double Of(IEnumerable<FiberPoint[]> fibers, Box box) =>
        WideLanes.IsAccelerated ? Of<WideLanes>(fibers, box) : Of<PortableLanes>(fibers, box);

    public static double Of<T>(IEnumerable<FiberPoint[]> fibers, Box box) where T : unmanaged, ILanes<T>
    {
        var probes = new VolumeFraction(box);
        foreach (FiberPoint[] fiber in fibers)
        {
            for (int i = Math.Min(1, fiber.Length - 1); i >= 0 && i < fiber.Length; i++)
            {
                if (probes.Locate(fiber[Math.Max(0, i - 1)], fiber[i]) is { } segment)
                    probes.Cover<T>(segment);
            }
        }
        return (double)probes._covered.Sum(BitOperations.PopCount) / (Cells * Cells * Cells);
    }

    /// <summary>Three runs of offsets within a cell. Each row of cells reads them from a start of its own.</summary>
    private static float[] CreateScatter()
    {
        var random = new RandomStream(0, "volume fraction");
        float[] scatter = new float[3 * ScatterLength + 2 * Cells];
        for (int i = 0; i < scatter.Length; i++)
            scatter[i] = (float)random.NextUniform();
        return scatter;
    }

    /// <summary>The part of a segment that can reach the box, or null.</summary>
    private Segment? Locate(FiberPoint a, FiberPoint b)
    {
        double reach = Math.Max(a.Radius, b.Radius);
        return Clipping.ToBox(a.Position, b.Position, _box.Grown(reach)) is (double from, double to)
            ? new Segment(FiberPoint.Lerp(a, b, from), FiberPoint.Lerp(a, b, to), reach)
            : null;
    }

    /// <summary>A long, oblique segment is searched piece by piece, since its bounding box is mostly empty.</summary>
    private void Cover<T>(Segment segment) where T : unmanaged, ILanes<T>
    {
        Vec3 a = segment.A.Position - _box.Low, b = segment.B.Position - _box.Low, along = b - a;
        double cellsCrossed = Math.Max(Math.Abs(along.Y / _cell.Y), Math.Abs(along.Z / _cell.Z));
        int pieces = 1 + (int)Math.Min(Math.Min(cellsCrossed / LongestPieceInCells, along.Length / segment.Reach), Cells);
        for (int piece = 0; piece < pieces; piece++)
        {
            Vec3 from = Vec3.Lerp(a, b, (double)piece / pieces), to = Vec3.Lerp(a, b, (piece + 1.0) / pieces);
            Box near = new Box(Vec3.Min(from, to), Vec3.Max(from, to)).Grown(segment.Reach);
            Probe<T>(a, along, segment, CellAt(near.Low), CellAt(near.High));
        }
    }

    private (int X, int Y, int Z) CellAt(Vec3 offset) => (
        (int)Math.Clamp(offset.X / _cell.X, 0, Cells - 1),
        (int)Math.Clamp(offset.Y / _cell.Y, 0, Cells - 1),
        (int)Math.Clamp(offset.Z / _cell.Z, 0, Cells - 1));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Probe<T>(Vec3 start, Vec3 along, in Segment segment, (int X, int Y, int Z) low, (int X, int Y, int Z) high)
        where T : unmanaged, ILanes<T>
    {
        T alongX = (float)along.X, alongY = (float)along.Y, alongZ = (float)along.Z;
        T inverseSquare = 1 / MathF.Max((float)along.LengthSquared, 1e-30f);
        T radius = (float)segment.A.Radius, widening = (float)(segment.B.Radius - segment.A.Radius);
        T cellX = (float)_cell.X, cellY = (float)_cell.Y, cellZ = (float)_cell.Z, zero = 0f, one = 1f;
        ref float scatter = ref Scatter[0];
        for (int column = low.X; column <= high.X; column += T.Count)
        {
            T cornerX = T.MultiplyAdd(T.Indices, cellX, (float)(column * _cell.X - start.X));
            for (int layer = low.Z; layer <= high.Z; layer++)
            {
                T cornerZ = (float)(layer * _cell.Z - start.Z);
                for (int row = low.Y; row <= high.Y; row++)
                {
                    uint index = (uint)(layer * Cells + row);
                    nuint at = (index * index * 0x9E3779B1 >> 16) % ScatterLength + (uint)column;
                    T x = T.MultiplyAdd(T.Load(in scatter, at), cellX, cornerX);
                    T y = T.MultiplyAdd(T.Load(in scatter, at + ScatterLength), cellY, (float)(row * _cell.Y - start.Y));
                    T z = T.MultiplyAdd(T.Load(in scatter, at + 2 * ScatterLength), cellZ, cornerZ);
                    T t = T.Min(T.Max((x * alongX + y * alongY + z * alongZ) * inverseSquare, zero), one);
                    (x, y, z) = (x - t * alongX, y - t * alongY, z - t * alongZ);
                    T local = T.MultiplyAdd(t, widening, radius);
                    _covered[index] |= (ulong)T.Bits(x * x + y * y + z * z <= local * local) << column;
                }
            }
        }
    }

    private readonly record struct Segment(FiberPoint A, FiberPoint B, double Reach);
}
