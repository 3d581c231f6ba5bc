using FiberSim.Core.Analysis;
using FiberSim.Core.Numerics;
using FiberSim.Core.Orientation;
using MathNet.Numerics;

namespace FiberSim.Core.Tests.Orientation;

/// <summary>Maps [section, row, column] of pixels of 2 µm in sections of 5 µm.</summary>
internal sealed record Axes(SectionVolume Stack, AxisAngles[] Angles)
{
    public static Axes Of(int sections, int rows, int columns, Func<int, int, int, AxisAngles> axisAt) => new(
        new SectionVolume(new PixelGrid(rows, columns, 2), 5, sections),
        [.. Enumerable.Range(0, sections * rows * columns).Select(i =>
            axisAt(i / columns / rows, i / columns % rows, i % columns))]);

    public static AxisAngles Drawn(Random random) =>
        new(180 * random.NextDouble(), 180 * double.AsinPi(2 * random.NextDouble() - 1));

    /// <summary>MRtrix3's basis from its definition, with the Legendre functions summed by Rodrigues' formula.</summary>
    public static double[] Textbook(int degree, AxisAngles axis)
    {
        static double Harmonic(int l, int m, double azimuth, double z, double flat)
        {
            int order = Math.Abs(m);
            double derivative = Enumerable.Range(0, (l - order) / 2 + 1).Sum(k =>
                Math.Pow(-1, k) * SpecialFunctions.Binomial(l, k) * SpecialFunctions.Binomial(2 * l - 2 * k, l) / Math.Pow(2, l)
                * SpecialFunctions.Factorial(l - 2 * k) / SpecialFunctions.Factorial(l - 2 * k - order)
                * Math.Pow(z, l - 2 * k - order));
            double norm = Math.Sqrt(
                (2 * l + 1) / (4 * Math.PI) * SpecialFunctions.Factorial(l - order) / SpecialFunctions.Factorial(l + order));
            double around = m == 0 ? 1 : Math.Sqrt(2) * (m > 0 ? Math.Cos(order * azimuth) : Math.Sin(order * azimuth));
            return norm * Math.Pow(-flat, order) * derivative * around;
        }

        (double sine, double cosine) = double.SinCosPi(axis.Inclination / 180);
        return
        [
            .. from l in Enumerable.Range(0, degree + 1)
               where l % 2 == 0
               from m in Enumerable.Range(-l, 2 * l + 1)
               select Harmonic(l, m, double.DegreesToRadians(axis.Direction), sine, cosine),
        ];
    }

    public static AxisAngles[] PeaksOf(OdfLevel level) =>
        [.. level.Peaks.Chunk(3).Where(peak => float.IsFinite(peak[0])).Select(peak =>
            AxisAngles.Of(new Vec3(peak[0], peak[1], peak[2])))];

    public IReadOnlyList<OdfLevel> Levels(OdfSettings settings, int threads = 1) => Odf.OfMaps(
        Stack, Array.ConvertAll(Angles, axis => (float)axis.Direction), Array.ConvertAll(Angles, axis => (float)axis.Inclination),
        settings, new RunContext { Threads = threads });

    /// <summary>The first section alone.</summary>
    public OdfSource Source<T>(OdfSettings settings, bool isSigned = true) where T : unmanaged, ILanes<T>
    {
        MapReader ReaderOf(Func<AxisAngles, double> angle) => (rows, values) =>
        {
            for (int i = 0; i < values.Length; i++)
                values[i] = (float)angle(Angles[rows.First * Stack.Pixels.Columns + i]);
        };

        var maps =
            new OrientationMaps(ReaderOf(axis => axis.Direction), ReaderOf(axis => axis.Inclination)) { IsSigned = isSigned };
        return OdfSource.Of<T>(new MapAxes(new OdfGrid(Stack, settings.Block), [maps]), settings);
    }
}
