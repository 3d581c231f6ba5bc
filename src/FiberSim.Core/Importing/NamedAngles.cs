using FiberSim.Core.Formats.Images;
using FiberSim.Core.Numerics;
using FiberSim.Core.Polarimetry;
using MathNet.Numerics.LinearAlgebra;

namespace FiberSim.Core.Importing;

/// <summary>
/// The rotations in the names of folders' images. A number in a name may be anything, so the images must agree.
/// </summary>
internal static class NamedAngles
{
    private const int SampledRows = 16, SampledColumns = 256;

    /// <summary>Even steps over 180° win only if they leave less than this share of the names' squared residuals.</summary>
    private const double Advantage = 0.5;

    /// <summary>Rounding alone leaves this share of the squared intensities.</summary>
    private const double Rounding = 1e-10;

    /// <summary>Null if the names hold none that fit.</summary>
    public static double[]? Of(IReadOnlyList<ImageStack> stacks, MeasurementLayout layout, ImageContext files)
    {
        int count = layout.Rotations.Count;
        IEnumerable<double[]> ListsOf(ImageStack stack) => ImageNames.Angles(stack.Stored.Members ?? [])
            .Where(all => all.Index().All(angle => angle.Item == all[angle.Index % count])).Select(all => all[..count]);

        double[][] lists = [.. ListsOf(stacks[0]).Where(list => stacks.All(stack => ListsOf(stack).Any(list.SequenceEqual)))
            .Select(ImageNames.Unrounded)];
        if (lists.Length > 0)
        {
            Matrix<double> products = ProductsOf(stacks[0], count);
            double[] best = lists.MinBy(list => Residual(products, list))!;
            if (Advantage * Residual(products, best) <= Residual(products, layout.Rotations) + Rounding * products.Trace())
                return best;
            files.Note(
                $"{stacks[0].Name}: the images do not fit the numbers in their names as angles; taking even steps over 180°");
        }
        foreach (string odd in stacks.Select(stack => ImageNames.FirstOutOfStep(stack.Stored.Members ?? [])).OfType<string>())
        {
            files.Warnings.Add(new("image-out-of-step",
                $"{odd}: its number is out of step; if a file is missing or the angles are uneven, give `angles`"));
        }
        return null;
    }

    /// <summary>Σ I Iᵀ over a lattice of the first view's pixels, from which the residuals at any angles follow.</summary>
    private static Matrix<double> ProductsOf(ImageStack stack, int rotations)
    {
        float[] images = new float[stack.Count * stack.Columns];
        List<double[]> pixels = [new double[rotations]];
        int rowStep = Math.Max(1, stack.Rows / SampledRows), columnStep = Math.Max(1, stack.Columns / SampledColumns);
        for (int row = rowStep / 2; row < stack.Rows; row += rowStep)
        {
            stack.ReadBand(IndexRange.OfCount(row, 1), images);
            for (int column = 0; column < stack.Columns; column += columnStep)
                pixels.Add([.. Enumerable.Range(0, rotations).Select(image => (double)images[image * stack.Columns + column])]);
        }
        Matrix<double> all = Matrix<double>.Build.DenseOfRowArrays(pixels.Where(pixel => pixel.All(double.IsFinite)));
        return all.TransposeThisAndMultiply(all);
    }

    /// <summary>What a0 + a2 cos 2ρ + b2 sin 2ρ leaves unexplained; infinite for angles that do not determine it.</summary>
    private static double Residual(Matrix<double> products, IReadOnlyList<double> angles)
    {
        Matrix<double> basis = Matrix<double>.Build.DenseOfRowArrays(
            angles.Select(angle => new[] { 1, double.CosPi(angle / 90), double.SinPi(angle / 90) }));
        Matrix<double> normal = basis.TransposeThisAndMultiply(basis);
        return normal.Determinant() < 1e-6
            ? double.PositiveInfinity
            : products.Trace() - (normal.Inverse() * basis.TransposeThisAndMultiply(products * basis)).Trace();
    }
}
