using FiberSim.Core.Fibers;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Stages;

/// <summary>What a histologist would measure of a model: diameters, g-ratios, and the shares of axon and myelin.</summary>
internal static class HistologyDescription
{
    private static readonly int[] Percents = [0, 5, 25, 50, 75, 95, 100];

    /// <summary>Each fiber counts once, with its mean diameter.</summary>
    public static IEnumerable<ResultValue> Distributions(FiberModel model)
    {
        ResultValue[] diameters = Distribution("diameter", "µm", model.Fibers.Select(MeanDiameter));
        return !model.HasGRatios ? diameters :
        [
            .. diameters,
            .. Distribution("g-ratio", "", model.GRatios.Where(ratio => ratio < 1)),
            ResultValue.Of("unmyelinated fibers", model.GRatios.Count(ratio => ratio == 1)),
        ];
    }

    public static IEnumerable<ResultValue> Fractions(FiberModel model, Box box)
    {
        FiberModel within = Repetition.Over(model, box);
        double fibers = VolumeFraction.Of(within, box), axons = VolumeFraction.Of(Axons.OneByOne(within), box);
        int assumed = Axons.CountAssumed(model);
        string caveat = assumed > 0 ? $" (at a g-ratio of {Axons.UsualGRatio} for the {assumed} fibers without one)" : "";
        ResultValue Share(string name, double share) => new(name, ResultValue.Format(share) + caveat, share);
        return
            [ResultValue.Of("volume fraction", fibers), Share("axon fraction", axons), Share("myelin fraction", fibers - axons)];
    }

    /// <summary>Along its length, since points crowd at the nodes of Ranvier.</summary>
    private static double MeanDiameter(FiberPoint[] fiber)
    {
        double length = 0, area = 0;
        for (int i = 1; i < fiber.Length; i++)
        {
            double step = (fiber[i].Position - fiber[i - 1].Position).Length;
            (length, area) = (length + step, area + step * (fiber[i].Radius + fiber[i - 1].Radius));
        }
        return length > 0 ? area / length : 2 * fiber[0].Radius;
    }

    private static ResultValue[] Distribution(string name, string unit, IEnumerable<double> values)
    {
        double[] sorted = [.. values.Order()];
        if (sorted.Length == 0)
            return [];

        double At(int percent)
        {
            double place = percent / 100.0 * (sorted.Length - 1);
            return double.Lerp(sorted[(int)place], sorted[(int)Math.Ceiling(place)], place % 1);
        }

        double mean = sorted.Average();
        bool areEqual = sorted[^1] - sorted[0] <= 1e-12 * mean;
        double deviation = areEqual ? 0 : Math.Sqrt(sorted.Average(value => Math.Pow(value - mean, 2)));
        string text = string.Join(", ", Percents.Select(percent => $"{percent} % {At(percent):G3} {unit}".TrimEnd()));
        return
        [
            ResultValue.Of($"mean {name}", mean, unit),
            ResultValue.Of($"{name} deviation", deviation, unit),
            new ResultValue($"{name} percentiles", text) { Numbers = [.. Percents.Select(At)], Unit = unit },
        ];
    }
}
