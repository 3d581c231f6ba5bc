namespace FiberSim.Core.Polarimetry;

/// <summary>
/// A lamp whose angles and wavelengths are normally distributed, as a few plane waves of equal power that do not interfere.
/// They come in opposite pairs and have exactly the lamp's variances, so their mean is exact for any cubic polynomial.
/// Equal powers average the speckle better than the unequal weights of a Gaussian quadrature would.
/// </summary>
internal static class Lamp
{
    /// <summary>A normal distribution's full width at half its maximum, in units of σ.</summary>
    private const double FullWidth = 2.3548200450309493;

    /// <summary>The beams of each view in turn.</summary>
    public static Beam[] BeamsOf(IReadOnlyList<View> views, SimulationSettings settings)
    {
        (View Offset, double Wavelength)[] waves =
            settings.BeamsPerView == 1 ? [(default, settings.Wavelength)] : Spread(settings);
        return [.. views.SelectMany(view => waves.Select(wave => new Beam(view, wave.Offset, wave.Wavelength)))];
    }

    private static (View, double)[] Spread(SimulationSettings settings)
    {
        int pairs = settings.BeamsPerView / 2;
        double[] x = new double[pairs], y = new double[pairs], color = new double[pairs];
        for (int i = 0; i < pairs; i++)
        {
            // Rings of equal probability, at azimuths that the golden ratio spreads over half a turn.
            double radius = Math.Sqrt(-2 * Math.Log(1 - (i + 0.5) / pairs));
            (double sin, double cos) = double.SinCosPi(i * 0.6180339887498949);
            (x[i], y[i]) = (radius * cos, radius * sin);
            color[i] = MathNet.Numerics.SpecialFunctions.ErfInv(settings.Divergence > 0
                ? 2 * ((0.3 + i * 0.7548776662466927) % 1) - 1
                : (i + 0.5) / pairs);
        }
        Whiten(settings.Divergence > 0 ? [x, y, color] : [color]);

        (View, double) Wave(int i, int sign) => (
            new View(sign * settings.Divergence * double.Hypot(x[i], y[i]), 180 * double.Atan2Pi(y[i], x[i])),
            settings.Wavelength + sign * color[i] * settings.Bandwidth / FullWidth);
        return [.. Enumerable.Range(0, 2 * pairs).Select(i => Wave(i / 2, i % 2 == 0 ? 1 : -1))];
    }

    /// <summary>Makes the coordinates uncorrelated, and each one's mean square 1 (Gram and Schmidt).</summary>
    private static void Whiten(double[][] coordinates)
    {
        static double MeanProduct(double[] a, double[] b) => a.Zip(b, (first, second) => first * second).Average();

        for (int next = 0; next < coordinates.Length; next++)
        {
            double[] own = coordinates[next];
            foreach (double[] earlier in coordinates[..next])
            {
                double shared = MeanProduct(own, earlier);
                for (int i = 0; i < own.Length; i++)
                    own[i] -= shared * earlier[i];
            }
            double size = Math.Sqrt(MeanProduct(own, own));
            for (int i = 0; i < own.Length; i++)
                own[i] /= size;
        }
    }
}
