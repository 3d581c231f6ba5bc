using FiberSim.Core.Numerics;

namespace FiberSim.Core.Fibers.Design;

/// <summary>How the fibers of a bundle are spread over its cross-section.</summary>
public enum Arrangement
{
    /// <summary>Independent and uniform.</summary>
    Random,

    /// <summary>A triangular grid, in which each fiber has six neighbours.</summary>
    Hexagonal,
}

/// <summary>Where fibers pierce a bundle's narrowest cross-section. Give one of count, spacing and volume fraction.</summary>
/// <param name="Arrangement">At random or on a grid.</param>
public sealed record Seeding(Arrangement Arrangement = Arrangement.Random)
{
    private const int BytesPerFiber = 200;
    private const double MostSparseness = 1e5, MostCandidates = 2e9;
    private static readonly double RowPitch = Math.Sqrt(3) / 2;

    /// <summary>The number of fibers.</summary>
    public int? Count { get; init; }

    /// <summary>The distance between neighbours on the grid, in µm. Random seeds get the same density.</summary>
    public double? Spacing { get; init; }

    /// <summary>The fibers' cross-sections as a share of the bundle's, which they fill once they no longer overlap.</summary>
    public double? VolumeFraction { get; init; }

    /// <summary>A sweep over a mixture ends in a bundle of no fibers.</summary>
    internal bool IsEmpty => Count == 0 || VolumeFraction == 0;

    internal void AddTo(SettingList list)
    {
        list.Choice("arrangement", Arrangement);
        list.Number("count", Count, Interval.Whole(0));
        list.Number("spacing", Spacing, Interval.Positive);
        list.Number("volume-fraction", VolumeFraction, Interval.Share);
    }

    internal List<Seed> Place(SeedArea area, Radii radii, RandomStream random, Action<double>? takeCount = null)
    {
        if (IsEmpty)
            return [];
        double areaOfEach = area.Size / Count ?? RowPitch * Spacing * Spacing ?? radii.MeanCrossSection() / VolumeFraction
            ?? throw new InputException("the number of fibers is open; give count, spacing or volume-fraction");
        double count = Count ?? Math.Max(1, Math.Round(area.Size / areaOfEach));
        MemoryBudget.Require(BytesPerFiber * count, $"a bundle of {count:G3} fibers", "check the units of its sizes");
        if (!(area.Sparseness < MostSparseness && area.Sparseness * count < MostCandidates))
            throw TooThin();
        takeCount?.Invoke(count);
        if (takeCount is not null)
            return Scatter(area, (int)Math.Min(count, BundleForecast.PilotSeeds), random);
        if (Arrangement == Arrangement.Random)
            return Scatter(area, (int)count, random);
        double spacing = Spacing ?? Math.Sqrt(areaOfEach / RowPitch);
        return Count is { } wanted ? GridOf(wanted, area, spacing, random) : Grid(area, spacing, random);
    }

    private static InputException TooThin() =>
        new("its cross-section is too thin to place its fibers in; check the units of its sizes");

    private static List<Seed> Scatter(SeedArea area, int count, RandomStream random)
    {
        List<Seed> seeds = new(count);
        for (long draw = 0; seeds.Count < count; draw++)
        {
            if (draw > 100 * area.Sparseness * (seeds.Count + 1))
                throw TooThin();
            var seed = new Seed(
                area.Width * random.NextUniform(-0.5, 0.5), area.Height * random.NextUniform(-0.5, 0.5), random.For(draw));
            if (area.Contains(seed))
                seeds.Add(seed);
        }
        return seeds;
    }

    /// <summary>Tightens the grid until it holds enough, and drops the outermost of those that are too many.</summary>
    private static List<Seed> GridOf(int count, SeedArea area, double spacing, RandomStream random)
    {
        List<Seed> seeds = Grid(area, spacing, random);
        for (double tightest = spacing / 8; seeds.Count < count;)
        {
            spacing *= Math.Min(0.999, Math.Pow((seeds.Count + 1.0) / count, 0.25));
            seeds = spacing > tightest ? Grid(area, spacing, random) : throw TooThin();
        }
        return [.. seeds.OrderBy(seed => double.Hypot(seed.Side / area.Width, seed.Up / area.Height)).Take(count)];
    }

    private static List<Seed> Grid(SeedArea area, double spacing, RandomStream random)
    {
        double pitch = area.IsRing ? area.Width / Math.Max(1, Math.Floor(area.Width / spacing)) : spacing;
        // A seed on the rim stays inside despite rounding; a ring's two rims are one line, which takes seeds once.
        double left = -0.5 * area.Width * (1 + 1e-12), right = area.IsRing ? left + area.Width : -left;
        double rows = Math.Floor(0.5 * area.Height * (1 + 1e-12) / (RowPitch * spacing));
        if (!((2 * rows + 1) * (area.Width / pitch + 1) < MostCandidates))
        {
            throw new InputException(
                $"its cross-section is too large for a grid of {spacing:G3} µm; check the units of its sizes");
        }
        List<Seed> seeds = [];
        for (long row = -(long)rows, index = 0; row <= rows; row++)
        {
            double shift = (row & 1) / 2.0;
            for (double column = Math.Ceiling(left / pitch - shift) + shift; column * pitch <= right; column++)
            {
                var seed = new Seed(column * pitch, row * RowPitch * spacing, random.For(index++));
                if (area.Contains(seed))
                    seeds.Add(seed);
            }
        }
        return seeds;
    }
}
