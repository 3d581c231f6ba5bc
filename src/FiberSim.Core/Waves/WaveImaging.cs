using System.Numerics;
using System.Runtime.CompilerServices;
using FiberSim.Core.Maxwell;
using FiberSim.Core.Numerics;
using FiberSim.Core.Polarimetry;

namespace FiberSim.Core.Waves;

/// <summary>The objective and the filters behind a tile: from a beam's plane waves to its intensity in the focal plane.</summary>
/// <param name="path">The section and the instrument.</param>
/// <param name="propagation">The tile's transforms.</param>
/// <param name="core">The samples that are wanted, counted from the tile's corner.</param>
/// <param name="context">The threads.</param>
internal sealed class WaveImaging(WavePath path, IPropagation propagation, Window core, RunContext context)
{
    private readonly Instrument _instrument = path.Settings.Instrument;
    private readonly double _aperture = path.Wave.ApertureFor(path.Settings), _rim = path.Wave.RimFor(path.Settings);
    private readonly double _share = 1.0 / path.Settings.BeamsPerView;

    /// <summary>
    /// The last beam's part of its view's channels, as [row, column] of the core: the intensity for scattered light imaging, and
    /// otherwise a0, a2, b2, a4 and b4.
    /// </summary>
    public float[][] Pictures { get; } =
        [.. Enumerable.Range(0, PicturesOf(path.Settings)).Select(_ => new float[core.Count + Exposure.Padding])];

    private int Amplitudes => _instrument == Instrument.Microscope ? 4 : Pictures.Length;

    public static int PicturesOf(SimulationSettings settings) => settings.ScattersLight ? 1 : Objective.Amplitudes;

    /// <param name="light">A beam behind the section, split into plane waves.</param>
    public void Form(BeamLight light)
    {
        // Scattered light imaging turns the lamp, and not the stage.
        View stage = _instrument == Instrument.Sli ? default : light.Beam.Stage;
        double index = path.Background, axis = index * stage.Ray.Y;
        double chord = 2 * index * Math.Sin(Math.Asin(Math.Min(1, (_aperture + _rim) / index)) / 2) + 1e-9;
        var orders = new WaveOrders(light.Along, light.Wavelength, path.Tiling.Across, path.Tiling.Down,
            Math.Max(-index, axis - chord), Math.Min(index, axis + chord));
        var objective = new Objective(stage, index, _aperture + _rim);
        using var image = new WaveField(orders, Amplitudes);
        context.For(orders.Rows, row => Pass(light, objective, image, row));
        propagation.Join(image);
        propagation.Show(image, core.Columns, Develop);
    }

    /// <summary>Takes one row of waves back to the focal plane, and through the objective.</summary>
    private void Pass(BeamLight light, Objective objective, WaveField image, int row)
    {
        WaveField field = light.Field;
        int source = row - image.Orders.OwnRow + field.Orders.OwnRow;
        double index = path.Background, y = image.Orders.Down[row], square = path.Reference * path.Reference - y * y;
        double phase = 2 * Math.PI * (path.Wave.Focus / path.Grid.VoxelSize - path.Grid.Slices / 2.0) / light.Wavelength;
        Span<Complex> amplitudes = stackalloc Complex[Objective.Amplitudes];
        for (int column = 0; column < image.Orders.Across.Length; column++)
        {
            double x = image.Orders.Across[column];
            Vec3 direction = light.DirectionOf(x, y);
            if (!objective.Admits(direction))
                continue;
            Vec3 turned = objective.Turned(direction);
            Complex factor = Complex.FromPolarCoordinates(
                PupilAt(index * Math.Sqrt(turned.X * turned.X + turned.Y * turned.Y)) / image.Orders.Across.Length,
                phase * Math.Sqrt(Math.Max(0, square - x * x)));
            if (_instrument == Instrument.Sli)
            {
                image[0, row, column] = light.GrowthOf(direction) * factor * field[0, source, column];
                continue;
            }
            for (int state = 0; state < path.States; state++)
            {
                (Complex ex, Complex ey) = light.Tangential(
                    direction, factor * field[2 * state, source, column], factor * field[2 * state + 1, source, column]);
                objective.Pass(direction, ex, ey, amplitudes);
                if (_instrument == Instrument.Microscope)
                {
                    // The retarder and the analyser pass one hand of circular light, with the Ez of its direction.
                    Complex passed = (amplitudes[0] - Complex.ImaginaryOne * amplitudes[1]) * Math.Sqrt(0.5);
                    image[state, row, column] = passed;
                    image[2 + state, row, column] = passed * new Complex(turned.X, turned.Y) * (Math.Sqrt(0.5) / turned.Z);
                    continue;
                }
                for (int amplitude = 0; amplitude < amplitudes.Length; amplitude++)
                    image[amplitude, row, column] = amplitudes[amplitude];
            }
        }
    }

    /// <summary>The amplitude that passes at some n sin θ. The rim takes as much power within as it adds without.</summary>
    private double PupilAt(double sine)
    {
        if (_rim == 0 || sine <= _aperture - _rim)
            return 1;
        double across = Math.Min(1, (sine - _aperture + _rim) / (2 * _rim));
        return double.CosPi(across * across * (3 - 2 * across) / 2);
    }

    [SkipLocalsInit]
    private void Develop(FieldStrip strip)
    {
        Span<Complex> at = stackalloc Complex[Amplitudes];
        Span<double> values = stackalloc double[Pictures.Length];
        values.Clear();
        for (int row = core.Rows.First; row < core.Rows.End; row++)
        {
            for (int column = strip.Columns.First; column < strip.Columns.End; column++)
            {
                for (int amplitude = 0; amplitude < at.Length; amplitude++)
                    at[amplitude] = strip[amplitude, row, column];
                if (_instrument == Instrument.LargeArea)
                    Objective.CoefficientsOf(at, values);
                else if (_instrument == Instrument.Microscope)
                    BehindTurningPolarizer(at, values);
                else
                    values[0] = Objective.Product(at[0], at[0]);
                int place = (row - core.Rows.First) * core.Columns.Count + column - core.Columns.First;
                for (int picture = 0; picture < values.Length; picture++)
                    Pictures[picture][place] = (float)(_share * values[picture]);
            }
        }
    }

    /// <summary>
    /// The field is cos ρ times that of the first state plus sin ρ times the second's, so it has no fourth order.
    /// </summary>
    private static void BehindTurningPolarizer(ReadOnlySpan<Complex> at, Span<double> coefficients)
    {
        double first = Objective.Product(at[0], at[0]) + Objective.Product(at[2], at[2]);
        double second = Objective.Product(at[1], at[1]) + Objective.Product(at[3], at[3]);
        (coefficients[0], coefficients[1]) = ((first + second) / 2, (first - second) / 2);
        coefficients[2] = Objective.Product(at[0], at[1]) + Objective.Product(at[2], at[3]);
    }
}
