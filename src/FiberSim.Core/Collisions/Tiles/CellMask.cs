using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using FiberSim.Core.Fibers;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Collisions.Tiles;

/// <summary>A coarse set of places. A column of its cells, through all z, is the bits of one number.</summary>
internal sealed class CellMask
{
    private const int Slices = 64, MostAcross = 512;

    private ulong[] _columns = [];
    private Vector256<double> _low, _scale, _last;
    private int _width;

    /// <summary>Empties it. The outermost cells reach on without end.</summary>
    public void Reset(Box bounds, double cell)
    {
        int CountOf(double size, int most) => (int)Math.Clamp(Math.Ceiling(size / cell), 1, most);

        Vec3 size = bounds.Size;
        (_width, int height, int depth) = (CountOf(size.X, MostAcross), CountOf(size.Y, MostAcross), CountOf(size.Z, Slices));
        _low = Vector256.Create(bounds.Low.X, bounds.Low.Y, bounds.Low.Z, 0);
        _scale = Vector256.Create(_width / size.X, height / size.Y, depth / size.Z, 0);
        _last = Vector256.Create(_width - 1.0, height - 1, depth - 1, 0);
        if (_columns.Length < _width * height)
            _columns = new ulong[_width * height];
        Array.Clear(_columns);
    }

    /// <summary>Adds the box around two points.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(in FiberPoint a, in FiberPoint b, double reach)
    {
        ulong slices = CellsOf(a, b, reach, out Vector128<int> first, out Vector128<int> last);
        for (int row = first[1]; row <= last[1]; row++)
        {
            for (int column = row * _width + first[0], end = row * _width + last[0]; column <= end; column++)
                _columns[column] |= slices;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Touches(in FiberPoint a, in FiberPoint b, double reach)
    {
        ulong slices = CellsOf(a, b, reach, out Vector128<int> first, out Vector128<int> last), met = 0;
        for (int row = first[1]; row <= last[1]; row++)
        {
            for (int column = row * _width + first[0], end = row * _width + last[0]; column <= end; column++)
                met |= _columns[column];
        }
        return (met & slices) != 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Contains(in FiberPoint point)
    {
        Vector128<int> cell = CellOf(Unsafe.BitCast<FiberPoint, Vector256<double>>(point));
        return (_columns[cell[1] * _width + cell[0]] >> cell[2] & 1) != 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ulong CellsOf(in FiberPoint a, in FiberPoint b, double reach, out Vector128<int> first, out Vector128<int> last)
    {
        Vector256<double> one = Unsafe.BitCast<FiberPoint, Vector256<double>>(a), margin = Vector256.Create(reach);
        Vector256<double> other = Unsafe.BitCast<FiberPoint, Vector256<double>>(b);
        first = CellOf(Vector256.MinNative(one, other) - margin);
        last = CellOf(Vector256.MaxNative(one, other) + margin);
        return ulong.MaxValue >> (Slices - 1 - (last[2] - first[2])) << first[2];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector128<int> CellOf(Vector256<double> place)
    {
        Vector256<double> cell = Vector256.MinNative(Vector256.MaxNative((place - _low) * _scale, default), _last);
        return Vector128.ConvertToInt32Native(Vector256.Narrow(cell, cell).GetLower());
    }
}
