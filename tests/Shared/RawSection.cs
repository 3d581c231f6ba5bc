using FiberSim.Core;
using FiberSim.Core.Numerics;
using FiberSim.Core.Polarimetry;
using FiberSim.Core.Storage;
using FiberSim.Core.Storage.Measurements;

namespace FiberSim.Tests;

/// <summary>
/// An oval of tissue on glass, as a tilting microscope records it. The tissue is a function of place, so its views are moved
/// without any interpolation.
/// </summary>
internal sealed record RawSection(int Seed, int Rows = 96, int Columns = 120, int Rotations = 9)
{
    private readonly (double X, double Y, double Phase)[] _waves = WavesOf(new Random(Seed));

    /// <summary>The most that a view is shifted along each axis, in pixels. At 0 the views line up.</summary>
    public double Shift { get; init; } = 5;

    public double Background { get; init; } = 0.04;
    public double Flicker { get; init; }
    public double Gain { get; init; } = 0.12;

    /// <summary>The share of the values that read 16383.</summary>
    public double Saturated { get; init; } = 0.001;

    /// <summary>The oval's width, as a share of the picture's.</summary>
    public double Size { get; init; } = 0.72;

    /// <summary>How much of the light the tissue takes.</summary>
    public double Contrast { get; init; } = 0.5;

    public MeasurementLayout Layout => SyntheticSection.LayoutOf(Rows, Columns, rotations: Rotations);

    /// <summary>From 0 on the glass to 1 in the tissue.</summary>
    public double Inside(double column, double row)
    {
        double radius = 2 / Size * double.Hypot(column / Columns - 0.5, row / Rows - 0.5) + 0.03 * Wave(0, column / 3, row / 3);
        return 0.5 - 0.5 * Math.Tanh((radius - 1) * Rows / 8);
    }

    public PixelFiber FiberAt(double column, double row)
    {
        double inside = Inside(column, row), texture = 0;
        for (int wave = 1; wave < 7; wave++)
            texture += Wave(wave, column * (1 + wave % 3), row * (1 + wave % 3));
        return new PixelFiber(90 + 80 * Wave(7, column / 2, row / 2), 50 * Wave(8, column / 2, row / 2),
            inside * (0.45 + 0.1 * Wave(9, column, row)), 8000 * (1 - inside * Contrast * (1 + 0.08 * texture)));
    }

    /// <summary>
    /// The planar view's place that a view shows in a pixel: foreshortened, in perspective, turned and shifted.
    /// </summary>
    public Func<double, double, (double Column, double Row)> Seen(int view)
    {
        var random = new Random(100 * Seed + view);
        double right = Shift * (2 * random.NextDouble() - 1), down = Shift * (2 * random.NextDouble() - 1);
        (double sin, double cos) = double.SinCosPi((view - 1) / 2.0);
        (double sinTurned, double cosTurned) = double.SinCosPi((view - 1) / 2.0 + (random.NextDouble() - 0.5) / 200);
        return view == 0 || Shift == 0 ? (column, row) => (column, row) : (column, row) =>
        {
            (double x, double y) = (column - Columns / 2.0, Rows / 2.0 - row);
            double depth = 1 + 0.01 * (x * cos + y * sin) / Columns;
            (double along, double across) = ((x * cos + y * sin) / 0.99 / depth, (y * cos - x * sin) / depth);
            return (Columns / 2.0 + along * cosTurned - across * sinTurned + right,
                Rows / 2.0 - along * sinTurned - across * cosTurned + down);
        };
    }

    public double LampIn(int image) => 1 + Flicker * new RandomStream(Seed, "lamp").For(image).NextNormal();

    /// <summary>Writes a measurement without a gain.</summary>
    /// <param name="path">The file.</param>
    /// <param name="lastView">Another section, whose last view it gets.</param>
    public string Write(string path, RawSection? lastView = null)
    {
        using var writer = new PictureWriter(path, FileKind.Measurement, History.Empty, Layout.Grid);
        PictureSlot slot = MeasurementFile.Declare(writer, Layout);
        writer.Begin();
        var random = new RandomStream(Seed, "noise");
        float[] normals = [.. Enumerable.Range(0, 1 << 16).Select(index => (float)random.For(index).NextNormal())];
        RunContext.Default.For(Rows, () => new float[5 * Rotations * Columns], (row, images) =>
        {
            for (int view = 0; view < 5; view++)
                (view == 4 ? lastView ?? this : this).Record(view, row, normals, images.AsSpan(view * Rotations * Columns));
            slot.WriteBand<float>(IndexRange.OfCount(row, 1), images);
        });
        writer.Commit();
        return path;
    }

    private static (double, double, double)[] WavesOf(Random random) => [.. Enumerable.Range(0, 10).Select(_ =>
    {
        (double y, double x) = double.SinCosPi(2 * random.NextDouble());
        double frequency = 0.08 + 0.1 * random.NextDouble();
        return (frequency * x, frequency * y, 7 * random.NextDouble());
    })];

    private double Wave(int index, double x, double y) =>
        Math.Cos(_waves[index].X * x + _waves[index].Y * y + _waves[index].Phase);

    private void Record(int view, int row, float[] normals, Span<float> images)
    {
        (MeasurementLayout layout, var seen) = (Layout, Seen(view));
        RandomStream random = new RandomStream(Seed, "values").For(view).For(row);
        (double Sin, double Cos, double Lamp)[] turns = [.. layout.Rotations.Select((angle, i) =>
            (double.SinPi(angle / 90), double.CosPi(angle / 90), LampIn(view * Rotations + i)))];
        for (int column = 0; column < Columns; column++)
        {
            (double x, double y) = seen(column, row);
            PixelFiber fiber = FiberAt(x, y);
            (double sin, double cos) = Math.SinCos(Seed + (double)column / Columns);
            double own = Background * (1.3 - 0.6 * row / Rows);
            double a = fiber.Signal(layout.Views[view], 45) + own * cos, b = fiber.Signal(layout.Views[view], 0) - own * sin;
            for (int i = 0; i < Rotations; i++)
            {
                double mean = fiber.Transmittance / 2 * (1 + a * turns[i].Sin + b * turns[i].Cos) * turns[i].Lamp;
                double count = Math.Round(mean + Math.Sqrt(Gain * mean) * normals[random.NextBits() >> 48]);
                images[i * Columns + column] = random.NextUniform() < Saturated ? 16383 : (float)count;
            }
        }
    }
}
