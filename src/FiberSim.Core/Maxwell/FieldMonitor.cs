using System.Numerics;
using System.Runtime.CompilerServices;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Maxwell;

/// <summary>The complex amplitudes of the six components in one plane, by a running Fourier sum over a window of steps.</summary>
internal sealed class FieldMonitor(YeeGrid grid, int plane)
{
    public const int FloatsPerCell = 4 * YeeGrid.Components;

    public int Plane => plane;

    /// <summary>Of the open window, as [row, component, real or imaginary, column].</summary>
    public float[] Sums { get; } = new float[2 * YeeGrid.Components * grid.Rows * grid.Width];

    /// <summary>
    /// Of the last window that was closed, in the same order. The leapfrog's H is half a step older than its E.
    /// </summary>
    public float[] Amplitudes { get; } = new float[2 * YeeGrid.Components * grid.Rows * grid.Width];

    public Complex this[int component, int row, int column] =>
        new(Amplitudes[OffsetOf(component, row) + column], Amplitudes[OffsetOf(component, row) + grid.Width + column]);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public unsafe void Record<T>(int row, float* fields, Complex weight) where T : unmanaged, ILanes<T>
    {
        (T real, T imaginary, int width) = ((float)weight.Real, (float)weight.Imaginary, grid.Width);
        Checked.That(width % T.Count == 0);
        Checked.Within(OffsetOf(0, row), 2 * YeeGrid.Components * width, Sums.Length);
        fixed (float* first = &Sums[OffsetOf(0, row)])
        {
            for (float* sums = first; sums < first + 2 * YeeGrid.Components * width; sums += 2 * width, fields += grid.Pitch)
            {
                for (int i = 0; i < width; i += T.Count)
                {
                    T field = T.Load(fields + i);
                    T.MultiplyAdd(field, real, T.Load(sums + i)).Store(sums + i);
                    T.MultiplyAdd(field, imaginary, T.Load(sums + width + i)).Store(sums + width + i);
                }
            }
        }
    }

    /// <summary>Turns the sums into amplitudes, and starts anew.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void CloseWindow(double ofSum, Complex ofConjugate)
    {
        (int width, int columns) = (grid.Width, grid.Columns);
        for (int line = 0; line < Sums.Length; line += 2 * width)
        {
            for (int i = line; i < line + columns; i++)
            {
                (double real, double imaginary) = (Sums[i], Sums[i + width]);
                Amplitudes[i] = (float)((ofSum + ofConjugate.Real) * real + ofConjugate.Imaginary * imaginary);
                Amplitudes[i + width] = (float)((ofSum - ofConjugate.Real) * imaginary + ofConjugate.Imaginary * real);
            }
        }
        Array.Clear(Sums);
    }

    private int OffsetOf(int component, int row) => 2 * (row * YeeGrid.Components + component) * grid.Width;
}
