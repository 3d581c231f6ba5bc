using FiberSim.Core.Numerics;
using FiberSim.Core.Polarimetry;

namespace FiberSim.Core.Tests.Uncertainty;

/// <summary>One pixel's posterior in plain angles and double precision, with two plain ways to its interval widths.</summary>
/// <param name="section">Its first pixel is the one.</param>
/// <param name="direction">The best fit's, in degrees.</param>
/// <param name="maxTrel">The end of the prior.</param>
internal sealed class PlainPosterior(SyntheticSection section, double direction, double maxTrel)
{
    private const double Gain = 3, Level = 0.95;

    private readonly ViewSums[] _views = [.. section.Layout.Views.Select((view, index) => ViewSums.Of(section, view, index))];

    /// <summary>Sums the posterior over the middles of cells, whose edges crowd where it is narrow.</summary>
    public double[] WidthsByQuadrature(double directionReach)
    {
        double[][] edges =
        [
            Edges(40, share => direction + directionReach * (2 * share - 1)),
            Edges(120, share => -90 * double.CosPi(share)),
            Edges(200, share => maxTrel * share * share),
        ];
        double[][] middles = Array.ConvertAll(edges, at => at.Zip(at[1..], (low, high) => (low + high) / 2).ToArray());
        double[][] masses = Array.ConvertAll(middles, at => new double[at.Length]);
        for (int i = 0; i < middles[0].Length; i++)
        {
            for (int j = 0; j < middles[1].Length; j++)
            {
                Func<double, double> chiSquare = ChiSquareAlong(middles[0][i], middles[1][j]);
                for (int k = 0; k < middles[2].Length; k++)
                {
                    double area = (edges[1][j + 1] - edges[1][j]) * (edges[2][k + 1] - edges[2][k]);
                    double mass = area * Math.Exp(-chiSquare(middles[2][k]) / 2);
                    (masses[0][i], masses[1][j], masses[2][k]) = (masses[0][i] + mass, masses[1][j] + mass, masses[2][k] + mass);
                }
            }
        }
        return [.. edges.Zip(masses, ShortestWidth)];
    }

    /// <summary>The serial stretch move of Goodman and Weare 2010, from a small ball round a fiber.</summary>
    public double[] WidthsByStretchMoves(double inclination, double trel, Random random)
    {
        const int Walkers = 32, Steps = 4000, WarmUp = 500;
        Vec3[] walkers = [.. Enumerable.Range(0, Walkers).Select(_ =>
            new Vec3(direction, inclination, trel)
            + 0.001 * new Vec3(random.NextDouble(), random.NextDouble(), -random.NextDouble()))];
        double[] logs = Array.ConvertAll(walkers, LogDensity);
        List<Vec3> samples = [];
        for (int move = 0; move < Steps * Walkers; move++)
        {
            int walker = move % Walkers;
            Vec3 partner = walkers[(walker + random.Next(1, Walkers)) % Walkers];
            double stretch = Math.Pow(1 + random.NextDouble(), 2) / 2;
            Vec3 trial = partner + stretch * (walkers[walker] - partner);
            double log = LogDensity(trial);
            if (random.NextDouble() < stretch * stretch * Math.Exp(log - logs[walker]))
                (walkers[walker], logs[walker]) = (trial, log);
            if (move >= WarmUp * Walkers)
                samples.Add(walkers[walker]);
        }
        return [ShortestWidth(samples.ConvertAll(at => at.X)), ShortestWidth(samples.ConvertAll(at => at.Y)),
            ShortestWidth(samples.ConvertAll(at => at.Z))];
    }

    private static double[] Edges(int cells, Func<double, double> at) =>
        [.. Enumerable.Range(0, cells + 1).Select(edge => at((double)edge / cells))];

    private static double ShortestWidth(List<double> samples)
    {
        samples.Sort();
        int held = (int)(Level * samples.Count);
        return Enumerable.Range(0, samples.Count - held).Min(first => samples[first + held] - samples[first]);
    }

    private static double ShortestWidth(double[] edges, double[] masses)
    {
        double Quantile(double share)
        {
            (double rest, int cell) = (share * masses.Sum(), 0);
            for (; rest > masses[cell]; cell++)
                rest -= masses[cell];
            return double.Lerp(edges[cell], edges[cell + 1], rest / masses[cell]);
        }

        return Enumerable.Range(0, 100).Select(step => (1 - Level) * (step + 0.5) / 100)
            .Min(below => Quantile(below + Level) - Quantile(below));
    }

    private double LogDensity(Vec3 at) => Math.Abs(at.X - direction) <= 90 && Math.Abs(at.Y) <= 90 && at.Z >= 0 && at.Z <= maxTrel
        ? -ChiSquareAlong(at.X, at.Y)(at.Z) / 2
        : double.NegativeInfinity;

    /// <summary>χ² as a function of trel.</summary>
    private Func<double, double> ChiSquareAlong(double phi, double alpha)
    {
        Vec3 axis = new AxisAngles(phi, alpha).ToVector();
        (double Retardance, double Square, double Product, double Constant)[] terms =
            Array.ConvertAll(_views, sums => sums.For(axis));
        return trel =>
        {
            double sum = 0;
            foreach ((double retardance, double square, double product, double constant) in terms)
            {
                double sine = Math.Sin(retardance * trel);
                sum += sine * sine * square - 2 * sine * product + constant;
            }
            return sum;
        };
    }

    private sealed record ViewSums(View View, (double Signal, double Weight, double Sin, double Cos)[] Images)
    {
        public static ViewSums Of(SyntheticSection section, View view, int index)
        {
            int count = section.Layout.Rotations.Count;
            double[] values = [.. Enumerable.Range(index * count, count)
                .Select(image => (double)section.Images[image * section.Fibers.Length])];
            double mean = values.Average();
            return new ViewSums(view, [.. values.Zip(section.Layout.Rotations, (value, rotation) => (
                value / mean - 1, 1 / (Gain * (value / (mean * mean) + value * value / (count * mean * mean * mean))),
                double.SinPi(rotation / 90), double.CosPi(rotation / 90)))]);
        }

        public (double Retardance, double Square, double Product, double Constant) For(Vec3 axis)
        {
            Vec3 seen = View.Rotate(axis);
            (double sin, double cos) = Math.SinCos(2 * Math.Atan2(seen.Y, seen.X));
            (double square, double product, double constant) = (0, 0, 0);
            foreach ((double signal, double weight, double sinRotation, double cosRotation) in Images)
            {
                double wave = sinRotation * cos - cosRotation * sin;
                (square, product, constant) =
                    (square + weight * wave * wave, product + weight * wave * signal, constant + weight * signal * signal);
            }
            return (Math.PI / 2 * (1 - seen.Z * seen.Z) / double.CosPi(View.Tilt / 180), square, product, constant);
        }
    }
}
