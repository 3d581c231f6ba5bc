using System.Runtime.CompilerServices;
using FiberSim.Core.Analysis;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Uncertainty;

/// <summary>Generalised additive models of a section's interval widths.</summary>
/// <param name="Model">Their terms and loss.</param>
/// <param name="Level">The share of the posterior that the intervals hold.</param>
/// <param name="MaxTrel">The end of the prior that they were learnt under.</param>
/// <param name="Intervals">One for each quantity.</param>
internal sealed record Gam(GamModel Model, double Level, double MaxTrel, IReadOnlyList<IntervalGam> Intervals);

/// <summary>The pixels that a model was fitted to, and how well.</summary>
/// <param name="Predictor">The leading predictor at each, in its own unit.</param>
/// <param name="Sampled">The width by MCMC.</param>
/// <param name="Fitted">The model's width.</param>
/// <param name="Smoothing">λ.</param>
/// <param name="DegreesOfFreedom">The effective number.</param>
/// <param name="ExplainedDeviance">The share of the variance of the widths' logarithms that the model accounts for.</param>
internal sealed record GamTraining(
    float[] Predictor, float[] Sampled, float[] Fitted, double Smoothing, double DegreesOfFreedom, double ExplainedDeviance);

/// <summary>The widths of pixels that the model was not fitted to, by MCMC and by the model.</summary>
internal sealed record GamCheck(float[] Sampled, float[] Predicted)
{
    public double MedianError => SortedErrors().Quantile(0.5);
    public double Percentile90Error => SortedErrors().Quantile(0.9);

    private float[] SortedErrors()
    {
        float[] errors = new float[Sampled.Length];
        for (int i = 0; i < errors.Length; i++)
            errors[i] = Math.Abs(Predicted[i] - Sampled[i]);
        Array.Sort(errors);
        return errors;
    }
}

/// <summary>The model of one interval's width.</summary>
/// <param name="Quantity">Whose interval it is.</param>
/// <param name="Design">Its predictors and scale.</param>
/// <param name="Terms">One for each predictor.</param>
/// <param name="Training">What it was fitted to.</param>
internal sealed record IntervalGam(Quantity Quantity, GamDesign Design, IReadOnlyList<Spline> Terms, GamTraining Training)
{
    /// <summary>Null if the section has no valid pixel to check it on.</summary>
    public GamCheck? Check { get; init; }

    /// <param name="predictors">By <see cref="Predictor"/>.</param>
    /// <param name="maxTrel">The end of the prior.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public T Predict<T>(ReadOnlySpan<T> predictors, float maxTrel) where T : unmanaged, ILanes<T>
    {
        T sum = Design.IsRelative ? predictors[(int)Design.Predictors[0]] : 0f;
        for (int term = 0; term < Terms.Count; term++)
            sum += Terms[term].At(predictors[(int)Design.Predictors[term]]);
        return LaneMath.Clamp<T>(LaneMath.Exp(sum) - (Design.IsRelative ? 0f : 1f), 0f, Quantity.IsAngle ? 180 : maxTrel);
    }
}
