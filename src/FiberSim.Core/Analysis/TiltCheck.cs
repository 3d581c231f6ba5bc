using FiberSim.Core.Numerics;
using FiberSim.Core.Polarimetry;

namespace FiberSim.Core.Analysis;

/// <summary>Whether one fiber in each pixel explains all views, from the tilt fit of some pixels of the tissue.</summary>
internal sealed class TiltCheck
{
    /// <summary>A χ² of more than this many times its degrees of freedom is no chance.</summary>
    public const double MostExcess = 2;

    private const int MostPixels = 256, FewestForOrder = 48;

    /// <summary>A weaker signal hardly tells trel from the inclination, so it reaches the bound by noise.</summary>
    private const double LeastRetardation = 0.15;

    /// <summary>What another order of the views must explain, as a share of the mean intensity.</summary>
    private const double LeastOrderMisfit = 0.012;

    /// <summary>In pixels. Beyond it, the views' rays meet different fibers, and no fit is expected to explain them.</summary>
    private const double MostParallax = 3;

    /// <summary>In degrees. No stage tilts so little, and 0.35 rad are 20°.</summary>
    private const double LeastTilt = 0.35;

    private readonly Section _section;
    private readonly MeasurementLayout _layout;
    private readonly AnalysisSettings _settings;
    private readonly Band _pixels;
    private readonly List<int> _all;

    /// <param name="section">With tilted views.</param>
    /// <param name="settings">Complete.</param>
    /// <param name="lattice">With its tissue mask.</param>
    public TiltCheck(Section section, AnalysisSettings settings, Band lattice)
    {
        (_section, _layout, _settings) = (section, section.Images!.Layout, settings);
        float[] mask = lattice[MapName.TissueMask];
        _pixels = lattice.Pick(lattice.Where(pixel => mask[pixel] > 0).Thinned(MostPixels), _layout.ImageCount);
        _all = _pixels.Where(_ => true);
    }

    /// <summary>What χ² averages. Each view's mean takes a degree of freedom, and the fiber three.</summary>
    public static int ExpectedChiSquare(MeasurementLayout layout) => layout.ImageCount - layout.Views.Count - 3;

    /// <summary>The first finding, since it causes the later ones.</summary>
    public StageWarning? Run()
    {
        double tilt = _layout.Views.Max(view => Math.Abs(view.Tilt));
        if (tilt < LeastTilt)
        {
            return new StageWarning("angles-in-radians",
                $"{_section.Name}: its views are tilted by only {tilt:G3}°; if that is in radians, give `tilt` in degrees");
        }
        if (_section.Thickness / 2 * double.TanPi(tilt / 180) > MostParallax * _section.Grid.PixelSize)
            return null;
        string? order = null;
        float[] chiSquares = Fit(_layout.Views), atBound = [.. _pixels.Values(MapName.TrelAtBound)];
        if (_layout.Views.Count >= 3 && _all.Count >= FewestForOrder && AreDirectionsVaried())
            order = BetterOrder(chiSquares);
        return order is null
            ? ExcessOf(chiSquares) ?? BoundOf(atBound)
            : new StageWarning("views-out-of-order", $"{_section.Name}: its views fit better {order}");
    }

    private float[] Fit(IReadOnlyList<View> views)
    {
        var fit = new TiltFit(_layout with { Views = views }, _settings.Gain!.Value, _settings.MaxTrel);
        if (WideLanes.IsAccelerated)
            fit.Fill<WideLanes>(_pixels);
        else
            fit.Fill<PortableLanes>(_pixels);
        return [.. _pixels.Values(MapName.ChiSquare)];
    }

    /// <summary>In one uniform crossing, which no single fiber explains, another order may fit better by chance.</summary>
    private bool AreDirectionsVaried()
    {
        (double x, double y) = (0, 0);
        foreach (float direction in _pixels.Values(MapName.Direction))
            (x, y) = direction >= 0 ? (x + double.CosPi(direction / 90), y + double.SinPi(direction / 90)) : (x, y);
        return double.Hypot(x, y) < 0.9 * _all.Count;
    }

    /// <summary>Azimuths that are all off by 180° fit as well as the right ones: they only flip the inclination's sign.</summary>
    private string? BetterOrder(float[] given)
    {
        const string Remedy = "give the stacks in the order of their views, or one `view` for each";
        const string Sense = "check `clockwise`, or give one `view` for each stack";
        View[] views = [.. _layout.Views];
        View[] Turned(Func<double, double> turn) => Array.ConvertAll(views, view => view with { Azimuth = turn(view.Azimuth) });
        List<(View[] Views, string Advice)> orders =
        [
            (Turned(azimuth => -azimuth), $"with their azimuths, or the rotations, running the other way round; {Sense}"),
            (Turned(azimuth => 90 - azimuth), $"with x and y exchanged in their azimuths; {Sense}"),
            (Turned(azimuth => azimuth + 90), "with their azimuths or the rotations turned by 90°; " +
                "check `direction-offset`, or give one `view` for each stack"),
            ([.. views[1..], views[0]], $"with the first one last; {Remedy}"),
        ];
        for (int view = 1; view < views.Length && views.Length <= 5; view++)
        {
            View[] swapped = [.. views];
            (swapped[view - 1], swapped[view]) = (views[view], views[view - 1]);
            orders.Add((swapped, $"with views {view} and {view + 1} in each other's place; {Remedy}"));
        }

        // Without noise, parallax alone may favour another order, but by little.
        double least = LeastOrderMisfit * LeastOrderMisfit / _all.Median(SquaredMisfitOfUnit);
        (double Gain, string? Advice) best = (Math.Max(least, 0.05 * _all.Median(pixel => given[pixel])), null);
        foreach ((View[] order, string advice) in orders)
        {
            float[] other = Fit(order);
            double gain = _all.Median(pixel => given[pixel] - other[pixel]);
            if (gain > best.Gain && _all.FindAll(pixel => other[pixel] < given[pixel]).Count > 0.78 * _all.Count)
                best = (gain, advice);
        }
        return best.Advice;
    }

    /// <summary>The mean square over a pixel's images, relative to their squared mean, that adds 1 to χ².</summary>
    private double SquaredMisfitOfUnit(int pixel) =>
        _settings.Gain!.Value / (_pixels[MapName.Transmittance][pixel] / 2) / _layout.ImageCount;

    private StageWarning? ExcessOf(float[] chiSquares)
    {
        double expected = Math.Max(1, ExpectedChiSquare(_layout)), gain = _settings.Gain!.Value;
        double ratio = _all.Median(pixel => chiSquares[pixel]) / expected;
        double misfit = Math.Sqrt(_all.Median(pixel => (chiSquares[pixel] - expected) * SquaredMisfitOfUnit(pixel)));
        return ratio > MostExcess + 6 / Math.Sqrt(expected * _all.Count) && misfit > RotationCheck.MostMisfit
            ? new StageWarning("chi-square-high", $"{_section.Name}: χ² is {ratio:F1} times what a gain of {gain:G4} explains, " +
                $"or {100 * misfit:F0} % of the mean intensity; check `gain`, `tilt` and `max-trel`, and that the views are in " +
                "order and line up")
            : null;
    }

    private StageWarning? BoundOf(float[] atBound)
    {
        float[] retardation = _pixels[MapName.Retardation];
        int count = _all.FindAll(pixel => retardation[pixel] > LeastRetardation && atBound[pixel] > 0).Count;
        return count > _all.Count / 2
            ? new StageWarning("trel-at-bound", $"{_section.Name}: trel stops at its bound of {_settings.MaxTrel:G4} in " +
                $"{100 * count / _all.Count} % of the tissue, whose inclinations then read too flat; " +
                "raise `max-trel`, and check `tilt` and that the views line up")
            : null;
    }
}
