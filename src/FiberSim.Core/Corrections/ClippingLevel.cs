using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using FiberSim.Core.Analysis;
using FiberSim.Core.Numerics;
using FiberSim.Core.Polarimetry;

namespace FiberSim.Core.Corrections;

/// <summary>Finds where a camera clips whose values do not fill the file's type, such as 12 bits in 16.</summary>
internal static class ClippingLevel
{
    /// <summary>Clipped values pile up: there are this many times more of them than of the next lower value.</summary>
    private const int PileUp = 3;

    /// <summary>They also miss the sinusoid of their pixel's other values, by more than this share and the rounding.</summary>
    private const double LeastMiss = 0.002;

    /// <summary>Null unless the sampled rows show a level below the section's own saturation.</summary>
    public static float? Find(Section section, RunContext context)
    {
        IMeasurement images = section.Images!;
        int[] rows = CameraSample.RowsOf(section.Grid);
        long length = (long)images.Layout.ImageCount * section.Grid.Columns;
        if (length > 1 << 28)
            return null;
        var tops = new Top[rows.Length];
        context.For(rows.Length, () => new float[length], (index, line) =>
        {
            images.ReadBand(IndexRange.OfCount(rows[index], 1), line);
            tops[index] = TopOf(line, section.Saturation);
        });
        float level = tops.Max(top => top.Value), next = tops.Max(top => top.Value < level ? top.Value : top.Next);
        int CountOf(float value) => tops.Sum(top => top.Value == value ? top.Count : top.Next == value ? top.NextCount : 0);

        // Left-aligned values cannot reach the type's largest, whether or not any of the sampled ones clips.
        int step = 1 << BitOperations.TrailingZeroCount(tops.Aggregate(1 << 16, (bits, top) => bits | top.Bits));
        bool isShifted = section.Saturation == ushort.MaxValue && (step is 4 or 16 or 64) && next > 0;
        bool isFull = IsFullScale(level), standsAlone = isFull && next < 0.98 * level;
        bool pilesUp = CountOf(level) >= PileUp * Math.Max(1, CountOf(next));
        bool clips = level > 0 && (pilesUp || standsAlone)
            && (isFull || MissesSinusoid(images, rows.Where((_, index) => tops[index].Value == level), level, step));
        return clips ? level : isShifted ? (1 << 16) - step : null;
    }

    /// <summary>Eight or more bits that are all set, however far they are shifted.</summary>
    private static bool IsFullScale(float level) => level is >= 255 and <= ushort.MaxValue && float.IsInteger(level)
        && ((int)level >> BitOperations.TrailingZeroCount((int)level)) is >= 255 and var ones && BitOperations.IsPow2(ones + 1);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Top TopOf(float[] values, float saturation)
    {
        (float top, float next, int count, int nextCount, int bits) = (0, 0, 0, 0, 0);
        foreach (float value in values)
        {
            bits |= float.ConvertToIntegerNative<int>(value);
            if (!(value >= next && value < saturation))
                continue;
            if (value > top)
                (next, nextCount, top, count) = (top, count, value, 1);
            else if (value == top)
                count++;
            else
                (next, nextCount) = (value, value == next ? nextCount + 1 : 1);
        }
        return new Top(top, count, next, nextCount, bits);
    }

    /// <summary>Images without noise repeat their highest value too, but there it lies on the sinusoid.</summary>
    private static bool MissesSinusoid(IMeasurement images, IEnumerable<int> rows, float level, int step)
    {
        int columns = images.Layout.Grid.Columns, count = images.Layout.Rotations.Count;
        if (images.Layout.Modality == Modality.Sli || count < 4 || HarmonicBasis.HighestOrder(images.Layout.Rotations) < 2)
            return false;
        var bridge = new GapBridge(new HarmonicBasis(images.Layout.Rotations, 2), level);
        float[] line = new float[images.Layout.ImageCount * columns];
        PortableLanes[] values = new PortableLanes[count], isGap = new PortableLanes[count];
        List<double> misses = [], others = [];
        foreach (int row in rows.TakeWhile(_ => misses.Count < 200))
        {
            images.ReadBand(IndexRange.OfCount(row, 1), line);
            for (int at = 0; at < line.Length && misses.Count < 200; at++)
            {
                if (line[at] != level)
                    continue;
                int first = at / (count * columns) * count * columns + at % columns;
                for (int i = 0; i < count; i++)
                    values[i] = line[first + i * columns];
                if (PortableLanes.Bits(bridge.Apply<PortableLanes>(values, isGap)) != 0)
                    continue;
                misses.Add(Math.Abs(values[at / columns % count][0] - level));
                others.Add(values.Sum(value => value[0]));
            }
        }
        // Copies of one pixel show nothing, and wrong angles would make all of them miss.
        return others.Distinct().Count() >= PileUp && LinearFit.Quantile(misses, 0.5) > LeastMiss * level + 2 * step;
    }

    /// <summary>A row's two highest values with their counts, and the bits that any of its values has.</summary>
    [StructLayout(LayoutKind.Auto)]
    private readonly record struct Top(float Value, int Count, float Next, int NextCount, int Bits);
}
