using FiberSim.Core.Polarimetry;

namespace FiberSim.Core.Analysis;

/// <summary>
/// Looks for glass on a section's lattice: a population that is the brightest, has one transmittance, and retards no more than
/// noise and optics explain. In doubt there is none, since losing tissue is worse than keeping glass.
/// </summary>
internal sealed class GlassSearch
{
    /// <summary>In standard deviations. Noise takes fewer than one in a thousand pixels of glass beyond each.</summary>
    private const double DimmingLimit = 3.1, RetardationLimit = 3.8, MeanLimit = 3.4;

    /// <summary>The least that counts as tissue however low the noise is: some tenths of a µm of myelin.</summary>
    private const double LeastDimming = 0.002, LeastRetardation = 0.005;

    /// <summary>The most that the optics retard: by itself, and as a share of the strongest fibers.</summary>
    private const double MostOfOptics = 0.07, OpticsShare = 0.15;

    /// <summary>What single precision leaves of a retardation of 0.</summary>
    private const double Rounding = 2e-5;

    private const int MostTested = 512, FewestForEmpty = 100;

    private readonly Band _lattice;
    private readonly MeasurementLayout? _layout;
    private readonly int _planarView;
    private readonly float[] _light, _retardation;
    private readonly List<int> _all;
    private readonly bool _isNoiseMeasured;
    private readonly double _lightNoise, _signalNoise, _strong;

    public GlassSearch(Section section, int planarView, Band lattice)
    {
        (_lattice, _planarView, _all) = (lattice, planarView, lattice.Where(_ => true));
        (_light, _retardation) = (lattice[MapName.Transmittance], lattice[MapName.Retardation]);
        _layout = section.Images is SinusoidImages ? null : section.Images?.Layout;
        PixelNoise? measured = _layout is null ? null : PixelNoise.Measure(lattice, _layout, planarView);
        PixelNoise noise = measured ?? PixelNoise.Guess(lattice);
        _isNoiseMeasured = measured is not null;
        (_lightNoise, _signalNoise) =
            (Math.Max(noise.Transmittance, LeastDimming / DimmingLimit), Math.Max(noise.Retardation, Rounding));
        _strong = _all.Quantile(0.995, Retardation);
    }

    /// <summary>Null if the section shows no glass, or nothing that differs from it.</summary>
    public TissueMask? Find()
    {
        TissueMask? narrow = Bare() ?? BehindOptics(), wide = UnevenlyLit();
        if (narrow is null || wide is null)
            return narrow ?? wide;

        // Under an uneven light, the narrow peak is only the brightest of the glass.
        int Count(double least) =>
            _all.FindAll(pixel => _light[pixel] >= least && _retardation[pixel] <= narrow.MostRetardation).Count;
        bool isUneven = !_isNoiseMeasured || IsWiderThanNoise(wide);
        return isUneven && Count(wide.LeastTransmittance) > 1.05 * Count(narrow.LeastTransmittance) ? wide : narrow;
    }

    /// <summary>
    /// A smooth surface also fits some tissue, so the fibers must be darker than the glass, and no guess of the noise counts.
    /// </summary>
    public TissueMask? FindUnderEvenedLight() =>
        _isNoiseMeasured && Find() is { } mask && AreFibersDarker(mask.LeastTransmittance) ? mask : null;

    /// <summary>The pixels that retard no more than glass may.</summary>
    public List<int> Quiet()
    {
        double most = Math.Max(Math.Min(MostOfOptics, OpticsShare * _strong) + 2 * _signalNoise, RetardationLimit * _signalNoise);
        return _all.FindAll(pixel => _retardation[pixel] <= most);
    }

    /// <summary>Whether all pixels are alike, and retard in no view, within the noise.</summary>
    public bool IsEmpty() => _isNoiseMeasured && _all.Count >= FewestForEmpty
        && _strong < RetardationLimit * _signalNoise && _all.Median(Retardation) < 1.5 * _signalNoise
        && _all.Quantile(0.005, Light) > _all.Median(Light) * (1 - 4 * _lightNoise) && !RetardsOnceTilted(_all);

    private double Light(int pixel) => _light[pixel];

    private double Retardation(int pixel) => _retardation[pixel];

    /// <summary>Glass that shows nothing but noise.</summary>
    private TissueMask? Bare()
    {
        double limit = RetardationLimit * _signalNoise;
        if (Peak(limit) is not var (level, glass))
            return null;

        // Noise keeps 86 % of the glass within two deviations. Weak tissue spreads further.
        List<int> weak = _all.FindAll(pixel => IsAt(level, pixel) && _retardation[pixel] < 6 * _signalNoise);
        if (weak.FindAll(pixel => _retardation[pixel] < 2 * _signalNoise).Count < 0.65 * weak.Count)
            return null;
        limit = Math.Max(limit, LeastRetardation);
        int tissue =
            _all.FindAll(pixel => _light[pixel] < level * (1 - 6 * _lightNoise) || _retardation[pixel] > 1.6 * limit).Count;
        bool isPlain = _isNoiseMeasured || (_signalNoise < OpticsShare / 2 * _strong && AreFibersDarker(level));
        return tissue > 0.001 * _all.Count && isPlain && !ShowsUprightFibers(glass) ? MaskAt(level, limit, glass) : null;
    }

    /// <summary>Glass that shows the optics' own retardation.</summary>
    private TissueMask? BehindOptics()
    {
        double most = Math.Min(MostOfOptics, OpticsShare * _strong);
        return _isNoiseMeasured && Peak(most + 2 * _signalNoise) is var (level, glass)
            && glass.Median(Retardation) < most && AreFibersDarker(level) && !ShowsUprightFibers(glass)
                ? MaskAt(level, LimitOfOptics(glass), glass)
                : null;
    }

    /// <summary>Glass whose peak is wider than the noise.</summary>
    private TissueMask? UnevenlyLit()
    {
        List<SampledPixel> sample = [];
        foreach (int pixel in _all)
            sample.Add(new SampledPixel(_light[pixel], _retardation[pixel], float.NaN));
        if (Background.Find(sample, _strong) is not { } background)
            return null;
        List<int> glass = _all.FindAll(pixel => _light[pixel] >= background.LeastTransmittance);
        return ShowsUprightFibers(glass) ? null : new TissueMask(background.LeastTransmittance, LimitOfOptics(glass));
    }

    private double LimitOfOptics(List<int> glass) => Math.Max(
        Math.Min(1.5 * glass.Quantile(0.9, Retardation), 2.5 * glass.Median(Retardation)) + 2 * _signalNoise,
        Math.Max(RetardationLimit * _signalNoise, LeastRetardation));

    private bool IsWiderThanNoise(TissueMask mask)
    {
        List<int> glass = _all.FindAll(pixel => _light[pixel] >= mask.LeastTransmittance);
        return glass.Quantile(0.75, Light) > glass.Median(Light) * (1 + 1.2 * _lightNoise);
    }

    private bool IsAt(double level, int pixel) => Math.Abs(_light[pixel] - level) <= 2 * _lightNoise * level;

    private bool AreFibersDarker(double level) =>
        _all.FindAll(pixel => _retardation[pixel] >= _strong).Median(Light) < level * (1 - Math.Max(0.02, 2 * _lightNoise));

    /// <summary>
    /// The brightest peak in the transmittance of the pixels that retard less than a limit, if it is as narrow as the noise and
    /// next to nothing is brighter. A few specks may be, so the climb to it starts from several heights.
    /// </summary>
    private (double Level, List<int> Pixels)? Peak(double limit)
    {
        const int MostSteps = 30;
        List<int> quiet = _all.FindAll(pixel => _retardation[pixel] <= limit);
        foreach (double start in (ReadOnlySpan<double>)[0.999, 0.98, 0.9])
        {
            double level = quiet.Quantile(start, Light), before = double.NaN;
            List<int> peak = [];
            for (int step = 0; step < MostSteps && !(Math.Abs(level - before) < 0.02 * _lightNoise * level); step++)
            {
                peak = quiet.FindAll(pixel => IsAt(level, pixel));
                (before, level) = (level, peak.Median(Light));
            }
            int brighter = _all.FindAll(pixel => _light[pixel] > level * (1 + 4 * _lightNoise)).Count;
            int shoulder = quiet.FindAll(pixel => IsAt(level * (1 - 4 * _lightNoise), pixel)).Count;
            double chance = limit <= RetardationLimit * Rounding ? 0 : 3 * Math.Sqrt(peak.Count + shoulder);
            if (peak.Count > Math.Max(1.5 * shoulder, shoulder + chance) && brighter <= 0.03 * peak.Count)
                return (level, peak);
        }
        return null;
    }

    /// <summary>
    /// Upright fibers, and those that cross at a right angle, retard once they are tilted. So does glass whose oblique rays meet
    /// the fibers beside it, but that gets darker too.
    /// </summary>
    private bool ShowsUprightFibers(List<int> candidates) => RetardsOnceTilted(candidates)
        && Math.Abs(1 - candidates.Thinned(MostTested).Median(pixel => 2 * MeanOfImages(pixel) / _light[pixel])) < LeastDimming;

    private bool RetardsOnceTilted(List<int> candidates)
    {
        if (_layout is not { Views.Count: > 1 } layout || !_isNoiseMeasured)
            return false;
        List<int> pixels = candidates.Thinned(MostTested);
        int count = layout.Rotations.Count, components = 2 * (layout.Views.Count - 1);
        float[] weights = new HarmonicBasis(layout.Rotations, 2).Weights;
        double Term(int pixel, int view, int term)
        {
            double sum = 0;
            for (int i = 0; i < count; i++)
                sum += (double)_lattice.Images[(view * count + i) * _lattice.Pixels + pixel] * weights[term * count + i];
            return sum;
        }

        // What a tilt adds to the planar signal leaves out the optics' own; but with that, it has twice the variance.
        bool isBare = pixels.Median(Retardation) < 1.5 * _signalNoise;
        double Power(int pixel)
        {
            double sum = 0, planar = Term(pixel, _planarView, 0);
            for (int view = 0; view < layout.Views.Count; view++)
            {
                for (int term = 1; term < 3 && view != _planarView; term++)
                {
                    double own = isBare ? 0 : Term(pixel, _planarView, term) / planar;
                    sum += Math.Pow(Term(pixel, view, term) / Term(pixel, view, 0) - own, 2);
                }
            }
            return sum / components;
        }

        double expected = (isBare ? 1 : 2) * _signalNoise * _signalNoise * (1.15 + 5 / Math.Sqrt(components * pixels.Count));
        return pixels.Median(Power) > expected + Math.Pow(LeastRetardation / 3, 2);
    }

    private double MeanOfImages(int pixel)
    {
        double sum = 0;
        for (int image = 0; image < _layout!.ImageCount; image++)
            sum += _lattice.Images[image * _lattice.Pixels + pixel];
        return sum / _layout.ImageCount;
    }

    private TissueMask MaskAt(double level, double mostRetardation, List<int> glass)
    {
        var mask = new TissueMask(level * (1 - DimmingLimit * _lightNoise), mostRetardation);
        if (_layout is not { Views.Count: > 1 } || !_isNoiseMeasured)
            return mask;

        // The tilted views help only where they see glass as glass. Parallax, or views that do not line up, rule them out.
        List<int> pixels = glass.Thinned(2 * MostTested);
        double mean = pixels.Median(MeanOfImages);
        double least = mean * (1 - Math.Max(MeanLimit * _lightNoise / Math.Sqrt(_layout.Views.Count), LeastDimming));
        List<int> sure = pixels.FindAll(pixel => _light[pixel] >= level);
        return sure.FindAll(pixel => MeanOfImages(pixel) < least).Count <= 0.004 * sure.Count && sure.Count >= 100
            ? mask with { LeastMean = least }
            : mask;
    }
}
