using FiberSim.Core.Formats;
using FiberSim.Core.Numerics;
using FiberSim.Core.Polarimetry;
using FiberSim.Core.Storage;
using FiberSim.Core.Storage.Measurements;

namespace FiberSim.Tests;

/// <summary>The tissue in one pixel, with its angles in degrees.</summary>
internal readonly record struct PixelFiber(double Direction, double Inclination, double Trel, double Transmittance = 4000)
{
    public AxisAngles Axis => new(Direction, Inclination);

    public static PixelFiber Draw(Random random) =>
        new(180 * random.NextDouble(), 180 * random.NextDouble() - 90, 0.1 + 0.8 * random.NextDouble());

    /// <summary>I/m − 1, in plain angles as Schmitz et al. 2018 write it.</summary>
    public double Signal(View view, double rotation)
    {
        AxisAngles seen = AxisAngles.Of(view.Rotate(Axis.ToVector()));
        double retardance =
            Math.PI / 2 * Trel * Math.Pow(double.CosPi(seen.Inclination / 180), 2) / double.CosPi(view.Tilt / 180);
        return Math.Sin(retardance) * double.SinPi((rotation - seen.Direction) / 90);
    }
}

/// <summary>The images of known fibers, [view, rotation, row, column].</summary>
internal sealed record SyntheticSection(MeasurementLayout Layout, PixelFiber[] Fibers, float[] Images)
{
    public static MeasurementLayout LayoutOf(int rows, int columns, double tilt = 5.5, int rotations = 9) =>
        new(new PixelGrid(rows, columns, 2), View.Standard(tilt), MeasurementLayout.EvenRotations(rotations));

    /// <param name="layout">The pixels, views and rotations.</param>
    /// <param name="fiberAt">The tissue in each pixel.</param>
    /// <param name="noise">Draws normal noise with a variance of 3 I; null gives none.</param>
    public static SyntheticSection Of(MeasurementLayout layout, Func<int, PixelFiber> fiberAt, Random? noise = null)
    {
        PixelFiber[] fibers = [.. Enumerable.Range(0, (int)layout.Grid.Count).Select(fiberAt)];
        float[] images = new float[layout.ImageCount * fibers.Length];
        var normal = new RandomStream(noise?.Next() ?? 0, "synthetic section");
        for (int at = 0; at < images.Length; at++)
        {
            (int image, int pixel) = Math.DivRem(at, fibers.Length);
            (int view, int rotation) = Math.DivRem(image, layout.Rotations.Count);
            double mean =
                fibers[pixel].Transmittance / 2 * (1 + fibers[pixel].Signal(layout.Views[view], layout.Rotations[rotation]));
            images[at] = (float)(noise is null ? mean : Math.Max(1, mean + Math.Sqrt(3 * mean) * normal.NextNormal()));
        }
        return new SyntheticSection(layout, fibers, images);
    }

    public static SyntheticSection Drawn(MeasurementLayout layout, int seed, bool isNoisy = false)
    {
        var random = new Random(seed);
        return Of(layout, _ => PixelFiber.Draw(random), isNoisy ? random : null);
    }

    /// <summary>χ² of a fiber in one pixel, summed image by image in double precision, for a gain of 3.</summary>
    public double ChiSquare(int pixel, PixelFiber fiber)
    {
        int count = Layout.Rotations.Count;
        double sum = 0;
        foreach ((int index, View view) in Layout.Views.Index())
        {
            double[] values =
                [.. Enumerable.Range(index * count, count).Select(image => (double)Images[image * Fibers.Length + pixel])];
            double mean = values.Average();
            foreach ((double value, double rotation) in values.Zip(Layout.Rotations))
            {
                double variance = 3 * (value / (mean * mean) + value * value / (count * mean * mean * mean));
                sum += Math.Pow(value / mean - 1 - fiber.Signal(view, rotation), 2) / variance;
            }
        }
        return sum;
    }

    /// <summary>Writes a measurement that repeats the section so many times below itself.</summary>
    public void Write(string path, int repeats = 1, bool withTruth = false)
    {
        PixelGrid grid = Layout.Grid with { Rows = Layout.Grid.Rows * repeats };
        using var writer = new PictureWriter(path, FileKind.Measurement, History.Empty, grid);
        List<(PictureSlot Slot, float[] Values)> datasets =
            [(MeasurementFile.Declare(writer, Layout with { Grid = grid }), Images)];
        if (withTruth)
        {
            datasets.Add(
                (writer.Add("truth/direction", Units.Degrees), Array.ConvertAll(Fibers, fiber => (float)fiber.Direction)));
            datasets.Add(
                (writer.Add("truth/inclination", Units.Degrees), Array.ConvertAll(Fibers, fiber => (float)fiber.Inclination)));
        }
        writer.Begin();
        foreach (IndexRange rows in grid.AllRows.Bands(Layout.Grid.Rows))
            datasets.ForEach(dataset => dataset.Slot.WriteBand<float>(rows, dataset.Values));
        writer.Commit();
    }
}
