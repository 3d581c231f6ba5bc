using System.Runtime.CompilerServices;
using FiberSim.Core.Analysis;
using FiberSim.Core.Numerics;
using FiberSim.Core.Polarimetry;

namespace FiberSim.Core.Uncertainty;

/// <summary>
/// The χ² behind a section's maps: that of all views for the tilt fit, and otherwise that of the planar view, which
/// fixes the direction alone.
/// </summary>
internal sealed class Likelihood
{
    private readonly TiltFit _fit;
    private readonly int _firstView;
    private readonly bool _isTilted, _skipsBackground;

    public Likelihood(SectionAnalysis analysis)
    {
        AnalysisSettings settings = analysis.Settings;
        MeasurementLayout layout = analysis.Section.Images?.Layout ?? throw new InputException(
            $"{analysis.Section.Name}: credible intervals follow from the noise of the images, and these are ready-made maps; " +
            "give the measurement, or all three maps and the `angles` that they were measured at");
        _fit = analysis.Fit ?? new TiltFit(layout with { Views = View.Standard(0) }, settings.Gain!.Value, settings.MaxTrel);
        _isTilted = analysis.IsSigned;
        _firstView = _isTilted ? 0 : analysis.PlanarView;
        _skipsBackground = _isTilted && (settings.BackgroundTransmittance ?? settings.BackgroundRetardation) is not null;
        SinTilt = _isTilted ? (float)layout.Views.Max(view => Math.Abs(double.SinPi(view.Tilt / 180))) : 0;
        Quantities = _isTilted ? Quantity.All : [Quantity.Direction];
    }

    public TiltModel Model => _fit.Model;
    public float MaxTrel => _fit.MaxTrel;

    /// <summary>The sine of the largest tilt.</summary>
    public float SinTilt { get; }

    /// <summary>Those that the data determine.</summary>
    public IReadOnlyList<Quantity> Quantities { get; }

    /// <summary>Fills the lanes from an analysed band's pixel on, and returns the mask of those that get intervals.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public T Read<T>(Band band, int pixel, PixelLanes<T> lanes) where T : unmanaged, ILanes<T>
    {
        T retardation = T.Load(band[MapName.Retardation], pixel), direction = T.Load(band[MapName.Direction], pixel);
        T inclination = _isTilted ? T.Load(band[MapName.Inclination], pixel) : 0f;
        T isOriented = T.Equal(inclination, inclination);
        T isValid = (retardation >= 0f) & (T.Indices < band.Pixels - pixel) & (_skipsBackground ? isOriented : T.Integer(-1));
        if (T.Bits(isValid) == 0)
            return isValid;
        _fit.Reduction.Reduce(band, _firstView, pixel, lanes.Forms);
        lanes.Direction = direction & T.Equal(direction, direction);
        lanes.Inclination = inclination & isOriented;
        lanes.Trel = _isTilted ? T.Load(band[MapName.Trel], pixel) : FlatTrel(retardation);
        return isValid & (lanes.Trel >= 0f);
    }

    /// <summary>The pixels of an analysed band that get intervals.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public List<FittedPixel> PixelsOf<T>(Band band, PixelLanes<T> lanes) where T : unmanaged, ILanes<T>
    {
        List<FittedPixel> pixels = [];
        for (int first = 0; first < band.Pixels; first += T.Count)
        {
            uint valid = T.Bits(Read(band, first, lanes));
            for (int lane = 0; lane < T.Count; lane++)
            {
                if ((valid >> lane & 1) != 0)
                    pixels.Add(lanes.Extract(lane, band.FirstPixel + first + lane));
            }
        }
        return pixels;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private T FlatTrel<T>(T retardation) where T : unmanaged, ILanes<T> =>
        T.Min(LaneMath.Atan2(retardation, T.Sqrt(T.Max(1f - retardation * retardation, 0f))) * (2 / MathF.PI), MaxTrel);
}
