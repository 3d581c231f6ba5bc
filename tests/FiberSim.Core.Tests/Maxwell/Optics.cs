using System.Numerics;
using MathNet.Numerics;

namespace FiberSim.Core.Tests.Maxwell;

/// <summary>Textbook solutions, for light of 525 nm in a background of 1.37. Lengths are in µm.</summary>
internal static class Optics
{
    public const double Background = 1.37, Vacuum = 2 * Math.PI / 0.525;

    /// <summary>Airy's sum of Fresnel's amplitudes. The transmitted phase is relative to the background.</summary>
    public static (Complex Transmitted, Complex Reflected) Slab(
        Complex index, double thickness, double tilt = 0, bool isInPlane = false)
    {
        double lateral = Background * double.SinPi(tilt / 180), outer = Background * double.CosPi(tilt / 180);
        Complex inner = Complex.Sqrt(index * index - lateral * lateral);
        (Complex first, Complex second) = isInPlane ? (Background * Background / outer, index * index / inner) : (outer, inner);
        Complex fresnel = (first - second) / (first + second),
            passage = Complex.Exp(Complex.ImaginaryOne * Vacuum * inner * thickness);
        Complex echoes = 1 - fresnel * fresnel * passage * passage;
        return ((1 - fresnel * fresnel) * passage / echoes * Complex.FromPolarCoordinates(1, -Vacuum * outer * thickness),
            fresnel * (1 - passage * passage) / echoes);
    }

    /// <summary>
    /// The index of the wave that runs along a stack of two equally thick layers: where the trace of a period's transfer
    /// matrix is 2 (Rytov 1956).
    /// </summary>
    public static double IndexAlongLayers(double first, double second, double period, bool isFieldAcross)
    {
        double HalfTrace(double index)
        {
            (Complex a, Complex b) = (Complex.Sqrt(first * first - index * index), Complex.Sqrt(second * second - index * index));
            Complex ratio = isFieldAcross ? a / b * second * second / (first * first) : a / b;
            (a, b) = (a * Vacuum * period / 2, b * Vacuum * period / 2);
            return (Complex.Cos(a) * Complex.Cos(b) - (ratio + 1 / ratio) / 2 * Complex.Sin(a) * Complex.Sin(b)).Real;
        }

        return MathNet.Numerics.RootFinding.Bisection.FindRoot(
            index => HalfTrace(index) - 1, Math.Min(first, second) + 1e-6, Math.Max(first, second) - 1e-6, 1e-12);
    }

    /// <summary>
    /// Ey for light polarised along a cylinder on the y axis, or Ex for light across it, over the incident wave there
    /// (Bohren and Huffman 1983, section 8.4).
    /// </summary>
    public static Complex BehindCylinder(double index, double radius, double x, double z, bool isAlong)
    {
        const double Number = Background * Vacuum, Step = 1e-4;
        Complex Scattered(double height) => Enumerable.Range(0, 20).Aggregate(Complex.Zero, (sum, order) => sum
            + (order == 0 ? 1 : 2) * Complex.Pow(Complex.ImaginaryOne, order) * Coefficient(order, index, radius, isAlong)
            * Hankel(order, Number * double.Hypot(x, height)) * Math.Cos(order * Math.Atan2(x, height)));

        Complex field = isAlong ? Scattered(z) : (Scattered(z + Step) - Scattered(z - Step)) / new Complex(0, 2 * Step * Number);
        return 1 + field * Complex.FromPolarCoordinates(1, -Number * z);
    }

    /// <summary>The power in the plane wave at this sine, for one such cylinder in a window of some width.</summary>
    public static double ScatteredByCylinder(double index, double radius, double sine, double width, bool isAlong)
    {
        Complex amplitude = Enumerable.Range(0, 20).Aggregate(Complex.Zero, (sum, order) =>
            sum + (order == 0 ? 1 : 2) * Coefficient(order, index, radius, isAlong) * Math.Cos(order * Math.Asin(sine)));
        return Math.Pow(2 * amplitude.Magnitude / (width * Background * Vacuum), 2) / Math.Sqrt(1 - sine * sine);
    }

    private static Complex Coefficient(int order, double index, double radius, bool isAlong)
    {
        Complex Slope(Func<int, double, Complex> function, double at) =>
            order / at * function(order, at) - function(order + 1, at);

        (double outer, double inner) = (Background * Vacuum * radius, index * Vacuum * radius);
        Complex ratio = (isAlong ? index / Background : Background / index) * Slope(Bessel, inner) / Bessel(order, inner);
        return (ratio * Bessel(order, outer) - Slope(Bessel, outer)) / (Slope(Hankel, outer) - ratio * Hankel(order, outer));
    }

    private static Complex Bessel(int order, double at) => SpecialFunctions.BesselJ(order, at);

    private static Complex Hankel(int order, double at) =>
        new(SpecialFunctions.BesselJ(order, at), SpecialFunctions.BesselY(order, at));
}
