namespace FiberSim.Core.Analysis;

/// <summary>The names of the maps that an analysis reads and makes, which are also their datasets' names.</summary>
internal static class MapName
{
    public const string Transmittance = "transmittance", Retardation = "retardation", Direction = "direction";
    public const string Inclination = "inclination", AngularError = "angular_error";
    public const string Trel = "trel", ChiSquare = "chi_square", TrelAtBound = "trel_at_bound";
    public const string Residual = "fourier/residual";
    public const string TissueMask = "tissue_mask", MeanIntensity = "mean_intensity";
    public const string Mask = "mask", MyelinThickness = "myelin_thickness", MyelinDensity = "myelin_density";

    public const string Truth = "truth/";
    public const string TrueDirection = Truth + Direction, TrueInclination = Truth + Inclination;
    public const string TrueMyelinThickness = Truth + MyelinThickness;

    /// <summary>What the sinusoid of one view gives, and what archives hold.</summary>
    public static IReadOnlyList<string> Signals { get; } = [Transmittance, Retardation, Direction];

    public static bool IsTruth(string name) => name.StartsWith(Truth, StringComparison.Ordinal);

    /// <summary>Such as "direction", "truth/direction" or "direction_2", and not the width "direction_ci".</summary>
    public static bool IsDirection(string name) => name[(name.LastIndexOf('/') + 1)..].TrimEnd("_123".ToCharArray()) == Direction;

    /// <summary>Whether a map tells of the fibers that were found, so that its values in glass are noise.</summary>
    public static bool IsOfFibers(string name) => !name.Contains('/', StringComparison.Ordinal)
        && name is not (Transmittance or Retardation or ChiSquare or TissueMask or Mask or MyelinThickness or MyelinDensity
            or MeanIntensity);

    /// <summary>The terms of a Fourier series in the order a0, a2, b2, a4, b4, …</summary>
    public static string Coefficient(int term) => term == 0 ? "fourier/a0" : $"fourier/{"ba"[term % 2]}{(term + 1) / 2 * 2}";
}
