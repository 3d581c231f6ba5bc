using System.Runtime.CompilerServices;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Maxwell;

/// <summary>Which fields a call of the kernel advances. The compiler makes one loop for each.</summary>
internal interface IHalves
{
    static abstract bool HasH { get; }
    static abstract bool HasE { get; }

    internal struct H : IHalves
    {
        public static bool HasH => true;
        public static bool HasE => false;
    }

    internal struct E : IHalves
    {
        public static bool HasH => false;
        public static bool HasE => true;
    }

    internal struct Both : IHalves
    {
        public static bool HasH => true;
        public static bool HasE => true;
    }
}

/// <summary>The leapfrog's step for some columns of a row: H −= Δt curl E, and then E += Δt/ε (curl H − σE).</summary>
internal sealed unsafe class YeeKernel<T>(YeeGrid grid, int columns) where T : unmanaged, ILanes<T>
{
    private readonly nint _pitch = grid.Pitch, _lastColumn = columns - 1;
    private readonly float _lastLane = (columns - 1) % T.Count, _timeStep = (float)grid.TimeStep;
    private readonly float _lowest = (float)(grid.TimeStep * grid.Code.Lowest);
    private readonly float _spacing = (float)(grid.TimeStep * grid.Code.Spacing);
    private readonly float _lossSpacing = (float)grid.Code.LossSpacing;
    private readonly bool _isLossy = grid.Code.IsLossy;

    /// <summary>The Hy and Hz that the last column is about to get, to the bit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (float Y, float Z) NextHOfLastColumn(float* row, float* next, float* above, (float Y, float Z) followingE)
    {
        float* last = row + _lastColumn;
        float curlY = (followingE.Z - last[2 * _pitch]) - (above[_lastColumn] - *last);
        float curlZ = (next[_lastColumn] - *last) - (followingE.Y - last[_pitch]);
        return (float.MultiplyAddEstimate(_timeStep, curlY, last[4 * _pitch]),
            float.MultiplyAddEstimate(_timeStep, curlZ, last[5 * _pitch]));
    }

    /// <param name="row">The Ex of the first column.</param>
    /// <param name="next">The same for its neighbour in +y, which H needs.</param>
    /// <param name="above">In +z, which H needs.</param>
    /// <param name="previous">In −y, which E needs.</param>
    /// <param name="below">In −z, which E needs.</param>
    /// <param name="materials">The columns' words.</param>
    /// <param name="followingE">The E beyond the last column.</param>
    /// <param name="precedingH">The new H before the first column.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Advance<THalves>(float* row, float* next, float* above, float* previous, float* below, float* materials,
        (float Y, float Z) followingE, (float Y, float Z) precedingH) where THalves : struct, IHalves
    {
        Checked.That(_lastColumn >= 0 && (_lastColumn / T.Count + 1) * T.Count <= _pitch);
        nint one = _pitch, two = 2 * one;
        float* h = row + 3 * one, last = row + (nuint)_lastColumn / (nuint)T.Count * (nuint)T.Count;
        previous += 3 * one;
        below += 3 * one;
        T timeStep = _timeStep, lowest = _lowest, spacing = _spacing, hyCarried = precedingH.Y, hzCarried = precedingH.Z;
        T isFirst = T.Equal(T.Indices, 0f), leftLanes = T.TruncateToInteger(T.Select(isFirst, (float)T.Count, T.Indices) - 1f);
        for (; row <= last;
            row += T.Count, h += T.Count, next += T.Count, above += T.Count, previous += T.Count, below += T.Count)
        {
            T ex = T.Load(row), ey = T.Load(row + one), ez = T.Load(row + two);
            T hx = T.Load(h), hy = T.Load(h + one), hz = T.Load(h + two);
            if (THalves.HasH)
            {
                T eyRight = T.Load(row + one + 1), ezRight = T.Load(row + two + 1);
                if (row == last)
                {
                    T isLast = T.Equal(T.Indices, _lastLane);
                    eyRight = T.Select(isLast, followingE.Y, eyRight);
                    ezRight = T.Select(isLast, followingE.Z, ezRight);
                }
                hx = T.MultiplyAdd(timeStep, (T.Load(above + one) - ey) - (T.Load(next + two) - ez), hx);
                hy = T.MultiplyAdd(timeStep, (ezRight - ez) - (T.Load(above) - ex), hy);
                hz = T.MultiplyAdd(timeStep, (T.Load(next) - ex) - (eyRight - ey), hz);
                hx.Store(h);
                hy.Store(h + one);
                hz.Store(h + two);
            }
            if (!THalves.HasE)
                continue;

            // The left neighbours come from the registers, since a load across two fresh stores would stall.
            T hyShifted = T.Lookup(hy, leftLanes), hzShifted = T.Lookup(hz, leftLanes), words = T.Load(materials);
            T curlX = (hz - T.Load(previous + two)) - (hy - T.Load(below + one));
            T curlY = (hx - T.Load(below)) - (hz - T.Select(isFirst, hzCarried, hzShifted));
            T curlZ = (hy - T.Select(isFirst, hyCarried, hyShifted)) - (hx - T.Load(previous));
            hyCarried = hyShifted;
            hzCarried = hzShifted;
            materials += T.Count;
            T gainX = T.MultiplyAdd(MaterialCode.Level(words, Site.Ex), spacing, lowest);
            T gainY = T.MultiplyAdd(MaterialCode.Level(words, Site.Ey), spacing, lowest);
            T gainZ = T.MultiplyAdd(MaterialCode.Level(words, Site.Ez), spacing, lowest);
            if (_isLossy)
            {
                T conductivity = MaterialCode.Level(words, Site.Loss) * _lossSpacing;
                curlX = WithLoss(curlX, ex, gainX, conductivity);
                curlY = WithLoss(curlY, ey, gainY, conductivity);
                curlZ = WithLoss(curlZ, ez, gainZ, conductivity);
            }
            T.MultiplyAdd(gainX, curlX, ex).Store(row);
            T.MultiplyAdd(gainY, curlY, ey).Store(row + one);
            T.MultiplyAdd(gainZ, curlZ, ez).Store(row + two);
        }
    }

    /// <summary>curl H − σE, with E at the middle of the step, which keeps any conductivity stable.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T WithLoss(T curl, T field, T gain, T conductivity) =>
        (curl - conductivity * field) / T.MultiplyAdd(gain, conductivity * 0.5f, 1f);
}
