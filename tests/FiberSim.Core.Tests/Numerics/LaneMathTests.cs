using FiberSim.Core.Numerics;

namespace FiberSim.Core.Tests.Numerics;

public class LaneMathTests
{
    [Fact]
    public void Wide_lanes_agree_with_the_scalar_functions() => Check<WideLanes>();

    [Fact]
    public void Portable_lanes_agree_with_the_scalar_functions() => Check<PortableLanes>();

    private static void Check<T>() where T : unmanaged, ILanes<T>
    {
        var random = new Random(1);
        for (int trial = 0; trial < 2000; trial++)
        {
            T x = T.Indices * random.NextSingle() + (random.NextSingle() * 100 - 50), y =
                T.Indices * -1.7f + 20 * random.NextSingle();
            LaneMath.SinCos(x, out T sin, out T cos);
            T exp = LaneMath.Exp(x), log = LaneMath.Log(exp), angle = LaneMath.Atan2(y, x);
            for (int lane = 0; lane < T.Count; lane++)
            {
                Assert.Equal(Math.Sin(x[lane]), sin[lane], 3e-7);
                Assert.Equal(Math.Cos(x[lane]), cos[lane], 3e-7);
                Assert.Equal(1, exp[lane] / Math.Exp(x[lane]), 3e-7);
                Assert.Equal(Math.Log(exp[lane]), log[lane], 2e-7 * Math.Max(1, Math.Abs(x[lane])));
                Assert.Equal(Math.Atan2(y[lane], x[lane]), angle[lane], 5e-7);
                Assert.Equal(x[lane] < y[lane], (T.Bits(x < y) >> lane & 1) == 1);
            }
        }
    }
}
