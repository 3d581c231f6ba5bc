using FiberSim.Core.Analysis;
using FiberSim.Core.Numerics;
using FiberSim.Core.Polarimetry;
using FiberSim.Core.Scattering;
using FiberSim.Core.Storage;
using FiberSim.Core.Storage.Measurements;

namespace FiberSim.Tests;

/// <summary>Scattered light with a pair of bell-shaped peaks across each population, each pair lower than the last.</summary>
/// <param name="Rows">The picture's height.</param>
/// <param name="Columns">Its width.</param>
/// <param name="DirectionsAt">Those of the populations in a row and column, in degrees; none is glass.</param>
internal sealed record SyntheticScattering(int Rows, int Columns, Func<int, int, double[]> DirectionsAt)
{
    /// <summary>The σ of a peak in degrees, the height of the first, and the light at all azimuths.</summary>
    public const double Sigma = 14, Height = 1000, Stray = 25;

    public IReadOnlyList<double> Azimuths { get; init; } = [.. Enumerable.Range(0, 24).Select(step => 15.0 * step)];

    /// <summary>What a pixel scatters evenly to all sides, as upright fibers do.</summary>
    public Func<int, int, double> GlowAt { get; init; } = (_, _) => 0;

    /// <summary>Whether the variance is the intensity.</summary>
    public bool IsNoisy { get; init; }

    /// <summary>Whether its file holds the true directions.</summary>
    public bool HasTruth { get; init; }

    public MeasurementLayout Layout =>
        new(new PixelGrid(Rows, Columns, 2), View.Standard(0), Azimuths) { Modality = Modality.Sli };

    public float[] Images()
    {
        var random = new Random(1);
        float[] images = new float[Azimuths.Count * Rows * Columns];
        for (int pixel = 0; pixel < Rows * Columns; pixel++)
        {
            double[] directions = DirectionsAt(pixel / Columns, pixel % Columns);
            for (int image = 0; image < Azimuths.Count; image++)
            {
                double light = Stray + GlowAt(pixel / Columns, pixel % Columns);
                foreach ((int rank, double direction) in directions.Index())
                {
                    double offset = Math.IEEERemainder(Azimuths[image] - direction - 90, 180) / Sigma;
                    light += Height * (1 - 0.2 * rank) * Math.Exp(-offset * offset / 2);
                }
                double noise = IsNoisy ? Math.Sqrt(6 * light) * (random.NextDouble() - random.NextDouble()) : 0;
                images[image * Rows * Columns + pixel] = (float)(light + noise);
            }
        }
        return images;
    }

    public Section ToSection() => Section.InMemory(Layout, Images());

    public void Write(string path)
    {
        using var writer = new PictureWriter(path, FileKind.Measurement, History.Empty, Layout.Grid);
        PictureSlot images = MeasurementFile.Declare(writer, Layout);
        PictureSlot[] truth = HasTruth ? [.. SliMap.TrueDirections.Select(name => writer.Add(name, "deg"))] : [];
        writer.Begin();
        images.WriteBand<float>(writer.Rows, Images());
        foreach ((int rank, PictureSlot slot) in truth.Index())
        {
            slot.WriteBand<float>(writer.Rows, [.. Enumerable.Range(0, Rows * Columns).Select(pixel =>
                (float)DirectionsAt(pixel / Columns, pixel % Columns).Skip(rank).FirstOrDefault(double.NaN))]);
        }
        writer.Commit();
    }
}
