using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using FiberSim.Core.Fibers;
using FiberSim.Core.Numerics;

namespace FiberSim.Viz.Models;

/// <summary>
/// Which segment each pixel of some rows sees first. A segment is the hull of the spheres at its ends, and each ray is
/// intersected with it exactly. Where a box cuts it open, the pixel lies on the cut, and the nearest centre line wins.
/// </summary>
internal sealed class TubeBand(Viewpoint view, Box? box)
{
    public const int Rows = 32, Nothing = -1;

    // The widest register may reach this far beyond a row's end.
    private const int Padding = 16, PieceLength = 32;

    private readonly int _stride = view.Width + Padding;
    private readonly float[] _near = NewPlane<float>(view), _far = NewPlane<float>(view), _depth = NewPlane<float>(view);
    private readonly int[] _segment = NewPlane<int>(view);
    private int _firstRow;

    public void Clear(int firstRow)
    {
        _firstRow = firstRow;
        Array.Fill(_segment, Nothing);
        Array.Fill(_depth, float.PositiveInfinity);
        Array.Fill(_near, float.MinValue);
        Array.Fill(_far, float.MaxValue);
        for (int at = 0; box is { } cut && at < _near.Length; at++)
        {
            (double near, double far) = view.Pierce(at % _stride + 0.5, firstRow + at / _stride + 0.5, cut) ?? (1, 0);
            (_near[at], _far[at]) = ((float)near, (float)far);
        }
    }

    /// <summary>The segment at a pixel and its depth. On a cut, also the distance from its centre line, in radii.</summary>
    public (int Segment, float Depth, float? CutRadius) At(int column, int row)
    {
        int at = (row - _firstRow) * _stride + column;
        float inFront = _near[at] - _depth[at];
        return inFront > 0 ? (_segment[at], _near[at], MathF.Sqrt(Math.Max(0, 1 - inFront))) : (_segment[at], _depth[at], null);
    }

    /// <summary>
    /// Draws a segment that is given in pixels. A long one goes in pieces, whose boxes are small and whose floats are
    /// precise.
    /// </summary>
    public void Draw<T>(FiberPoint a, FiberPoint b, int segment) where T : unmanaged, ILanes<T>
    {
        double reach = Math.Max(a.Radius, b.Radius);
        Box rows = new Box(new Vec3(0, _firstRow, 0), new Vec3(view.Width, _firstRow + Rows, view.Depth)).Grown(reach);
        if (Clipping.ToBox(a.Position, b.Position, rows) is not (double from, double to))
            return;
        int pieces = 1
            + (int)Math.Min((to - from) * (b.Position - a.Position).Length / Math.Max(PieceLength, 4 * reach), view.Width);
        FiberPoint End(int piece) => FiberPoint.Lerp(a, b, double.Lerp(from, to, (double)piece / pieces));
        for (int piece = 0; piece < pieces; piece++)
            DrawPiece<T>(End(piece), End(piece + 1), segment);
    }

    private static TValue[] NewPlane<TValue>(Viewpoint view) => new TValue[Rows * (view.Width + Padding)];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void DrawPiece<T>(FiberPoint a, FiberPoint b, int segment) where T : unmanaged, ILanes<T>
    {
        Box bounds = a.Bounds.Union(b.Bounds);
        int left = (int)Math.Max(bounds.Low.X, 0), right = (int)Math.Min(bounds.High.X, view.Width - 1);
        int top = (int)Math.Max(bounds.Low.Y, _firstRow), bottom = (int)Math.Min(bounds.High.Y, _firstRow + Rows - 1);
        var hull = new Hull<T>(a, b);
        T startDepth = (float)a.Position.Z, identity = T.Integer(segment), one = 1f;
        Span<float> segments = MemoryMarshal.Cast<int, float>(_segment.AsSpan());
        for (int row = top; row <= bottom; row++)
        {
            T y = (float)(row + 0.5 - a.Position.Y);
            for (int column = left; column <= right; column += T.Count)
            {
                int at = (row - _firstRow) * _stride + column;
                T x = T.Indices + (float)(column + 0.5 - a.Position.X);
                T near = T.Load(_near, at), far = T.Load(_far, at), best = T.Load(_depth, at);
                hull.Pierce(x, y, out T entry, out T exit);
                (entry, exit) = (entry + startDepth, exit + startDepth);
                // A cut stands up to one pixel proud of its plane, the more the nearer it is to the centre line.
                T depth = T.Select(entry < near, near - T.Max(one - hull.RadiusSquaredAt(x, y, near - startDepth), 1e-3f), entry);
                T isSeen = (T.Max(entry, near) <= T.Min(exit, far)) & (depth < best);
                T.Select(isSeen, depth, best).Store(_depth, at);
                T.Select(isSeen, identity, T.Load(segments, at)).Store(segments, at);
            }
        }
    }

    /// <summary>The spheres of radius r + t w around t D, for 0 ≤ t ≤ 1, as rays along z meet them.</summary>
    private readonly struct Hull<T> where T : unmanaged, ILanes<T>
    {
        private readonly T _x, _y, _z, _radius, _widening, _k, _inverseK, _a, _inverseA;

        public Hull(FiberPoint start, FiberPoint end)
        {
            Vec3 along = end.Position - start.Position;
            double widening = end.Radius - start.Radius, k = Math.Max(along.LengthSquared - widening * widening, 1e-12);
            double a = k - along.Z * along.Z;
            (_x, _y, _z, _radius, _widening) =
                ((float)along.X, (float)along.Y, (float)along.Z, (float)start.Radius, (float)widening);
            // Seen end on, the mantle hides behind the spheres, and its equation is all rounding.
            (_k, _inverseK, _a, _inverseA) =
                ((float)k, (float)(1 / k), (float)a, Math.Abs(a) > 1e-6 * k ? (float)(1 / a) : float.NaN);
        }

        /// <summary>
        /// The sphere that reaches nearest to P has t = m / k, with m = P·D + r w and k = D² − w². So the mantle is
        /// k (P² − r²) = m², a quadratic in z. A miss gives a root of NaN, which fails every comparison.
        /// </summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Pierce(T x, T y, out T entry, out T exit)
        {
            T outside = x * x + y * y - _radius * _radius, m = x * _x + y * _y + _radius * _widening;
            T endRadius = _radius + _widening, endX = x - _x, endY = y - _y;
            T inStart = T.Sqrt(-outside), inEnd = T.Sqrt(endRadius * endRadius - endX * endX - endY * endY);
            T root = T.Sqrt(_k * (m * m - _a * outside));
            T first = (m * _z - root) * _inverseA, second = (m * _z + root) * _inverseA;
            (entry, exit) = (float.PositiveInfinity, float.NegativeInfinity);
            Include(inStart >= 0f, -inStart, inStart, ref entry, ref exit);
            Include(inEnd >= 0f, _z - inEnd, _z + inEnd, ref entry, ref exit);
            Include(IsBetweenEnds(m + first * _z), first, first, ref entry, ref exit);
            Include(IsBetweenEnds(m + second * _z), second, second, ref entry, ref exit);
        }

        /// <summary>The squared distance from the centre line, in radii.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public T RadiusSquaredAt(T x, T y, T z)
        {
            T t = T.Min(T.Max((x * _x + y * _y + z * _z + _radius * _widening) * _inverseK, 0f), 1f);
            T radius = _radius + t * _widening;
            (x, y, z) = (x - t * _x, y - t * _y, z - t * _z);
            return (x * x + y * y + z * z) / (radius * radius);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static void Include(T isHit, T from, T to, ref T entry, ref T exit) =>
            (entry, exit) = (T.Select(isHit, T.Min(entry, from), entry), T.Select(isHit, T.Max(exit, to), exit));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private T IsBetweenEnds(T m) => (m >= 0f) & (m <= _k);
    }
}
