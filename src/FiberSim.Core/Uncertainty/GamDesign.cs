namespace FiberSim.Core.Uncertainty;

/// <summary>
/// How one interval's width is modelled. The paper fits log(1 + width) to one predictor. The extended model fits
/// log(width / curvature's width), so that its terms need only correct a guess that is right for strong signals.
/// </summary>
/// <param name="Predictors">One for each term, the leading one first.</param>
/// <param name="Regression">The terms' splines, shape and loss.</param>
/// <param name="IsRelative">Whether the leading predictor is a width that the terms correct.</param>
internal sealed record GamDesign(IReadOnlyList<Predictor> Predictors, SplineRegression Regression, bool IsRelative)
{
    private const int PaperSplines = 20, ExtendedSplines = 12;

    /// <summary>The predictors of the extended model overlap; this keeps them from growing against each other.</summary>
    private const double ExtendedRidge = 1;

    private static readonly Predictor[] FurtherTerms =
    [
        Predictor.DirectionCurvature, Predictor.Transmittance, Predictor.SignalToNoise,
        Predictor.DistanceToPlane, Predictor.DistanceToPole, Predictor.DistanceToBound,
    ];

    public static GamDesign Of(GamModel model, Quantity quantity)
    {
        (Predictor predictor, SplineShape shape, Predictor curvature) = Table(quantity);
        return model == GamModel.Paper
            ? new GamDesign([predictor], new SplineRegression(PaperSplines) { Shape = shape }, IsRelative: false)
            : new GamDesign(
                [curvature, predictor, .. FurtherTerms.Where(term => term != curvature)],
                new SplineRegression(ExtendedSplines) { IsRobust = true, Ridge = ExtendedRidge },
                IsRelative: true);
    }

    /// <summary>The paper's predictor for a quantity, over whose range the training pixels are spread.</summary>
    public static Predictor PaperPredictor(Quantity quantity) => Table(quantity).Predictor;

    /// <summary>The logarithm that the model has for a width, or for its leading predictor.</summary>
    public double Scale(double value) => IsRelative ? Math.Log(Math.Max(value, 1e-12)) : double.LogP1(value);

    public double Unscale(double logarithm) => IsRelative ? Math.Exp(logarithm) : double.ExpM1(logarithm);

    /// <summary>Schmitz et al. 2022, table 1, and each quantity's curvature.</summary>
    private static (Predictor Predictor, SplineShape Shape, Predictor Curvature) Table(Quantity quantity) =>
        quantity == Quantity.Direction ? (Predictor.Retardation, SplineShape.FallingConvex, Predictor.DirectionCurvature)
        : quantity == Quantity.Inclination ? (Predictor.Trel, SplineShape.FallingConvex, Predictor.InclinationCurvature)
        : (Predictor.Steepness, SplineShape.RisingConvex, Predictor.TrelCurvature);
}
