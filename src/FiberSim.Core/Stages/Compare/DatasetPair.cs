using System.Numerics;
using System.Runtime.InteropServices;
using FiberSim.Core.Analysis;
using FiberSim.Core.Formats;
using FiberSim.Core.Formats.Hdf5;

namespace FiberSim.Core.Stages;

/// <summary>Two datasets of one name and shape. Axes are compared as axes, and NaN equals NaN.</summary>
internal sealed class DatasetPair(Hdf5Reader firstFile, Hdf5Reader secondFile, string name)
{
    private const int ValuesAtOnce = 1 << 18;

    private readonly string _leaf = name[(name.LastIndexOf('/') + 1)..];
    private readonly bool _isComplex = firstFile.FindComplex(name) is not null;

    public Hdf5Array First { get; } = firstFile.FindComplex(name) ?? firstFile.Array(name);
    public Hdf5Array Second { get; } = secondFile.FindComplex(name) ?? secondFile.Array(name);

    public Difference Measure((double Absolute, double Relative) tolerance, RunContext context)
    {
        double largest = 0, squares = 0;
        long finite = 0, beyond = 0, done = 0, count = First.All.Length;
        long[] place = new long[First.Shape.Length];
        double[] differences = new double[Math.Min(ValuesAtOnce, count)], second = new double[differences.Length];
        foreach (Slab piece in First.All.Pieces(ValuesAtOnce))
        {
            context.Cancellation.ThrowIfCancellationRequested();
            int length = (int)piece.Length, largestAt = -1;
            Subtract(piece, differences.AsSpan(0, length), second.AsSpan(0, length));
            for (int i = 0; i < length; i++)
            {
                double size = Math.Abs(differences[i]);
                if (double.IsFinite(size))
                    (squares, finite) = (squares + size * size, finite + 1);
                if (double.IsInfinity(size) || size > tolerance.Absolute + tolerance.Relative * Math.Abs(second[i]))
                    beyond++;
                if (size > largest)
                    (largest, largestAt) = (size, i);
            }
            place = largestAt < 0 ? place : piece.CoordinatesOf(largestAt);
            context.Report($"comparing {name}", (double)(done += length) / count);
        }
        return new Difference(largest, place, finite > 0 ? Math.Sqrt(squares / finite) : 0, beyond, count);
    }

    /// <summary>First minus second for a slab: 0 where both are NaN, and infinite where one is.</summary>
    public void Subtract(Slab slab, Span<double> differences, Span<double> second)
    {
        if (_isComplex)
        {
            SubtractComplex(slab, differences, second);
            return;
        }
        First.Read(slab, differences);
        Second.Read(slab, second);
        if (_leaf == MapName.Inclination)
            AlignInclinations(slab, differences, second);
        else if (_leaf == "optic_axis" && slab.Count is [.., 3])
            AlignVectors(differences, second);
        bool isDirection = _leaf == MapName.Direction;
        for (int i = 0; i < differences.Length; i++)
        {
            double difference = differences[i].Equals(second[i]) ? 0 : differences[i] - second[i];
            if (isDirection)
                difference -= 180 * Math.Round(difference / 180);
            differences[i] = double.IsNaN(difference) ? double.PositiveInfinity : difference;
        }
    }

    private static Complex[] ReadComplex(Hdf5Array dataset, Slab slab)
    {
        byte[] stored = new byte[slab.Length * dataset.Type.Size];
        var values = new Complex[slab.Length];
        dataset.ReadStored(slab, stored);
        new NumberType(NumberClass.Float, dataset.Type.Size / 2)
            .Decode(stored, MemoryMarshal.Cast<Complex, double>(values.AsSpan()));
        return values;
    }

    /// <summary>Gives the moduli of the differences and of the second values.</summary>
    private void SubtractComplex(Slab slab, Span<double> differences, Span<double> moduli)
    {
        Complex[] first = ReadComplex(First, slab), second = ReadComplex(Second, slab);
        for (int i = 0; i < first.Length; i++)
        {
            double distance = first[i].Equals(second[i]) ? 0 : (first[i] - second[i]).Magnitude;
            (differences[i], moduli[i]) = (double.IsNaN(distance) ? double.PositiveInfinity : distance, second[i].Magnitude);
        }
    }

    private static void AlignVectors(ReadOnlySpan<double> first, Span<double> second)
    {
        for (int i = 0; i < first.Length; i += 3)
        {
            if (first[i] * second[i] + first[i + 1] * second[i + 1] + first[i + 2] * second[i + 2] < 0)
                (second[i], second[i + 1], second[i + 2]) = (-second[i], -second[i + 1], -second[i + 2]);
        }
    }

    /// <summary>(φ + 180°, −α) is the same axis, so the sign turns where two directions meet across the wrap.</summary>
    private void AlignInclinations(Slab slab, ReadOnlySpan<double> first, Span<double> second)
    {
        string direction = $"{name[..^_leaf.Length]}direction";
        if (firstFile.Find(direction) is not { } firstDirection || !firstDirection.Shape.SequenceEqual(First.Shape)
            || secondFile.Find(direction) is not { } secondDirection || !secondDirection.Shape.SequenceEqual(First.Shape))
        {
            return;
        }
        (double? firstSigned, double? secondSigned) = (First.Number("signed"), Second.Number("signed"));
        if (firstSigned == 0 || secondSigned == 0)
            return;
        float[] firstAngles = new float[first.Length], secondAngles = new float[first.Length];
        firstDirection.Read<float>(slab, firstAngles);
        secondDirection.Read<float>(slab, secondAngles);
        for (int i = 0; i < first.Length; i++)
        {
            // A fiber along the light has no direction to turn with.
            if (Math.Abs(first[i]) == 90 && second[i] == -first[i])
            {
                second[i] = first[i];
            }
            // Where neither file says whether it has a sign, the nearer reading holds.
            else if (Math.Abs(firstAngles[i] - secondAngles[i]) > 90
                && ((firstSigned ?? secondSigned) is not null || first[i] * second[i] < 0))
            {
                second[i] = -second[i];
            }
        }
    }
}
