using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace FiberSim.Core.Corrections;

/// <summary>Tries every whole shift between two small pictures, and takes the one under which their slopes agree best.</summary>
internal static class ShiftSearch
{
    /// <summary>As a share of each side.</summary>
    private const double Reach = 0.16;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static ProjectiveMap Run(MeanImage planar, MeanImage view)
    {
        (float[] first, float[] second) = (Slopes(planar), Slopes(view));
        int rows = planar.Rows, columns = planar.Columns, down = (int)(Reach * rows) + 2, across = (int)(Reach * columns) + 2;
        (double best, int bestRows, int bestColumns) = (0, 0, 0);
        for (int dy = -down; dy <= down; dy++)
        {
            for (int dx = -across; dx <= across; dx++)
            {
                int left = Math.Max(0, -dx), length = 2 * (columns - Math.Abs(dx));
                Vector256<float> sums = default;
                for (int row = Math.Max(0, -dy); row < Math.Min(rows, rows - dy); row++)
                {
                    int here = 2 * (row * columns + left), there = here + 2 * (dy * columns + dx);
                    for (int at = 0; at + 8 <= length; at += 8)
                        sums += Vector256.Create(first, here + at) * Vector256.Create(second, there + at);
                }
                double sum = 0;
                for (int lane = 0; lane < 8; lane++)
                    sum += sums[lane];
                if (sum > best)
                    (best, bestRows, bestColumns) = (sum, dy, dx);
            }
        }
        return ProjectiveMap.Shift(bestColumns * planar.Step, bestRows * planar.Step);
    }

    /// <summary>[pixel, across or down], with the steepest evened out, and 0 where there are none.</summary>
    private static float[] Slopes(MeanImage image)
    {
        float[] slopes = new float[2 * image.Values.Length];
        double squares = 0;
        for (int at = image.Columns; at < image.Values.Length - image.Columns; at++)
        {
            (float across, float down) = image.SlopesAt(at);
            if (float.IsFinite(across + down) && (at + 1) % image.Columns > 1)
                (slopes[2 * at], slopes[2 * at + 1], squares) = (across, down, squares + across * across + down * down);
        }
        float typical = (float)(squares / image.Values.Length) + 1e-20f;
        for (int at = 0; at < slopes.Length; at += 2)
        {
            float scale = 1 / MathF.Sqrt(typical + slopes[at] * slopes[at] + slopes[at + 1] * slopes[at + 1]);
            (slopes[at], slopes[at + 1]) = (slopes[at] * scale, slopes[at + 1] * scale);
        }
        return slopes;
    }
}
