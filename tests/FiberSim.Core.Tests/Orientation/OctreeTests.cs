using FiberSim.Core.Numerics;
using FiberSim.Core.Orientation;

namespace FiberSim.Core.Tests.Orientation;

public class OctreeTests
{
    private static readonly OdfSettings Small = new() { Block = new(3, 2, 2), Degree = 6 };

    [Theory]
    [InlineData(OdfMethod.Analytic)]
    [InlineData(OdfMethod.Histogram)]
    public void A_parent_equals_the_odf_computed_directly_from_its_pixels(OdfMethod method)
    {
        Axes axes = WithGaps();
        OdfSettings settings = Small with { Method = method, Bins = new(36, 12), Peaks = 0 };
        IReadOnlyList<OdfLevel> levels = axes.Levels(settings);

        Assert.Equal(7, levels.Count);
        Assert.Equal([axes.Angles.Count(axis => double.IsFinite(axis.Direction + axis.Inclination))], levels[^1].Counts);
        foreach ((int index, OdfLevel level) in levels.Index())
        {
            OdfLevel direct = axes.Levels(settings with { Block = new(3 << index, 2 << index, 2 << index) })[0];
            Assert.Equal(direct.Counts, level.Counts);
            Assert.InRange(direct.Coefficients.Zip(level.Coefficients, (a, b) => Math.Abs(a - b)).Max(), 0,
                (method == OdfMethod.Analytic ? 4e-7 : 1e-6) * direct.Coefficients.Max());
        }
    }

    [Fact]
    public void The_thread_count_changes_no_bit()
    {
        Axes axes = WithGaps();
        foreach ((OdfLevel one, OdfLevel many) in axes.Levels(Small, threads: 1).Zip(axes.Levels(Small, threads: 9)))
        {
            Assert.Equal(one.Coefficients, many.Coefficients);
            Assert.Equal(one.Peaks, many.Peaks);
            Assert.Equal(one.Distances, many.Distances);
        }
    }

    [Fact]
    public void Clustering_joins_like_blocks_and_keeps_an_odd_one_however_deep_it_lies()
    {
        var axes = Axes.Of(1, 8, 8, (_, row, column) => new AxisAngles((row, column) == (5, 2) ? 120 : 30, 0));
        IReadOnlyList<OdfLevel> levels = axes.Levels(new OdfSettings { Block = new(1, 1, 1) });

        foreach ((double threshold, int expected) in new[] { (0.0, 64), (0.5, 3 + 3 + 4), (1.5, 1) })
        {
            var summary = new OdfSummary(threshold);
            foreach (OdfLevel level in levels)
                summary.Add(level, null);
            Assert.Equal((expected, expected), (Similarity.Clusters(levels, threshold).Count, (int)summary.Clusters));
        }
    }

    [Fact]
    public void Correlation_and_distance_of_two_axes_follow_the_addition_theorem()
    {
        // The product of two delta functions' series is Σ (2l + 1) P(l, cos γ) / 4π.
        static float[] SeriesOf(AxisAngles axis, int count) =>
            Axes.Of(1, 1, count, (_, _, _) => axis).Levels(new OdfSettings { Degree = 4 })[0].Coefficients;

        float[] first = SeriesOf(new(20, 10), 1), second = SeriesOf(new(20, 40), 7);
        double square = 0.75, product = 5 * (3 * square - 1) / 2 + 9 * (35 * square * square - 30 * square + 3) / 8;

        Assert.Equal(product / 14, Similarity.Correlation(first, second), 1e-5);
        Assert.Equal(Math.Sqrt(2 - 2 * (1 + product) / 15), Similarity.Distance(first, second), 1e-5);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(8)]
    [InlineData(16)]
    public void One_axis_gives_one_peak_in_its_place_and_the_ringing_gives_none(int degree)
    {
        var random = new Random(degree);
        var seeds = new PeakSeeds(degree);
        PeakFinder[] finders = [new PeakSearch<WideLanes>(seeds, 0.25).Find, new PeakSearch<PortableLanes>(seeds, 0.25).Find];
        float[] peak = new float[9];
        for (int trial = 0; trial < 100; trial++)
        {
            AxisAngles axis = trial < 2 ? new AxisAngles(0, 90 * trial) : Axes.Drawn(random);
            Assert.Equal(1, finders[trial % 2](Array.ConvertAll(Axes.Textbook(degree, axis), value => (float)value), peak));
            var found = new Vec3(peak[0], peak[1], peak[2]);
            Assert.InRange(axis.AngleTo(AxisAngles.Of(found)), 0, 0.02);
            Assert.Equal(1, found.Length * 4 * Math.PI / SphericalHarmonics.CountOf(degree), 1e-3);
        }
    }

    [Fact]
    public void A_crossing_gives_both_axes_the_stronger_first()
    {
        var random = new Random(3);
        for (int trial = 0; trial < 40; trial++)
        {
            AxisAngles strong = Axes.Drawn(random), weak = Axes.Drawn(random);
            if (strong.AngleTo(weak) < 45)
                continue;
            AxisAngles[] peaks =
                Axes.PeaksOf(Axes.Of(1, 1, 5, (_, _, column) => column < 3 ? strong : weak).Levels(new() { Degree = 12 })[0]);
            Assert.Equal(2, peaks.Length);
            Assert.InRange(Math.Max(peaks[0].AngleTo(strong), peaks[1].AngleTo(weak)), 0, 2);
        }
    }

    /// <summary>Partial blocks on all three axes, more rows than one band, NaN here and there, and an empty corner.</summary>
    private static Axes WithGaps()
    {
        var random = new Random(1);
        return Axes.Of(5, 67, 14, (_, row, column) => random.Next(10) switch
        {
            _ when row < 5 && column < 7 => new AxisAngles(double.NaN, double.NaN),
            0 => new AxisAngles(double.NaN, 0),
            1 => new AxisAngles(10, double.NaN),
            _ => Axes.Drawn(random),
        });
    }
}
