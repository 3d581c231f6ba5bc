using System.Runtime.CompilerServices;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Analysis;

/// <summary>An uneven light, as the glass shows it: each place's brightness, relative to the picture's centre.</summary>
/// <param name="Field">Its A is the logarithm of that brightness.</param>
internal sealed record Lighting(BackgroundField Field)
{
    private const string Map = "lighting";
    private const int MostSpots = 1024, MostDegree = 4;

    /// <summary>A light that differs nowhere by this share from the centre's counts as even.</summary>
    private const double LeastFalloff = 0.005;

    /// <summary>Of the logarithm, in the order of a <see cref="BackgroundField"/>'s terms.</summary>
    public double[] Coefficients => Field.Coefficients[..Field.Terms];

    /// <summary>From <see cref="Coefficients"/>; null if they are not all of some degree.</summary>
    public static Lighting? Of(PixelGrid grid, double[] coefficients)
    {
        int degree = Enumerable.Range(1, MostDegree)
            .FirstOrDefault(degree => BackgroundField.TermsOf(degree) == coefficients.Length);
        return degree == 0 ? null : new(new BackgroundField(grid, degree, [.. coefficients, .. new double[coefficients.Length]]));
    }

    /// <summary>Null unless the brightest of these pixels lie on one smooth surface.</summary>
    /// <param name="grid">The section's.</param>
    /// <param name="lattice">Pixels from all over it.</param>
    /// <param name="quiet">Those of them that retard no more than glass may.</param>
    public static Lighting? Fit(PixelGrid grid, Band lattice, List<int> quiet)
    {
        float[] light = lattice[MapName.Transmittance];
        List<Spot> spots = [];
        foreach (int pixel in quiet.FindAll(pixel => light[pixel] > 0).Thinned(MostSpots))
        {
            (double x, double y) = Centered(grid, lattice.Places![pixel]);
            spots.Add(new Spot(spots.Count, x, y, light[pixel] / 2, 0, 0, double.NaN));
        }
        // A vignette needs the fourth degree, but while the glass grows, that would bend into the tissue.
        Glass? glass =
            Glass.Find([.. spots], 1, Glass.UsualDegree, firstDegree: 2) ?? Glass.Find([.. spots], 1, Glass.UsualDegree);
        return glass is null || glass.Fields[0][1..].Sum(Math.Abs) < LeastFalloff
            ? null
            : Of(grid, [0, .. glass.Refitted(MostDegree).Fields[0][1..]]);
    }

    /// <summary>A copy of the lattice as it would be under an even light.</summary>
    public Band Evened(Band lattice, int images)
    {
        Band even = lattice.Pick(lattice.Where(_ => true), images);
        float[] brightness = Over<PortableLanes>(even), light = even[MapName.Transmittance];
        for (int pixel = 0, pixels = even.Pixels; pixel < pixels; pixel++)
        {
            light[pixel] /= brightness[pixel];
            for (int image = 0; image < images; image++)
                even.Images[image * pixels + pixel] /= brightness[pixel];
        }
        return even;
    }

    /// <summary>The brightness in each pixel of a band or a lattice.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public float[] Over<T>(Band band) where T : unmanaged, ILanes<T>
    {
        float[] brightness = band[Map];
        Span<float> alongRow = stackalloc float[2 * (Field.Degree + 1)];
        // The lanes beyond a run's end are overwritten by the next run.
        for (int first = 0, run = band.Places is null ? Field.Grid.Columns : 1; first < band.Pixels; first += run)
        {
            (int column, int row) = band.Places?[first] ?? (0, band.Rows.First + first / run);
            Field.AlongRow(0, row, alongRow);
            for (int i = 0; i < run; i += T.Count)
            {
                Field.Evaluate(alongRow, column + i, out T logarithm, out T _);
                LaneMath.Exp(logarithm).Store(brightness, first + i);
            }
        }
        return brightness;
    }

    private static (double X, double Y) Centered(PixelGrid grid, (int Column, int Row) place) =>
        (BackgroundField.Centered(place.Column, grid.Columns), BackgroundField.Centered(place.Row, grid.Rows));
}
