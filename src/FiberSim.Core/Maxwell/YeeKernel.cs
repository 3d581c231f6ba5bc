using System.Runtime.CompilerServices;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Maxwell;

/// <summary>The leapfrog's two updates of one row. Each pointer is the start of a row's Ex.</summary>
internal sealed unsafe class YeeKernel<T>(YeeGrid grid) where T : unmanaged, ILanes<T>
{
    private readonly nint _pitch = grid.Pitch, _lastRegister = (grid.Columns - 1) / T.Count * T.Count;
    private readonly float _lastLane = (grid.Columns - 1) % T.Count, _timeStep = (float)grid.TimeStep;
    private readonly float _lowest = (float)(grid.TimeStep * grid.Code.Lowest), _spacing = (float)(grid.TimeStep * grid.Code.Spacing);
    private readonly float _lossSpacing = (float)grid.Code.LossSpacing;
    private readonly bool _isLossy = grid.Code.IsLossy;

    /// <summary>H −= Δt curl E, with the Ey and Ez that follow the row's last column.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AdvanceH(float* row, float* next, float* above, float wrappedEy, float wrappedEz)
    {
        nint one = _pitch, two = 2 * one;
        T timeStep = _timeStep;
        for (float* last = row + _lastRegister, h = row + 3 * one; row <= last; row += T.Count, h += T.Count, next += T.Count, above += T.Count)
        {
            T ex = T.Load(row), ey = T.Load(row + one), ez = T.Load(row + two), eyRight = T.Load(row + one + 1), ezRight = T.Load(row + two + 1);
            if (row == last)
            {
                T isLast = T.Equal(T.Indices, _lastLane);
                (eyRight, ezRight) = (T.Select(isLast, wrappedEy, eyRight), T.Select(isLast, wrappedEz, ezRight));
            }
            T.MultiplyAdd(timeStep, (T.Load(above + one) - ey) - (T.Load(next + two) - ez), T.Load(h)).Store(h);
            T.MultiplyAdd(timeStep, (ezRight - ez) - (T.Load(above) - ex), T.Load(h + one)).Store(h + one);
            T.MultiplyAdd(timeStep, (T.Load(next) - ex) - (eyRight - ey), T.Load(h + two)).Store(h + two);
        }
    }

    /// <summary>E += Δt/ε (curl H − σE), with the Hy and Hz that precede the row's first column.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AdvanceE(float* row, float* previous, float* below, float* materials, float wrappedHy, float wrappedHz)
    {
        nint one = _pitch, two = 2 * one;
        float* h = row + 3 * one, last = row + _lastRegister;
        previous += 3 * one;
        below += 3 * one;
        T lowest = _lowest, spacing = _spacing, lossSpacing = _lossSpacing, isFirst = T.Equal(T.Indices, 0f);
        T hyLeft = T.Select(isFirst, wrappedHy, T.Load(h + one - 1)), hzLeft = T.Select(isFirst, wrappedHz, T.Load(h + two - 1));
        bool isLossy = _isLossy;
        while (true)
        {
            T hx = T.Load(h), hy = T.Load(h + one), hz = T.Load(h + two), words = T.Load(materials);
            T curlX = (hz - T.Load(previous + two)) - (hy - T.Load(below + one));
            T curlY = (hx - T.Load(below)) - (hz - hzLeft), curlZ = (hy - hyLeft) - (hx - T.Load(previous));
            T gainX = T.MultiplyAdd(MaterialCode.Level(words, Site.Ex), spacing, lowest);
            T gainY = T.MultiplyAdd(MaterialCode.Level(words, Site.Ey), spacing, lowest);
            T gainZ = T.MultiplyAdd(MaterialCode.Level(words, Site.Ez), spacing, lowest);
            if (isLossy)
            {
                T conductivity = MaterialCode.Level(words, Site.Loss) * lossSpacing;
                AddLossy(row, gainX, curlX, conductivity);
                AddLossy(row + one, gainY, curlY, conductivity);
                AddLossy(row + two, gainZ, curlZ, conductivity);
            }
            else
            {
                T.MultiplyAdd(gainX, curlX, T.Load(row)).Store(row);
                T.MultiplyAdd(gainY, curlY, T.Load(row + one)).Store(row + one);
                T.MultiplyAdd(gainZ, curlZ, T.Load(row + two)).Store(row + two);
            }
            if (row == last)
                return;
            row += T.Count;
            h += T.Count;
            previous += T.Count;
            below += T.Count;
            materials += T.Count;
            hyLeft = T.Load(h + one - 1);
            hzLeft = T.Load(h + two - 1);
        }
    }

    /// <summary>The current σE is taken at the middle of the step, which keeps any conductivity stable.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddLossy(float* field, T gain, T curl, T conductivity)
    {
        T value = T.Load(field);
        T.MultiplyAdd(gain / T.MultiplyAdd(gain, conductivity * 0.5f, 1f), curl - conductivity * value, value).Store(field);
    }
}
