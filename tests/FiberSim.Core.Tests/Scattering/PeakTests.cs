using FiberSim.Core.Analysis;
using FiberSim.Core.Numerics;
using FiberSim.Core.Scattering;

namespace FiberSim.Core.Tests.Scattering;

public class PeakTests
{
    private static readonly double[] Uneven = [.. Enumerable.Range(0, 36).Select(step => 77 - 10.0 * step + 3 * (step % 2))];

    [Theory]
    [InlineData(12)]
    [InlineData(24)]
    [InlineData(40)]
    public void Random_profiles_with_level_stretches_have_the_peaks_of_the_definitions(int azimuths)
    {
        const int Pixels = 150;
        var random = new Random(azimuths);
        var section = new SyntheticScattering(1, Pixels, (_, _) => []) { Azimuths = Even(azimuths) };
        float[][] profiles = [.. Enumerable.Range(0, Pixels).Select(pixel =>
        {
            (double phase, double noise) = (7 * random.NextDouble(), 10 * random.NextDouble());
            return section.Azimuths.Select(azimuth => (float)Math.Round(
                9 + 9 * Math.Cos((1 + pixel % 6) * double.DegreesToRadians(azimuth) + phase) + noise * random.NextDouble()))
                    .ToArray();
        })];
        float[] images = [.. Enumerable.Range(0, azimuths).SelectMany(image => profiles.Select(profile => profile[image]))];
        Dictionary<string,
            float[]> maps = Analyze<PortableLanes>(Section.InMemory(section.Layout, images), position: PeakPosition.Tip);

        foreach ((int pixel, float[] profile) in profiles.Index())
        {
            var peaks = PlainPeaks.Of(profile);
            if (profile.Max() - profile.Min() == 25)
                continue; // A prominence of 2 lies on the threshold itself.
            Assert.Equal(peaks.Count, maps[SliMap.PeakCount][pixel]);
            if (peaks.Count == 0)
                continue;
            Assert.Equal(peaks.Average(peak => peak.Prominence) / profile.Average(), maps[SliMap.PeakProminence][pixel], 1e-4);
            Assert.Equal(peaks.Average(peak => peak.Width), maps[SliMap.PeakWidth][pixel], 0.15);
            var pairs =
                peaks.Zip(peaks.Skip(peaks.Count / 2), (a, b) => (Start: a.Azimuth, Apart: b.Azimuth - a.Azimuth)).ToList();
            bool isPaired = peaks.Count <= 2 || (peaks.Count is 4 or 6 && pairs.All(pair => Math.Abs(pair.Apart - 180) < 35));
            float[] found = DirectionsAt(maps, pixel);
            Assert.Equal(isPaired ? pairs.Count : 0, found.Length);
            Assert.All(pairs.Take(found.Length), pair =>
                Assert.Contains(found, direction => SliMap.AngleBetween(direction, (float)(pair.Start + pair.Apart / 2)) < 0.1));
        }
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void One_two_and_three_populations_come_back_with_the_strongest_first(bool isUneven)
    {
        static double[] Truth(int row, int column) => new double[] { column, column + 60, column + 120 }[..(row + 1)];
        var section = new SyntheticScattering(3, 180, Truth) { Azimuths = isUneven ? Uneven : Even(24) };
        Dictionary<string, float[]> maps = Analyze<PortableLanes>(section.ToSection());
        for (int pixel = 0; pixel < 3 * 180; pixel++)
        {
            (double[] truth, float[] found) = (Truth(pixel / 180, pixel % 180), DirectionsAt(maps, pixel));
            Assert.Equal(truth.Length, found.Length);
            Assert.All(found, direction => Assert.InRange(direction, 0, MathF.BitDecrement(180)));
            // At the finer steps of 7° and 13° the tip counts, which leans by up to a quarter of a step.
            Assert.All(truth.Zip(found),
                pair => Assert.InRange(SliMap.AngleBetween((float)pair.First, pair.Second), 0, isUneven ? 13 / 4.0 : 1));
        }
        // The full width at half height of a bell.
        Assert.Equal(2.355 * SyntheticScattering.Sigma, maps[SliMap.PeakWidth][..180].Average(), 2.5);
        Assert.All(maps[SliMap.PeakDistance][..180], distance => Assert.Equal(180, distance, 0.01));
        Assert.All(maps[SliMap.PeakDistance][180..], distance => Assert.Equal(float.NaN, distance));
    }

    [Fact]
    public void The_maps_have_the_same_bits_for_any_width_and_any_bands_beside_pixels_without_a_value()
    {
        var drawn = new SyntheticScattering(
            9, 37, (row, column) => new double[] { 5 * column, 100, 140 }[..(row % 4)])
        {
            IsNoisy = true,
        };
        float[] images = drawn.Images();
        (images[1], images[500], images[^1]) = (float.NaN, float.PositiveInfinity, 0);
        var section = Section.InMemory(drawn.Layout, images);
        Dictionary<string, float[]> whole = Analyze<PortableLanes>(section), inRows = Analyze<WideLanes>(section, height: 1);
        Assert.All(whole, map => Assert.Equal(map.Value.Select(BitConverter.SingleToInt32Bits),
            inRows[map.Key].Select(BitConverter.SingleToInt32Bits)));
        Assert.Equal([1, 500 - 9 * 37], Enumerable.Range(0, 9 * 37).Where(pixel => float.IsNaN(whole[SliMap.PeakCount][pixel])));
    }

    [Theory]
    [InlineData(0, false)]
    [InlineData(0, true)]
    [InlineData(10, false)]
    [InlineData(10, true)]
    public void Glass_is_masked_and_upright_fibers_that_glow_evenly_are_not(int rowsOfGlass, bool isNoisy)
    {
        var section = new SyntheticScattering(20 + rowsOfGlass, 40, (row, column) => row < 10 ? [4 * column] : [])
        {
            GlowAt = (row, _) => row is >= 10 and < 20 ? 600 : 0,
            IsNoisy = isNoisy,
        };
        float[] mask = Analyze<PortableLanes>(section.ToSection())[MapName.TissueMask];
        Assert.Equal(800, mask[..800].Sum());
        Assert.InRange(mask[800..].Sum(), 0, 0.01 * 40 * rowsOfGlass);
    }

    private static double[] Even(int count) => [.. Enumerable.Range(0, count).Select(step => 360.0 * step / count)];

    private static float[] DirectionsAt(Dictionary<string, float[]> maps, int pixel) =>
        [.. SliMap.Directions.Select(name => maps[name][pixel]).TakeWhile(float.IsFinite)];

    private static Dictionary<string,
        float[]> Analyze<T>(Section section, int height = 1000, PeakPosition? position = null) where T : unmanaged, ILanes<T>
    {
        var analysis = new SliAnalysis(section, keepsGlass: false, position, RunContext.Default);
        Dictionary<string, float[]> maps = analysis.Maps.ToDictionary(name => name, _ => new float[section.Grid.Count]);
        foreach (IndexRange rows in section.Grid.AllRows.Bands(height))
            analysis.Run<T>(rows, RunContext.Default, band => band.CopyTo(maps));
        return maps;
    }
}
