using System.Numerics;
using FiberSim.Core.Numerics;
using FiberSim.Core.Polarimetry;

namespace FiberSim.Core.Maxwell;

/// <summary>The objective, the rotating analyser and the camera (Menzel et al. 2016, eqs. 19–29).</summary>
internal sealed class RotatingAnalyzer
{
    /// <summary>a0, a2, b2, a4 and b4.</summary>
    public const int Coefficients = 5;

    private readonly YeeGrid _grid;
    private readonly MaxwellSettings _settings;
    private readonly Camera _camera;

    public RotatingAnalyzer(YeeGrid grid)
    {
        (_grid, _settings) = (grid, grid.Settings);
        var cells = new PixelGrid(grid.Box.Rows, grid.Box.Columns, grid.Box.VoxelSize, grid.Box.Low.X, grid.Box.Low.Y);
        _camera = new Camera(cells, _settings.PixelSize, _settings.Blur);
        Layout = new MeasurementLayout(_camera.Grid, [_settings.Incidence], _settings.Rotations) { Gain = _settings.NoiseGain };
    }

    public MeasurementLayout Layout { get; }

    /// <summary>The memory of the transforms, the blur and the pictures.</summary>
    public double Bytes => 200.0 * _grid.Rows * _grid.Columns + sizeof(float)
        * (_camera.SamplesFor(Layout.Grid.AllRows).Count + (double)Layout.Grid.Count * (Coefficients + Layout.ImageCount));

    /// <summary>The maps of the coefficients, as [coefficient, row, column] in counts.</summary>
    public float[] CoefficientsOf(Detector detector)
    {
        float[][] atCells = CoefficientsAtCells([.. BehindObjective(detector).Select(detector.Waves.Join)]);
        Window window = _camera.SamplesFor(Layout.Grid.AllRows);
        var exposure = new Exposure(_camera, window, Layout.Grid.AllRows);
        float[] samples = new float[window.Count + Exposure.Padding], maps = new float[Coefficients * Layout.Grid.Count];
        for (int coefficient = 0; coefficient < Coefficients; coefficient++)
        {
            // The blur sees the ring beyond the box: the sample again, or the light that passed beside it.
            for (int row = window.Rows.First, next = 0; row < window.Rows.End; row++)
            {
                int start = Wrapped(_grid.Box.Rows - 1 - row, _grid.Rows) * _grid.Columns;
                for (int column = window.Columns.First; column < window.Columns.End; column++)
                    samples[next++] = atCells[coefficient][start + Wrapped(column, _grid.Columns)];
            }
            exposure.Apply(samples, window.Columns.Count, maps.AsSpan(coefficient * (int)Layout.Grid.Count));
        }
        return maps;
    }

    /// <summary>Eq. 28 for each rotation, and then the camera's noise: [rotation, row, column].</summary>
    public float[] ImagesOf(float[] coefficients)
    {
        (int pixels, int columns) = ((int)Layout.Grid.Count, Layout.Grid.Columns);
        float[] images = new float[Layout.ImageCount * pixels];
        CameraNoise? noise = _settings.NoiseGain is { } gain ? new CameraNoise(Layout.Grid, gain, _settings.Seed) : null;
        for (int image = 0; image < Layout.ImageCount; image++)
        {
            (double sin2, double cos2) = double.SinCosPi(Layout.Rotations[image] / 90);
            (double sin4, double cos4) = double.SinCosPi(Layout.Rotations[image] / 45);
            for (int i = 0; i < pixels; i++)
            {
                double second = coefficients[pixels + i] * cos2 + coefficients[2 * pixels + i] * sin2;
                double fourth = coefficients[3 * pixels + i] * cos4 + coefficients[4 * pixels + i] * sin4;
                images[image * pixels + i] = (float)Math.Max(0, coefficients[i] + second + fourth);
            }
            for (int row = 0; noise is not null && row < Layout.Grid.Rows; row++)
                noise.Apply(image, row, images.AsSpan(image * pixels + row * columns, columns));
        }
        return images;
    }

    private static int Wrapped(int index, int count) => (index % count + count) % count;

    /// <summary>Each of the <see cref="Objective.Amplitudes"/> of the waves within the aperture.</summary>
    private Complex[][] BehindObjective(Detector detector)
    {
        Complex[][] waves = [.. Enumerable.Range(0, Objective.Amplitudes).Select(_ => new Complex[detector.Waves.Count])];
        var objective = new Objective(_settings.Incidence, _grid.Index, _settings.Aperture);
        Span<Complex> amplitudes = stackalloc Complex[Objective.Amplitudes];
        for (int wave = 0; wave < detector.Waves.Count; wave++)
        {
            Vec3 direction = detector.Waves.DirectionOf(wave);
            if (!objective.Admits(direction))
                continue;
            objective.Pass(direction, detector.Ex[wave], detector.Ey[wave], amplitudes);
            for (int amplitude = 0; amplitude < amplitudes.Length; amplitude++)
                waves[amplitude][wave] = amplitudes[amplitude];
        }
        return waves;
    }

    private float[][] CoefficientsAtCells(Complex[][] fields)
    {
        float[][] maps = [.. Enumerable.Range(0, Coefficients).Select(_ => new float[fields[0].Length])];
        Span<double> values = stackalloc double[Coefficients];
        // The polariser passes half of the source.
        double scale = _settings.Intensity / 2;
        for (int i = 0; i < fields[0].Length; i++)
        {
            Objective.CoefficientsOf([fields[0][i], fields[1][i], fields[2][i], fields[3][i], fields[4][i]], values);
            for (int map = 0; map < maps.Length; map++)
                maps[map][i] = (float)(scale * values[map]);
        }
        return maps;
    }
}
