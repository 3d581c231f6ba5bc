using System.Numerics;
using System.Runtime.CompilerServices;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Maxwell;

/// <summary>exp(i(kx x + ky y)) of the incident wave, for the cells of a plane.</summary>
internal sealed class LateralPhase
{
    private readonly float[] _cos, _sin;
    private readonly Complex[] _ofRows;

    public LateralPhase(YeeGrid grid)
    {
        (_cos, _sin, _ofRows) = (new float[grid.Width], new float[grid.Width], new Complex[grid.Rows]);
        for (int column = 0; column < grid.Columns; column++)
            (_cos[column], _sin[column]) = ((float)Math.Cos(grid.Wave.X * column), (float)Math.Sin(grid.Wave.X * column));
        for (int row = 0; row < grid.Rows; row++)
            _ofRows[row] = YeeGrid.Phasor(grid.Wave.Y * row);
    }

    /// <summary>A phase times an amplitude and the factor of a row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Complex Times(Complex phase, double amplitude, int row) => phase * _ofRows[row] * new Complex(amplitude, 0);

    /// <summary>The real part of an amplitude times the factors of some columns.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T RealPart<T>(T real, T imaginary, int column) where T : unmanaged, ILanes<T> =>
        real * T.Load(_cos, column) - imaginary * T.Load(_sin, column);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T ImaginaryPart<T>(T real, T imaginary, int column) where T : unmanaged, ILanes<T> =>
        T.MultiplyAdd(real, T.Load(_sin, column), imaginary * T.Load(_cos, column));
}
