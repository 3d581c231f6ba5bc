using System.Runtime.CompilerServices;

namespace FiberSim.Core.Corrections;

/// <summary>A pixel of the planar view, with the slopes of its value for each of the camera's pixels.</summary>
internal readonly record struct Landmark(double Column, double Row, double Value, double Across, double Down)
{
    public double SquaredSlope => Across * Across + Down * Down;
}

/// <summary>A view's mean image or a piece of it, perhaps binned. It is NaN where it has no value.</summary>
/// <param name="Values">[row, column].</param>
/// <param name="Rows">Its height.</param>
/// <param name="Columns">Its width.</param>
/// <param name="Left">The camera's column at the centre of its first pixel.</param>
/// <param name="Top">The camera's row there.</param>
/// <param name="Step">The camera's pixels from one of its own to the next.</param>
internal sealed record MeanImage(float[] Values, int Rows, int Columns, double Left, double Top, int Step)
{
    public int ShortSide => Math.Min(Rows, Columns);

    public MeanImage Cut(int left, int top, int columns, int rows)
    {
        float[] values = new float[rows * columns];
        for (int row = 0; row < rows; row++)
            Values.AsSpan((top + row) * Columns + left, columns).CopyTo(values.AsSpan(row * columns));
        return new MeanImage(values, rows, columns, Left + left * Step, Top + top * Step, Step);
    }

    /// <summary>Each pixel is the mean of those in a square that have a value.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public MeanImage Binned(int bin)
    {
        (int rows, int columns) = (Rows / bin, Columns / bin);
        float[] values = new float[rows * columns];
        for (int row = 0; row < rows; row++)
        {
            for (int column = 0; column < columns; column++)
            {
                (float sum, int count) = (0, 0);
                for (int line = 0; line < bin; line++)
                {
                    foreach (float value in Values.AsSpan((row * bin + line) * Columns + column * bin, bin))
                    {
                        if (value > 0)
                            (sum, count) = (sum + value, count + 1);
                    }
                }
                values[row * columns + column] = sum / count;
            }
        }
        return new MeanImage(values, rows, columns, Left + (bin - 1) * Step / 2.0, Top + (bin - 1) * Step / 2.0, bin * Step);
    }

    /// <summary>
    /// The logarithm, in which uneven light only adds, after a binomial blur with σ = 1. It lacks two pixels on each side.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public MeanImage Smoothed()
    {
        (int rows, int columns) = (Math.Max(0, Rows - 4), Math.Max(0, Columns - 4));
        float[] line = new float[Columns], values = new float[rows * columns], v = Values;
        for (int row = 0, w = Columns; row < rows; row++)
        {
            for (int column = 0, at = row * w; column < line.Length; column++, at++)
                line[column] = v[at] + v[at + 4 * w] + 4 * (v[at + w] + v[at + 3 * w]) + 6 * v[at + 2 * w];
            for (int at = 0; at < columns; at++)
            {
                values[row * columns + at] =
                    MathF.Log(line[at] + line[at + 4] + 4 * (line[at + 1] + line[at + 3]) + 6 * line[at + 2]);
            }
        }
        return new MeanImage(values, rows, columns, Left + 2 * Step, Top + 2 * Step, Step);
    }

    /// <summary>The steepest pixel in each square of so many pixels a side.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Landmark[] Landmarks(int cell)
    {
        List<Landmark> found = [];
        for (int top = 1; top < Rows - 1; top += cell)
        {
            for (int left = 1; left < Columns - 1; left += cell)
            {
                (float steepest, int best) = (-1, -1);
                for (int row = top; row < Math.Min(top + cell, Rows - 1); row++)
                {
                    for (int at = row * Columns + left; at < row * Columns + Math.Min(left + cell, Columns - 1); at++)
                    {
                        (float across, float down) = SlopesAt(at);
                        if (across * across + down * down > steepest)
                            (steepest, best) = (across * across + down * down, at);
                    }
                }
                if (best >= 0 && SlopesAt(best) is var (x, y) && float.IsFinite(Values[best] + steepest))
                {
                    found.Add(new Landmark(Left + best % Columns * Step, Top + best / Columns * Step, Values[best], x / Step,
                        y / Step));
                }
            }
        }
        return [.. found];
    }

    /// <summary>For each of its own pixels, by central differences.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (float Across, float Down) SlopesAt(int at) =>
        ((Values[at + 1] - Values[at - 1]) / 2, (Values[at + Columns] - Values[at - Columns]) / 2);

    /// <summary>The value at a place in the camera's pixels, by Catmull and Rom's cubic; NaN outside.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double At(double column, double row)
    {
        static double Cubic(double a, double b, double c, double d, double t) =>
            b + 0.5 * t * (c - a + t * (2 * a - 5 * b + 4 * c - d + t * (3 * (b - c) + d - a)));

        double x = (column - Left) / Step, y = (row - Top) / Step;
        if (!(x >= 1 && y >= 1 && x < Columns - 2 && y < Rows - 2))
            return double.NaN;
        Span<double> lines = stackalloc double[4];
        for (int line = 0, at = ((int)y - 1) * Columns + (int)x - 1; line < 4; line++, at += Columns)
            lines[line] = Cubic(Values[at], Values[at + 1], Values[at + 2], Values[at + 3], x - (int)x);
        return Cubic(lines[0], lines[1], lines[2], lines[3], y - (int)y);
    }
}
