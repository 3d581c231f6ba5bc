using FiberSim.Core.Analysis;

namespace FiberSim.Core.Corrections;

/// <summary>
/// Tells whether views that are taken as they are line up. The sample clears most sections at no cost. Only if the views' means
/// differ by more than noise are they registered on trial, since a tilt changes them in other ways too.
/// </summary>
internal static class AlignmentCheck
{
    /// <summary>In pixels.</summary>
    private const double Tolerance = 0.4;

    /// <summary>A difference counts from this share of the picture's variance on.</summary>
    private const double LeastShare = 0.001;

    /// <summary>As <see cref="FoundCorrections.Misalignment"/>; null if nothing speaks against the views.</summary>
    public static double? Run(Section section, Spot[][] spots, RunContext context)
    {
        (int rows, int columns, int rotations) =
            (section.Grid.Rows, section.Grid.Columns, section.Images!.Layout.Rotations.Count);
        Spot[] planar = spots[section.Images.Layout.PlanarView];
        if (Math.Min(rows, columns) < ViewRegistration.ShortestSide
            || !spots.Any(view => view != planar && Differ(planar, view, rotations)))
        {
            return null;
        }

        // An oblique ray meets a thick section's faces beside its pixel, so finer pixels cannot line up.
        double steepest = section.Images.Layout.Views.Max(view => Math.Abs(double.TanPi(view.Tilt / 180)));
        double parallax = (section.Thickness ?? 0) * steepest / 2 / section.Grid.PixelSize;
        var registration = new ViewRegistration(section, context);
        ViewMap[] maps = registration.Run();
        double offset = maps.Where(view => view.Match >= ViewRegistration.LeastMatch && view.Offset > 5 * view.Error)
            .Select(view => view.Offset).DefaultIfEmpty().Max();
        bool isForeign =
            parallax < 1 && maps.Any(view => view.Match < ViewRegistration.LeastMatch / 2) && registration.HasStructure;
        return isForeign ? double.PositiveInfinity : offset > Math.Max(Tolerance, parallax) ? offset : null;
    }

    /// <summary>Whether a straight line through the two views' means leaves more than their noise.</summary>
    private static bool Differ(Spot[] planar, Spot[] view, int rotations)
    {
        (double n, double x, double y, double xx, double xy, double yy, double noise, int noises) = (0, 0, 0, 0, 0, 0, 0, 0);
        for (int i = 0, j = 0; i < planar.Length && j < view.Length;)
        {
            (Spot a, Spot b) = (planar[i], view[j]);
            (i, j) = (a.Index <= b.Index ? i + 1 : i, b.Index <= a.Index ? j + 1 : j);
            if (a.Index != b.Index)
                continue;
            (n, x, y, xx, xy, yy) =
                (n + 1, x + a.Mean, y + b.Mean, xx + a.Mean * a.Mean, xy + a.Mean * b.Mean, yy + b.Mean * b.Mean);
            if (a.Variance + b.Variance >= 0)
                (noise, noises) = (noise + (a.Variance + b.Variance) / rotations, noises + 1);
        }
        (xx, xy, yy, noise) = ((xx - x * x / n) / n, (xy - x * y / n) / n, (yy - y * y / n) / n, noise / Math.Max(noises, 1));
        return xx > 1e-8 * x * x / (n * n) && yy - xy * xy / xx > 1.5 * noise + LeastShare * yy;
    }
}
