using FiberSim.Core.Numerics;
using FiberSim.Core.Polarimetry;

namespace FiberSim.Core.Tests.Polarimetry;

public class CameraTests
{
    [Fact]
    public void Rounding_a_box_to_voxels_costs_it_no_pixel() =>
        Assert.Equal(8, new Camera(new PixelGrid(213, 213, 0.15), pixelSize: 4, blur: 0).Grid.Rows);

    [Theory]
    [InlineData(4, 0.714, true)]
    [InlineData(5.32, 0.714, false)]
    [InlineData(2.5, 0, true)]
    [InlineData(0.6, 2, false)]
    public void A_pixel_is_the_mean_of_the_blurred_samples_over_its_area(double pitch, double blur, bool isWide)
    {
        const int Rows = 17, Columns = 23;
        var camera = new Camera(new PixelGrid(Rows, Columns, 1), pitch, blur);
        Window window = camera.SamplesFor(camera.Grid.AllRows);
        var random = new Random(3);
        float[] samples = [.. Enumerable.Range(0, (int)window.Count + Exposure.Padding).Select(_ => random.NextSingle())];
        float[] pixels = new float[camera.Grid.Count];
        var exposure = new Exposure(camera, window, camera.Grid.AllRows);
        (isWide ? exposure.Apply<WideLanes> : (Picturing)exposure.Apply<PortableLanes>)(samples, window.Columns.Count, pixels);

        int radius = (int)(4 * blur * pitch + 0.5);
        double[] taps = [.. Enumerable.Range(-radius, 2 * radius + 1)
            .Select(tap => tap == 0 ? 1 : Math.Exp(-0.5 * Math.Pow(tap / (blur * pitch), 2)))];
        double Covered(int sample, double from) =>
            Math.Max(0, Math.Min(sample + 1, from + pitch) - Math.Max(sample, from)) / pitch;
        double[] Shares(int first, int count, double from) =>
            [.. Enumerable.Range(first, count)
                .Select(sample => taps.Select((tap, i) => tap * Covered(sample + i - radius, from)).Sum() / taps.Sum())];

        Assert.Equal(((int)(Rows / pitch), (int)(Columns / pitch)), (camera.Grid.Rows, camera.Grid.Columns));
        for (int pixel = 0; pixel < pixels.Length; pixel += 1 + pixels.Length / 30)
        {
            double[] down =
                Shares(window.Rows.First, window.Rows.Count, Rows - (camera.Grid.Rows - pixel / camera.Grid.Columns) * pitch);
            double[] across = Shares(window.Columns.First, window.Columns.Count, pixel % camera.Grid.Columns * pitch);
            Assert.Equal(1, down.Sum() * across.Sum(), 1e-9);
            Assert.Equal(samples.Take((int)window.Count)
                .Select((sample, i) => sample * down[i / across.Length] * across[i % across.Length]).Sum(), pixels[pixel], 1e-6);
        }
    }

    [Theory]
    [InlineData(1, 0.7)]
    [InlineData(1, 12)]
    [InlineData(1, 5000)]
    [InlineData(3, 1.5)]
    [InlineData(3, 5000)]
    public void Noise_is_negative_binomial_with_a_variance_of_gain_times_mean(double gain, double mean)
    {
        const int Count = 100_000;
        float[] counts = [.. Enumerable.Repeat((float)mean, Count)];
        new CameraNoise(new PixelGrid(1, Count, 1), gain, seed: 0).Apply(0, 0, counts);

        double Moment(int order) => counts.Average(count => Math.Pow(count - mean, order));
        double variance = gain * mean;
        Assert.True(counts.All(count => count >= 0 && float.IsInteger(count)));
        Assert.Equal(0, Moment(1), 4 * Math.Sqrt(variance / Count));
        Assert.Equal(1, Moment(2) / variance, 0.04);
        Assert.Equal((2 * gain - 1) / Math.Sqrt(variance), Moment(3) / Math.Pow(variance, 1.5), 0.03 + 0.3 / Math.Sqrt(mean));
    }

    [Fact]
    public void A_gain_below_one_gives_rounded_normal_counts()
    {
        float[] counts = [.. Enumerable.Repeat(3000.3f, 100_000)];
        new CameraNoise(new PixelGrid(1, counts.Length, 1), 0.1175, seed: 0).Apply(0, 0, counts);
        Assert.True(counts.All(float.IsInteger));
        Assert.Equal(3000.3, counts.Average(count => (double)count), 0.2);
        Assert.Equal(0.1175, counts.Average(count => Math.Pow(count - 3000.3, 2)) / 3000.3, 0.002);
    }

    [Fact]
    public void Noise_is_independent_between_images_rows_columns_and_seeds()
    {
        static float[] Noise(int seed, int image, int row)
        {
            float[] counts = [.. Enumerable.Repeat(1000f, 20_001)];
            new CameraNoise(new PixelGrid(2, counts.Length, 1), 1, seed).Apply(image, row, counts);
            return counts;
        }

        float[] first = Noise(0, 0, 0);
        Assert.All([Noise(1, 0, 0), Noise(0, 1, 0), Noise(0, 0, 1), first[1..]],
            other => Assert.Equal(0, first.Zip(other, (a, b) => (a - 1000) * (b - 1000)).Average() / 1000, 0.03));
    }

    private delegate void Picturing(ReadOnlySpan<float> samples, int stride, Span<float> pixels);
}
