using FiberSim.Core.Analysis;
using FiberSim.Core.Formats;

namespace FiberSim.Viz.Maps;

/// <summary>What a reader calls a dataset, and its unit.</summary>
internal static class MapLabels
{
    /// <summary>No camera gives so few counts over a whole picture, so such an intensity has been normalised.</summary>
    private const double BrightestNormalized = 5;

    /// <summary>"inclination_ci" becomes "credible interval of the inclination".</summary>
    public static string TitleOf(string dataset) => dataset switch
    {
        MapName.Retardation => "retardation |sin δ|",
        MapName.Trel => "relative thickness (trel)",
        MapName.ChiSquare => "χ² of the tilt fit",
        MapName.TrelAtBound => "trel at its upper bound",
        MapName.Residual => "residual of the Fourier series",
        MapName.AngularError => "angle to the true axis",
        "effective_samples" => "effective sample size",
        _ when dataset.Split('/', 2) is ["truth", var name] => $"true {TitleOf(name)}",
        _ when dataset.Split('/', 2) is ["pli", var name] => $"{TitleOf(name)} from 3D-PLI",
        _ when dataset.Split('/', 2) is ["fourier", var name] => $"Fourier coefficient {name}",
        _ when dataset.Split("_ci", 2) is [var name, ("" or "_low" or "_high") and var end] =>
            $"{end switch { "_low" => "lower end", "_high" => "upper end", _ => "width" }} of the {name} interval",
        _ => dataset.Replace('_', ' ').Replace("/", ": "),
    };

    /// <summary>The unit under a colour key whose values reach this high.</summary>
    public static string UnitOf(string? units, double highest) =>
        units == Units.Intensity && Math.Abs(highest) < BrightestNormalized ? "normalised" : Units.Symbol(units);
}
