using FiberSim.Core.Analysis;
using FiberSim.Core.Formats.Images;
using FiberSim.Core.Numerics;
using FiberSim.Core.Polarimetry;

namespace FiberSim.Core.Importing;

/// <summary>
/// The rotations in the names of folders' images. A number in a name may be anything, so the images must agree.
/// </summary>
internal static class NamedAngles
{
    private const int SampledRows = 16, SampledColumns = 256;

    /// <summary>Even steps over 180° win only if they leave less than this share of the names' misfit.</summary>
    private const double Advantage = 0.7;

    /// <summary>Rounding alone leaves this share of the mean.</summary>
    private const double Rounding = 1e-5;

    private const double DarkShare = 0.05;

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
            SinusoidFit fit = SampleOf(stacks[0], count);
            double[]? best = lists.Where(list => SinusoidFit.Basis(list).Count == 3).MinBy(fit.Misfit);
            if (best is not null && !(Advantage * fit.Misfit(best) > fit.Misfit(layout.Rotations) + Rounding))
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

    /// <summary>A lattice of the first view's pixels, without the dark ones, whose signal is mostly noise.</summary>
    private static SinusoidFit SampleOf(ImageStack stack, int rotations)
    {
        float[] images = new float[stack.Count * stack.Columns];
        List<float[]> pixels = [];
        int rowStep = Math.Max(1, stack.Rows / SampledRows), columnStep = Math.Max(1, stack.Columns / SampledColumns);
        for (int row = rowStep / 2; row < stack.Rows; row += rowStep)
        {
            stack.ReadBand(IndexRange.OfCount(row, 1), images);
            for (int column = 0; column < stack.Columns; column += columnStep)
                pixels.Add([.. Enumerable.Range(0, rotations).Select(image => images[image * stack.Columns + column])]);
        }
        List<int> all = [.. Enumerable.Range(0, pixels.Count)];
        double least = DarkShare * all.Quantile(0.95, pixel => pixels[pixel].Sum());
        float[] byImage = [.. Enumerable.Range(0, rotations).SelectMany(image => pixels.Select(pixel => pixel[image]))];
        return new SinusoidFit(byImage, rotations, all.FindAll(pixel => pixels[pixel].Sum() >= least));
    }
}
