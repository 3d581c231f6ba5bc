using System.Runtime.CompilerServices;
using FiberSim.Core.Analysis;
using FiberSim.Core.Numerics;
using MathNet.Numerics.Distributions;

namespace FiberSim.Core.Uncertainty;

/// <summary>One worker's way from an analysed band to the predictors of a register of its pixels.</summary>
internal sealed class PredictorKernel<T>(Likelihood likelihood, GamModel model, double level) where T : unmanaged, ILanes<T>
{
    public static readonly int Count = Enum.GetValues<Predictor>().Length;

    /// <summary>
    /// Between these widths of the direction, in degrees, the posterior begins to reach 90° from the best fit. Beyond that
    /// the inclination has the other sign, so its interval opens.
    /// </summary>
    private const float OpeningStart = 45, OpeningEnd = 75;

    /// <summary>Half of a normal distribution's interval, in standard deviations.</summary>
    private readonly float _reach = (float)Normal.InvCDF(0, 1, (1 + level) / 2);

    private readonly AlignedBuffer<T> _values = new(Count);

    public PixelLanes<T> Pixels { get; } = new(likelihood.Model.Views);

    /// <summary>By <see cref="Predictor"/>. Those that the model does not use stay zero.</summary>
    public Span<T> Values => _values.Span;

    /// <inheritdoc cref="Likelihood.Read"/>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public T Read(Band band, int pixel)
    {
        T isValid = likelihood.Read(band, pixel, Pixels);
        if (T.Bits(isValid) == 0)
            return isValid;
        SetLog(Predictor.Retardation, T.Load(band[MapName.Retardation], pixel) + 1f);
        SetLog(Predictor.Trel, Pixels.Trel + 1f);
        SetLog(Predictor.Steepness, T.Abs(Pixels.Inclination) + 1f);
        if (model == GamModel.Extended)
        {
            SetLog(Predictor.Transmittance, T.Load(band[MapName.Transmittance], pixel));
            AddCurvature();
        }
        return isValid;
    }

    /// <summary>Finite even where rounding left nothing, or no number.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static T Log(T x) => LaneMath.Log(T.Select(x > 1e-12f, T.Min(x, 1e30f), 1e-12f));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SetLog(Predictor predictor, T value) => Values[(int)predictor] = Log(value);

    /// <summary>The widths of Laplace's approximation, and how near the places are at which it fails.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddCurvature()
    {
        Posterior<T> posterior = default;
        posterior.Center(likelihood, Pixels);
        SymmetricMatrix<T> covariance = posterior.Covariance(likelihood.Model, Pixels.Forms);
        T deviation = T.Sqrt(covariance.YY), elevation = T.Abs(posterior.Elevation);
        T room = T.Max(posterior.MostElevation - elevation, 0f);
        SetLog(Predictor.SignalToNoise, posterior.Strength / posterior.Noise + 1f);
        SetLog(Predictor.DistanceToPlane, elevation / deviation + 1f);
        SetLog(Predictor.DistanceToPole, T.Max(MathF.PI / 2 - elevation, 0f) / deviation + 1f);
        SetLog(Predictor.DistanceToBound, room / deviation + 1f);
        T directionWidth = T.Sqrt(covariance.XX) * (_reach * 360 / MathF.PI);
        SetLog(Predictor.DirectionCurvature, directionWidth);

        // Inclination and trel are far from linear in the elevation, so they are taken at the ends of its interval.
        T reach = deviation * _reach, flatter = -T.Min(reach, elevation + posterior.MostElevation);
        LaneVector<T> steep = Along(posterior, covariance, T.Min(reach, room)), flat = Along(posterior, covariance, flatter);
        T trelAlong =
            T.Min(T.Max(steep.Z, flat.Z), likelihood.MaxTrel) - Along(posterior, covariance, T.Max(flatter, -elevation)).Z;
        T trelAcross = T.Sqrt(T.Max(covariance.ZZ - covariance.YZ * covariance.YZ / covariance.YY, 0f)) * (2 * _reach);
        T opening = LaneMath.Clamp<T>((directionWidth - OpeningStart) / (OpeningEnd - OpeningStart), 0f, 1f);
        Values[(int)Predictor.InclinationCurvature] = (1f - opening) * Log(T.Abs(steep.Y - flat.Y)) + opening * Log(180f);
        SetLog(Predictor.TrelCurvature, T.Sqrt(trelAlong * trelAlong + trelAcross * trelAcross));
    }

    /// <summary>
    /// The values of a fiber that is so much steeper than the best fit, with the strength that is likeliest there.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static LaneVector<T> Along(in Posterior<T> posterior, in SymmetricMatrix<T> covariance, T steeper)
    {
        T rise = steeper ^ LaneMath.SignBit(posterior.Elevation);
        T stronger = T.Max(rise * covariance.YZ / covariance.YY, posterior.Strength * -0.5f);
        posterior.FiberAt(new LaneVector<T>(0f, rise, stronger), posterior.Branch, out LaneVector<T> fiber);
        return posterior.Describe(fiber);
    }
}
