using FiberSim.Core.Numerics;

namespace FiberSim.Core.Analysis;

/// <summary>Where the inclination comes from. Only the tilt fit gives it a sign.</summary>
public enum InclinationMethod
{
    /// <summary>The fit of direction, inclination and trel to all views (Schmitz et al. 2018).</summary>
    TiltFit,

    /// <summary>The retardation, with one trel for the whole section.</summary>
    Retardation,

    /// <summary>The retardation, corrected with a map of the myelin thickness (Menzel et al. 2015, eq. 3.3).</summary>
    Myelin,

    /// <summary>
    /// The retardation, corrected with the myelin thickness that Lambert–Beer's law gives for the transmittance.
    /// </summary>
    Transmittance,
}

/// <summary>How a measurement is analysed. What is left null is chosen from the section.</summary>
public sealed record AnalysisSettings
{
    internal const double DefaultGain = 3;

    /// <summary>If null, the method whose values are given; else the tilt fit if there are tilted views.</summary>
    public InclinationMethod? Inclination { get; init; }

    /// <summary>The camera's variance for each unit of intensity. If null, the measurement's own, or else 3.</summary>
    public double? Gain { get; init; }

    /// <summary>The tilt fit's upper bound on trel.</summary>
    public double MaxTrel { get => GivenMaxTrel ?? 1; init => GivenMaxTrel = value; }

    /// <summary>Without the tilt fit: the retardance of flat fibers at full myelin density, in quarter waves.</summary>
    public double? Trel { get; init; }

    /// <summary>The transmittance of tissue without myelin, in the images' units.</summary>
    public double? ClearTransmittance { get; init; }

    /// <summary>The transmittance of tissue at full myelin density, in the images' units.</summary>
    public double? MyelinTransmittance { get; init; }

    /// <summary>Pixels whose transmittance is at least this are background, and get no inclination.</summary>
    public double? BackgroundTransmittance { get; init; }

    /// <summary>So are those whose retardation is below this.</summary>
    public double? BackgroundRetardation { get; init; }

    /// <summary>Whether glass that is found in the section counts as tissue, and keeps its inclination.</summary>
    public bool KeepBackground { get; init; }

    /// <summary>The even order up to which Fourier coefficients and their residual become maps. If null, none do.</summary>
    public int? FourierOrder { get; init; }

    /// <summary>Null leaves it to a GAM that was trained before.</summary>
    internal double? GivenMaxTrel { get; private init; }

    /// <summary>What tells this section's tissue from its glass, once it is known.</summary>
    internal TissueMask? Tissue { get; init; }

    /// <summary>The values that hold for a whole section, each with its setting's name.</summary>
    internal (string Name, double? Value)[] References =>
    [
        ("trel", Trel), ("clear-transmittance", ClearTransmittance), ("myelin-transmittance", MyelinTransmittance),
        ("background-transmittance", BackgroundTransmittance), ("background-retardation", BackgroundRetardation),
    ];

    internal void AddTo(SettingList list)
    {
        list.Choice("inclination", Inclination);
        list.Number("gain", Gain, Interval.Positive);
        list.Number("max-trel", MaxTrel, new Interval(0, 16) { ExcludesLow = true });
        list.Number("trel", Trel, Interval.Positive);
        list.Number("clear-transmittance", ClearTransmittance, Interval.Positive);
        list.Number("myelin-transmittance", MyelinTransmittance, Interval.Positive);
        list.Number("background-transmittance", BackgroundTransmittance, Interval.Positive);
        list.Number("background-retardation", BackgroundRetardation, Interval.Share);
        list.Switch("keep-background", KeepBackground);
        list.Number("fourier", FourierOrder, Interval.Whole(2, 1000));
    }
}
