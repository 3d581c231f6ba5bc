using FiberSim.Core.Polarimetry;

namespace FiberSim.Core.Analysis;

/// <summary>Other angles that a view's images may really have been taken at.</summary>
/// <param name="Angles">One for each image, in degrees.</param>
/// <param name="Advice">What happened, and the remedy.</param>
internal sealed record AngleSlip(double[] Angles, string Advice)
{
    private const int MostViews = 9;

    /// <summary>The usual ways in which a whole series is misread, the likeliest first.</summary>
    public static IEnumerable<AngleSlip> Usual(MeasurementLayout layout, int view)
    {
        int count = layout.Rotations.Count, views = layout.Views.Count;
        AngleSlip Of(Func<int, double> angleOf, string advice)
        {
            double[] angles = new double[count];
            for (int image = 0; image < count; image++)
                angles[image] = angleOf(image);
            return new AngleSlip(angles, advice);
        }

        yield return Steps(count, 180.0 / count, "even steps over a half turn");
        yield return Closing(count);
        if (count > 4)
            yield return Steps(count, 360.0 / count, "a full turn");
        if (count > 5)
            yield return Steps(count, 360.0 / (count - 1), "a full turn with a closing image at 360°");
        foreach ((int first, int step) in (IEnumerable<(int, int)>)[(0, 1), (1, 1), (0, 180 / count)])
        {
            int[] byText = [.. Enumerable.Range(0, count).OrderBy(image => $"{first + image * step}.", StringComparer.Ordinal)];
            if (step > 0 && !byText.SequenceEqual(byText.Order()))
            {
                yield return Of(image => byText[image] * 180.0 / count, "they are out of order, as if their files' numbers " +
                    "had been sorted as text, with 100 before 20; give the folder of these files, or stack them anew");
            }
        }
        for (int mixed = 2; mixed <= MostViews && count / mixed >= 3; mixed++)
        {
            (int run, int each) = (mixed, count / mixed);
            if (count % mixed != 0)
                continue;
            yield return Of(image => image * 180.0 / each,
                $"they fit {run} views of {each} rotations, one after the other; give `tilt`, or one `view` for each");
            yield return Of(image => image / run * 180.0 / each,
                $"they fit {each} rotations with {run} views or channels at each; give each view as a stack of its own");
        }
        if (views > 1)
        {
            yield return Of(image => (view * count + image) / views * 180.0 / count,
                "views are mixed with rotations, as if all views were taken at each rotation in turn; " +
                "check `axes`, or give each view as a stack of its own");
        }
    }

    public static AngleSlip Closing(int count) => Steps(count, 180.0 / (count - 1), "a half turn with a closing image at 180°");

    /// <summary>Two images in each other's place.</summary>
    public static AngleSlip Swap(IReadOnlyList<double> rotations, int first, int second)
    {
        double[] angles = [.. rotations];
        (angles[first], angles[second]) = (angles[second], angles[first]);
        return new AngleSlip(angles, $"images {Math.Min(first, second) + 1} and {Math.Max(first, second) + 1} are out of " +
            "order, each in the other's place; sort them, or give their `angles`");
    }

    private static AngleSlip Steps(int count, double step, string what) => new(
        [.. Enumerable.Range(0, count).Select(image => image * step)],
        $"they fit {what}; give `angles` from 0 to {step * (count - 1):G5} in steps of {step:G5}");
}
