namespace FiberSim.Core.Uncertainty;

/// <summary>What a GAM may know of a pixel without sampling it. Each enters as log(1 + x), unless it says otherwise.</summary>
internal enum Predictor
{
    Retardation,
    Trel,

    /// <summary>|α|, in degrees.</summary>
    Steepness,

    /// <summary>As log x.</summary>
    Transmittance,

    /// <summary>The width that the curvature of the fit gives for the direction, as log x.</summary>
    DirectionCurvature,

    /// <summary>The same for the inclination.</summary>
    InclinationCurvature,

    /// <summary>The same for trel.</summary>
    TrelCurvature,

    SignalToNoise,

    /// <summary>The standard deviations from the best fit to a flat fiber.</summary>
    DistanceToPlane,

    /// <summary>The standard deviations from the best fit to an upright fiber.</summary>
    DistanceToPole,

    /// <summary>The standard deviations from the best fit to the bound on trel.</summary>
    DistanceToBound,
}
