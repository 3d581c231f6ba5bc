using System.Numerics;
using System.Runtime.CompilerServices;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Maxwell;

/// <summary>The source: a sheet of current that sends a plane wave of amplitude 1 both ways, and lets all light pass.</summary>
internal sealed class CurrentSheet
{
    private readonly YeeGrid _grid;
    private readonly LateralPhase _lateral;

    /// <summary>What a step adds to Ex and Ey in the first cell.</summary>
    private readonly Complex[] _kicks;

    public CurrentSheet(YeeGrid grid)
    {
        (_grid, _lateral) = (grid, new LateralPhase(grid));
        (Complex x, Complex y) = IncidentWave.TangentialField(grid.Settings);

        // A sheet radiates a tangential E of J / 2Y, with the grid's admittance Y for the parts across (s) and in (p) the
        // plane of incidence.
        Vec3 wave = double.IsNaN(grid.DiscreteWave.Z) ? Vec3.UnitZ : grid.DiscreteWave;
        double permittivity = grid.Index * grid.Index, frequency = wave.Length / grid.Index;
        double halfCell = Math.Sqrt(1 - wave.Z * wave.Z / 4);
        (double across, double inPlane) = (wave.Z / frequency, permittivity * frequency / wave.Z);
        (double sin, double cos) = Math.SinCos(Math.Atan2(wave.Y, wave.X));
        (Complex p, Complex s) = (inPlane * (cos * x + sin * y), across * (cos * y - sin * x));
        double scale = 2 * halfCell * grid.TimeStep / permittivity;
        _kicks = [scale * (cos * p - sin * s) * YeeGrid.Phasor(grid.Wave.X / 2),
            scale * (sin * p + cos * s) * YeeGrid.Phasor(grid.Wave.Y / 2)];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public unsafe void Drive<T>(int row, float* fields, Complex phase, double amplitude) where T : unmanaged, ILanes<T>
    {
        Checked.That(_grid.Width % T.Count == 0);
        Complex signal = _lateral.Times(phase, amplitude, row);
        // The imaginary part is the real part of −i times the wave.
        for (int part = 0; part < _grid.Parts; part++, signal *= -Complex.ImaginaryOne)
        {
            for (int component = YeeGrid.Ex; component <= YeeGrid.Ey; component++)
            {
                Complex kick = _kicks[component] * signal;
                T real = (float)kick.Real, imaginary = (float)kick.Imaginary;
                float* field = fields + part * _grid.PartStride + component * _grid.Pitch;
                for (int i = 0; i < _grid.Width; i += T.Count)
                    (T.Load(field + i) + _lateral.RealPart(real, imaginary, i)).Store(field + i);
            }
        }
    }
}
