using System.Numerics;
using System.Runtime.CompilerServices;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Polarimetry;

/// <summary>Finished rows of a simulation. One thread develops band after band in it.</summary>
internal sealed class SimulatedBand(Simulation simulation, int mostRows)
{
    private const int MatrixElements = 16;

    private readonly SimulationSettings _settings = simulation.Settings;
    private readonly int _columns = simulation.Layout.Grid.Columns;
    private readonly float[] _values = new float[ValuesPerPixel(simulation.Settings) * mostRows * simulation.Layout.Grid.Columns];

    public IndexRange Rows { get; private set; }

    /// <summary>[view, rotation, row, column].</summary>
    public Span<float> Images => _values.AsSpan(0, simulation.Layout.ImageCount * Pixels);

    /// <summary>[view, 4, 4, row, column], or nothing.</summary>
    public Span<float> MuellerMatrices => _values.AsSpan(Images.Length, MatrixValues(_settings) * Pixels);

    private int Pixels => Rows.Count * _columns;

    public static int MatrixValues(SimulationSettings settings) =>
        settings.WithMuellerMatrices ? settings.Views.Count * MatrixElements : 0;

    public static long ValuesPerPixel(SimulationSettings settings) =>
        (long)settings.Views.Count * settings.Rotations.Count + MatrixValues(settings)
            + (settings.WithTruth ? GroundTruth.Fields + (settings.ScattersLight ? DirectionPeaks.Most : 0) : 0);

    /// <summary>
    /// [row, column] of one field of the <see cref="GroundTruth"/>, counted in the order of its declaration. The directions of
    /// scattered light imaging follow them.
    /// </summary>
    public Span<float> Truth(int field) => _values.AsSpan(Images.Length + MuellerMatrices.Length + field * Pixels, Pixels);

    public void Develop(IndexRange rows, PixelRows sums)
    {
        Rows = rows;
        MuellerMatrices.Clear();
        for (int row = rows.First; row < rows.End; row++)
        {
            FormImages(sums[row], row);
            if (_settings.WithMuellerMatrices)
                FormMatrices(sums[row], row);
            if (_settings.WithTruth)
                FormTruth(sums[row].AsSpan(simulation.Channels.FirstOfTruth * _columns), row);
            if (_settings.WithTruth && _settings.ScattersLight)
                FormDirections(sums[row].AsSpan(simulation.Channels.FirstOfTruth * _columns), row);
        }
    }

    /// <summary>The weighted sum of successive lines. Rounding must not leave an extinguished pixel below zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Mix(ReadOnlySpan<float> lines, ReadOnlySpan<float> weights, Span<float> image)
    {
        int column = 0;
        for (; column + Vector<float>.Count <= image.Length; column += Vector<float>.Count)
        {
            Vector<float> sum = default;
            for (int line = 0; line < weights.Length; line++)
                sum += weights[line] * new Vector<float>(lines[(line * image.Length + column)..]);
            Vector.Max(sum, default).CopyTo(image[column..]);
        }
        for (; column < image.Length; column++)
        {
            float sum = 0;
            for (int line = 0; line < weights.Length; line++)
                sum += weights[line] * lines[line * image.Length + column];
            image[column] = Math.Max(sum, 0);
        }
    }

    private Span<float> Line(Span<float> pictures, int picture, int row) =>
        pictures.Slice(picture * Pixels + (row - Rows.First) * _columns, _columns);

    private void FormImages(float[] sums, int row)
    {
        (int elements, int rotations) = (simulation.Channels.Elements.Length, _settings.Rotations.Count);
        for (int image = 0; image < simulation.Layout.ImageCount; image++)
        {
            Span<float> line = Line(Images, image, row);
            Mix(sums.AsSpan(image / rotations * elements * _columns),
                simulation.Channels.Weights.AsSpan(image % rotations * elements, elements), line);
            simulation.Noise?.Apply(image, row, line);
        }
    }

    private void FormMatrices(float[] sums, int row)
    {
        for (int channel = 0; channel < simulation.Channels.FirstOfTruth; channel++)
        {
            (int view, int element) = Math.DivRem(channel, FilterTrain.Elements);
            int place = element == 0 ? 0 : 4 * ((element - 1) / 3 + 1) + (element - 1) % 3 + 1;
            sums.AsSpan(channel * _columns, _columns).CopyTo(Line(MuellerMatrices, view * MatrixElements + place, row));
        }
    }

    private void FormDirections(ReadOnlySpan<float> sums, int row)
    {
        Span<float> histogram = stackalloc float[DirectionPeaks.Bins], directions = stackalloc float[DirectionPeaks.Most];
        for (int column = 0; column < _columns; column++)
        {
            ReadOnlySpan<float> at = sums[column..];
            for (int bin = 0; bin < histogram.Length; bin++)
                histogram[bin] = at[(RayTile.TruthFields + bin) * _columns];
            DirectionPeaks.Find(histogram, at[_columns] + at[2 * _columns] + at[3 * _columns], directions);
            for (int rank = 0; rank < directions.Length; rank++)
                Line(Truth(GroundTruth.Fields + rank), 0, row)[column] = directions[rank];
        }
    }

    private void FormTruth(ReadOnlySpan<float> sums, int row)
    {
        Span<float> directions = Line(Truth(0), 0, row), inclinations = Line(Truth(1), 0, row);
        Span<float> dispersions = Line(Truth(2), 0, row), thicknesses = Line(Truth(3), 0, row);
        for (int column = 0; column < _columns; column++)
        {
            ReadOnlySpan<float> at = sums[column..];
            (directions[column], inclinations[column], dispersions[column], thicknesses[column]) = GroundTruth.Of(
                at[0] * simulation.Grid.VoxelSize,
                new Vec3(at[_columns], at[2 * _columns], at[3 * _columns]),
                new Vec3(at[4 * _columns], at[5 * _columns], at[6 * _columns]));
        }
    }
}
