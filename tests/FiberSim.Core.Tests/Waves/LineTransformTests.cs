using System.Numerics;
using FiberSim.Core.Numerics;
using FiberSim.Core.Waves;
using static FiberSim.Core.Waves.LineTransform;

namespace FiberSim.Core.Tests.Waves;

public unsafe class LineTransformTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(45)]
    [InlineData(154)]
    [InlineData(263)]
    [InlineData(512)]
    [InlineData(1200)]
    public void The_transform_is_the_plain_sum_with_the_same_bits_for_any_lanes_and_its_inverse_undoes_it(int length)
    {
        var random = new Random(length);
        float[] values = [.. Enumerable.Range(0, length * Element).Select(_ => random.NextSingle() - 0.5f)];
        var transform = new LineTransform(length);
        (AlignedBuffer<float> wide, AlignedBuffer<float> narrow) = (new(values.Length), new(values.Length));
        var scratch = new Workspace(0, 0, transform.ScratchSize);
        values.CopyTo(wide.Span);
        values.CopyTo(narrow.Span);

        transform.Forward<WideLanes>(wide.Start, scratch);
        transform.Forward<PortableLanes>(narrow.Start, scratch);
        Assert.Equal(wide.Span, narrow.Span);
        for (int place = 0; place < length; place += 1 + length / 60)
        {
            int line = place % Lines, frequency = transform.Frequencies[place];
            Complex expected = Enumerable.Range(0, length).Aggregate(Complex.Zero, (sum, i) => sum
                + new Complex(values[i * Element + line], values[i * Element + Lines + line])
                * Complex.FromPolarCoordinates(1, -2 * Math.PI * i * frequency / length));
            var found = new Complex(wide.Span[place * Element + line], wide.Span[place * Element + Lines + line]);
            Assert.InRange((found - expected).Magnitude, 0, 1e-6 * Math.Sqrt(length));
        }

        transform.Inverse<PortableLanes>(narrow.Start, scratch);
        Assert.InRange(values.Zip(narrow.Span.ToArray(), (before, after) => Math.Abs(before - after / length)).Max(), 0, 2e-6);
    }
}
