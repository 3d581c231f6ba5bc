using System.Buffers;
using System.Runtime.CompilerServices;
using FiberSim.Core.Analysis;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Orientation;

/// <summary>The maps of one section that its axes come from. A pixel with NaN in any of them is left out.</summary>
/// <param name="Direction">In degrees.</param>
/// <param name="Inclination">In degrees; without one, all fibers are flat.</param>
internal sealed record OrientationMaps(MapReader Direction, MapReader? Inclination)
{
    public bool IsSigned { get; init; } = true;

    /// <summary>Further directions, which are NaN where a pixel has no more. A pixel's directions share its weight.</summary>
    public IReadOnlyList<MapReader> CrossingDirections { get; init; } = [];

    /// <summary>What each pixel's axis counts for; 1 without one.</summary>
    public MapReader? Weight { get; init; }

    /// <summary>Only pixels count that reach the least value in each of these.</summary>
    public IReadOnlyList<(MapReader Map, float Least)> Masks { get; init; } = [];
}

/// <summary>The axes of each pixel of a stack of sections, read in bands.</summary>
internal sealed class MapAxes(OdfGrid grid, IReadOnlyList<OrientationMaps> sections) : IAxes
{
    private const int PixelsAtOnce = 1 << 20;

    public OdfGrid Grid => grid;
    public bool IsSigned { get; } = sections.All(section => section.IsSigned);

    public void SumRow(int slice, int row, AxisSum sum, Span<double> coefficients, Span<double> counts)
    {
        (PixelGrid pixels, BlockSize block) = (grid.Stack.Pixels, grid.Block);
        var rows = IndexRange.OfCount(row * block.Y, Math.Min(block.Y, pixels.Rows - row * block.Y));
        int height = Math.Clamp(PixelsAtOnce / pixels.Columns, 1, rows.Count), terms = coefficients.Length / counts.Length;
        int mostPlanes = 3 + sections.Max(section => section.CrossingDirections.Count);
        float[] buffer = ArrayPool<float>.Shared.Rent(checked(mostPlanes * height * pixels.Columns));
        foreach (OrientationMaps section in sections.Skip(slice * block.Z).Take(block.Z))
        {
            foreach (IndexRange band in rows.Bands(height))
            {
                int length = band.Count * pixels.Columns;
                Span<float> planes = buffer.AsSpan(0, (3 + section.CrossingDirections.Count) * length);
                Read(section, band, planes[..(3 * length)]);
                foreach ((int index, MapReader directions) in section.CrossingDirections.Index())
                    directions(band, planes.Slice((3 + index) * length, length));
                for (int column = 0; column < counts.Length; column++)
                {
                    counts[column] += AddBlock(planes, length, column * block.X, sum);
                    sum.MoveTo(coefficients.Slice(column * terms, terms));
                }
            }
        }
        ArrayPool<float>.Shared.Return(buffer);
    }

    /// <summary>Fills three planes: directions, inclinations, and weights that are 0 where a mask says so.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Read(OrientationMaps section, IndexRange band, Span<float> planes)
    {
        int length = planes.Length / 3;
        Span<float> directions = planes[..length], inclinations = planes.Slice(length, length), weights = planes[(2 * length)..];
        weights.Fill(1);
        section.Weight?.Invoke(band, weights);
        foreach ((MapReader mask, float least) in section.Masks)
        {
            Span<float> values = directions;
            mask(band, values);

            // The least value may be subnormal, which a host process may have the processor take for zero. So the bits are
            // compared, which rise with the magnitude up to infinity; those of NaN lie beyond.
            const int InfinityBits = 0x7F80_0000;
            for (int i = 0, leastBits = BitConverter.SingleToInt32Bits(least); i < length; i++)
            {
                int bits = BitConverter.SingleToInt32Bits(values[i]) & int.MaxValue;
                weights[i] = bits >= leastBits && bits <= InfinityBits ? weights[i] : 0;
            }
        }
        section.Direction(band, directions);
        if (section.Inclination is { } inclination)
            inclination(band, inclinations);
        else
            inclinations.Clear();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int AddBlock(ReadOnlySpan<float> planes, int length, int firstColumn, AxisSum sum)
    {
        // Fill values such as 1e30 are no angles.
        const float LargestAngles = 3600;
        int columns = grid.Stack.Pixels.Columns, count = 0;
        int width = Math.Min(grid.Block.X, columns - firstColumn);
        for (int start = firstColumn; start < length; start += columns)
        {
            for (int i = start; i < start + width; i++)
            {
                float direction = planes[i], inclination = planes[length + i], weight = planes[2 * length + i];
                if (Math.Abs(direction) + Math.Abs(inclination) < LargestAngles && weight is > 0 and < float.PositiveInfinity)
                {
                    int end = 3 * length + i, axes = 1;
                    for (; end < planes.Length && Math.Abs(planes[end]) < LargestAngles; end += length)
                        axes++;
                    weight = axes == 1 ? weight : weight / axes;
                    sum.Add(direction, inclination, weight);
                    for (int crossing = 3 * length + i; crossing < end; crossing += length)
                        sum.Add(planes[crossing], inclination, weight);
                    count++;
                }
            }
        }
        return count;
    }
}
