using System.Runtime.InteropServices;
using FiberSim.Core.Numerics;
using FiberSim.Core.Uncertainty;

namespace FiberSim.Core.Tests.Uncertainty;

public class ChainStatisticsTests
{
    [Fact]
    public void Each_lane_is_sorted_by_itself()
    {
        AssertSorts<WideLanes>();
        AssertSorts<PortableLanes>();
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.5)]
    [InlineData(0.9)]
    public void An_autoregressive_chain_has_its_known_effective_size(double correlation)
    {
        const int Walkers = 16, Count = 1 << 14;
        var random = new RandomStream(1, "test");
        float[] values = new float[Count * PortableLanes.Count];
        for (int i = 0, step = Walkers * PortableLanes.Count; i < values.Length; i++)
        {
            values[i] = (float)(i < step
                ? random.NextNormal()
                : correlation * values[i - step] + Math.Sqrt(1 - correlation * correlation) * random.NextNormal());
        }
        PortableLanes sizes =
            ChainStatistics.EffectiveSize<PortableLanes>(MemoryMarshal.Cast<float, PortableLanes>(values), Walkers);

        Assert.Equal(1, PortableLanes.Sum(sizes) / PortableLanes.Count / (Count * (1 - correlation) / (1 + correlation)), 0.1);
    }

    [Fact]
    public void The_shortest_interval_of_an_exponential_distribution_starts_at_zero()
    {
        const int Count = 4096;
        PortableLanes[] sorted =
            [.. Enumerable.Range(1, Count).Select(rank => (PortableLanes)(-MathF.Log(1 - rank / (Count + 1f))))];
        (PortableLanes low, PortableLanes high) = ChainStatistics.ShortestInterval<PortableLanes>(sorted, 0.9);

        Assert.Equal(0, low[0], 0.001);
        Assert.Equal(Math.Log(10), high[0], 0.01);
        Assert.Equal(10 / Math.Log(10), ChainStatistics.Sensitivity<PortableLanes>(sorted, 0.9)[0], 0.2);
    }

    [Fact]
    public void Random_numbers_are_uniform_and_independent_of_their_successors_and_of_a_fork()
    {
        const int Cells = 8, Draws = 50_000;
        static int Cell(float uniform) => (int)(uniform * Cells);
        var random = new LaneRandom<PortableLanes>(
            [.. Enumerable.Range(0, PortableLanes.Count).Select(lane => new RandomStream(lane, "test").NextBits())]);
        LaneRandom<PortableLanes> fork = random.Fork();
        int[] counts = new int[Cells * Cells * Cells];
        for (int draw = 0; draw < Draws; draw++)
        {
            PortableLanes first = random.Next(), second = random.Next(), forked = fork.Next();
            for (int lane = 0; lane < PortableLanes.Count; lane++)
                counts[(Cell(first[lane]) * Cells + Cell(second[lane])) * Cells + Cell(forked[lane])]++;
        }
        double expected = counts.Average(), chiSquare = counts.Sum(count => (count - expected) * (count - expected) / expected);

        Assert.Equal(counts.Length - 1, chiSquare, 4 * Math.Sqrt(2 * counts.Length));
    }

    private static void AssertSorts<T>() where T : unmanaged, ILanes<T>
    {
        var random = new Random(1);
        for (int length = 4; length <= 2048; length *= 2)
        {
            float[] values = [.. Enumerable.Range(0, length * T.Count).Select(_ => (float)random.Next(-500, 500))];
            float[] sorted = [.. values];
            LaneSort.Sort(MemoryMarshal.Cast<float, T>(sorted.AsSpan()));
            for (int lane = 0; lane < T.Count; lane++)
            {
                Assert.Equal(values.Where((_, at) => at % T.Count == lane).Order().ToArray(),
                    sorted.Where((_, at) => at % T.Count == lane).ToArray());
            }
        }
    }
}
