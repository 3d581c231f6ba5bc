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
    private const int OfColumns = 6 * Cells, LongestPieceInCells = 8;

    private static readonly float[] Scatter = CreateScatter();

    private readonly ulong[] _covered = new ulong[Cells * Cells];
    private readonly Box _box;
    private readonly Vec3 _cell;
    private Prober _probe = null!;

    private VolumeFraction(Box box) => (_box, _cell) = (box, box.Size / Cells);

    /// <summary>Only the kernel behind this depends on the lanes, so that all else can be compiled ahead of time.</summary>
    private delegate void Prober(in Segment segment, Cell low, Cell high);

    /// <summary>Of the fibers so far.</summary>
    public double Value
    {
        get
        {
            double covered = 0;
            foreach (ulong row in _covered)
                covered += BitOperations.PopCount(row);
            return covered / (Cells * Cells * Cells);
        }
    }

    /// <summary>From 0 to 1. Cell bodies do not count.</summary>
    public static double Of(FiberModel model, Box box) => Of(model.Fibers, box);

    public static double Of(IEnumerable<FiberPoint[]> fibers, Box box) =>
        WideLanes.IsAccelerated ? Of<WideLanes>(fibers, box) : Of<PortableLanes>(fibers, box);

    public static double Of<T>(IEnumerable<FiberPoint[]> fibers, Box box) where T : unmanaged, ILanes<T>
    {
        VolumeFraction probes = In<T>(box);
        foreach (FiberPoint[] fiber in fibers)
            probes.Add(fiber);
        return probes.Value;
    }

    /// <summary>An empty box, to which fibers are added as they pass.</summary>
    public static VolumeFraction In(Box box) => WideLanes.IsAccelerated ? In<WideLanes>(box) : In<PortableLanes>(box);

    public void Add(FiberPoint[] fiber)
    {
        if (fiber is [var sphere])
            Cover(sphere, sphere);
        for (int i = 1; i < fiber.Length; i++)
            Cover(fiber[i - 1], fiber[i]);
    }

    private static VolumeFraction In<T>(Box box) where T : unmanaged, ILanes<T>
    {
        var probes = new VolumeFraction(box);
        probes._probe = probes.Probe<T>;
        return probes;
    }

    /// <summary>
    /// Random shifts for the columns and then for the rows. A probe's place in its cell is the sum of two, modulo 1.
    /// </summary>
    private static float[] CreateScatter()
    {
        var random = new RandomStream(0, "volume fraction");
        float[] scatter = new float[OfColumns + 3 * Cells * Cells];
        for (int i = 0; i < scatter.Length; i++)
            scatter[i] = (float)random.NextUniform();
        return scatter;
    }

    /// <summary>A long, oblique segment is searched piece by piece, since its bounding box is mostly empty.</summary>
    private void Cover(FiberPoint a, FiberPoint b)
    {
        double reach = a.Radius > b.Radius ? a.Radius : b.Radius;
        if (!Clipping.TryToBox(a.Position, b.Position, _box.Grown(reach), out double from, out double to))
            return;
        (a, b) = (FiberPoint.Lerp(a, b, from), FiberPoint.Lerp(a, b, to));
        Vec3 start = a.Position - _box.Low, along = b.Position - a.Position;
        var segment = new Segment(start, along, (float)a.Radius, (float)(b.Radius - a.Radius));
        double cellsCrossed = Math.Abs(along.Y / _cell.Y) + Math.Abs(along.Z / _cell.Z);
        int pieces = 1 + (int)Math.Min(Math.Min(cellsCrossed / LongestPieceInCells, along.Length / reach), Cells);
        var half = new Vec3(Math.Abs(along.X), Math.Abs(along.Y), Math.Abs(along.Z)) / (2 * pieces) + Vec3.All(reach);
        for (int piece = 0; piece < pieces; piece++)
        {
            Vec3 middle = start + (piece + 0.5) / pieces * along;
            _probe(segment, CellAt(middle - half), CellAt(middle + half));
        }
    }

    private Cell CellAt(Vec3 offset)
    {
        static int Index(double cells) => cells >= Cells ? Cells - 1 : cells > 0 ? (int)cells : 0;
        return new Cell(Index(offset.X / _cell.X), Index(offset.Y / _cell.Y), Index(offset.Z / _cell.Z));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Probe<T>(in Segment segment, Cell low, Cell high) where T : unmanaged, ILanes<T>
    {
        Vec3 start = segment.Start, along = segment.Along;
        T alongX = (float)along.X, alongY = (float)along.Y, alongZ = (float)along.Z;
        T inverseSquare = 1 / ((float)along.LengthSquared + 1e-30f), radius = segment.Radius, widening = segment.Widening;
        T cellX = (float)_cell.X, cellY = (float)_cell.Y, cellZ = (float)_cell.Z, zero = 0f, one = 1f;
        for (int column = low.X; column <= high.X; column += T.Count)
        {
            T cornerX = T.MultiplyAdd(T.Indices, cellX, (float)(column * _cell.X - start.X));
            T shiftX = T.Load(Scatter, column), shiftY = T.Load(Scatter, 2 * Cells + column);
            T shiftZ = T.Load(Scatter, 4 * Cells + column);
            for (int layer = low.Z; layer <= high.Z; layer++)
            {
                T cornerZ = (float)(layer * _cell.Z - start.Z);
                for (int row = low.Y; row <= high.Y; row++)
                {
                    int index = layer * Cells + row, at = OfColumns + 3 * index;
                    T x = shiftX + Scatter[at], y = shiftY + Scatter[at + 1], z = shiftZ + Scatter[at + 2];
                    x = T.MultiplyAdd(x - T.Floor(x), cellX, cornerX);
                    y = T.MultiplyAdd(y - T.Floor(y), cellY, (float)(row * _cell.Y - start.Y));
                    z = T.MultiplyAdd(z - T.Floor(z), cellZ, cornerZ);
                    T t = T.Min(T.Max((x * alongX + y * alongY + z * alongZ) * inverseSquare, zero), one);
                    (x, y, z) = (x - t * alongX, y - t * alongY, z - t * alongZ);
                    T local = T.MultiplyAdd(t, widening, radius);
                    _covered[index] |= (ulong)T.Bits(x * x + y * y + z * z <= local * local) << column;
                }
            }
        }
    }

    /// <summary>Its start counts from the box's low corner.</summary>
    private readonly record struct Segment(Vec3 Start, Vec3 Along, float Radius, float Widening);

    private readonly record struct Cell(int X, int Y, int Z);
}
