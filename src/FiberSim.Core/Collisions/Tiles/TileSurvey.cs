using FiberSim.Core.Fibers;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Collisions.Tiles;

/// <summary>Looks at a model as its fibers pass, to tell whether it needs tiles, and of what size.</summary>
internal sealed class TileSurvey
{
    /// <summary>A model of more points is solved in tiles, unless the settings say otherwise.</summary>
    private const double MostPointsWithoutTiles = 1.5e6;

    /// <summary>Smaller tiles spend more of their work on the halo, and larger ones fall out of the cache.</summary>
    private const double ChosenPointsInTile = 2.5e5;

    private const int MostSamples = 1 << 17;

    private readonly FiberStream _model;
    private readonly SolverSettings _settings;
    private readonly Box _bounds = Box.Empty;
    private readonly double _typicalRadius, _largestRadius, _largestMeanRadius;

    /// <summary>Places at even distances along the fibers.</summary>
    private List<Vec3> _samples = [];

    private double _spacing, _toNextSample;

    public TileSurvey(FiberStream model, SolverSettings settings)
    {
        (_model, _settings) = (model, settings);
        List<(float Length, float Radius)> movable = [];
        double radii = 0, count = 0;
        foreach ((int bundle, FiberPoint[] fiber, _) in model.Fibers)
        {
            double radius = Chains.MeanRadius(fiber), length = Chains.Length(fiber);
            (_bounds, radii) = (_bounds.Union(Extremes.BoundsOf(fiber)), radii + radius);
            count++;
            if (model.Outline.Bundles[bundle].IsFixed)
            {
                Points += fiber.Length;
                continue;
            }
            movable.Add(((float)length, (float)radius));
            _largestMeanRadius = Math.Max(_largestMeanRadius, radius);
            foreach (FiberPoint point in fiber)
                _largestRadius = Math.Max(_largestRadius, point.Radius);
        }
        _typicalRadius = radii / count;
        foreach ((float length, float radius) in movable)
            Points += 1 + length / ShapeLimits.Of(settings, radius, _typicalRadius).SegmentLength;
    }

    /// <summary>About how many the result will have.</summary>
    public double Points { get; }

    public bool IsLarge => Points > MostPointsWithoutTiles && _largestRadius > 0;

    public TilePlan Plan()
    {
        SolverProblem.RequireSegmentsFit(_settings, _typicalRadius);
        double longest = ShapeLimits.Of(_settings, _largestMeanRadius, _typicalRadius).Longest;
        var plan = new TilePlan(_bounds, 0, _typicalRadius, _largestRadius, longest, Points, 0);
        if (!(_bounds.Size.Length / (_settings.Tile ?? plan.Halo) < 1e9))
            throw new InputException($"the model spans {_bounds.Size.Length:G3} µm, over 1E+09 tiles; check its units");
        _spacing = _typicalRadius;
        foreach (FiberPoint[] fiber in _model.Points)
            Sample(fiber);
        double edge = _settings.Tile ?? ChooseEdge(plan.Halo);
        SettingList.Require(edge >= plan.Halo, "tile",
            $"tiles of {edge:G4} µm are smaller than the reach of a segment; give {Rounded(1.1 * plan.Halo):G4} or more");
        SolverProblem.RequireSpanFits(Math.Min(double.Hypot(edge, _bounds.Size.Z), _bounds.Size.Length), _typicalRadius);
        return plan with { Edge = edge, PointsInTile = PointsInFullest(edge) };
    }

    /// <summary>To two digits.</summary>
    private static double Rounded(double length) => double.Parse(FormattableString.Invariant($"{length:G2}"));

    /// <summary>The largest of a ladder of sizes whose tiles are not too full, and hardly less than the model is thick.</summary>
    private double ChooseEdge(double halo)
    {
        double least = Math.Max(6 * halo, Math.Min(_bounds.Size.Z, 12 * halo)), edge = Math.Max(_bounds.Size.X, _bounds.Size.Y);
        while (edge > least && PointsInFullest(edge) is var points && points > ChosenPointsInTile)
            edge *= points > 8 * ChosenPointsInTile ? 0.5 : 0.9;
        return Rounded(Math.Max(edge, least));
    }

    /// <summary>
    /// Few samples in a tile would overstate the fullest, so it is taken as the one that a typical sample is in.
    /// </summary>
    private double PointsInFullest(double edge)
    {
        const int Enough = 200;
        var grid = new TileGrid(_bounds.Low.X, _bounds.Low.Y, edge);
        int[] counts = [.. _samples.CountBy(grid.TileOf).Select(tile => tile.Value)];
        if (counts.Length == 0)
            return Points;
        double fullest = counts.Max() >= Enough ? counts.Max() : counts.Sum(count => count * (count - 1.0)) / _samples.Count;
        return Points * Math.Max(fullest, 0.01) / _samples.Count;
    }

    private void Sample(FiberPoint[] fiber)
    {
        for (int i = 1; i < fiber.Length; i++)
        {
            double length = (fiber[i].Position - fiber[i - 1].Position).Length;
            for (; _toNextSample < length; _toNextSample += _spacing)
            {
                _samples.Add(Vec3.Lerp(fiber[i - 1].Position, fiber[i].Position, _toNextSample / length));
                if (_samples.Count == MostSamples)
                    (_samples, _spacing) = ([.. _samples.Where((_, index) => index % 2 == 1)], 2 * _spacing);
            }
            _toNextSample -= length;
        }
    }
}
