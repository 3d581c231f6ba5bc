namespace FiberSim.Core.Scattering;

/// <summary>Which part of a peak of scattered light gives its azimuth.</summary>
public enum PeakPosition
{
    /// <summary>The centroid of its tip, as published. A neighbouring peak hardly pulls it.</summary>
    Tip,

    /// <summary>The centroid of nearly all of it. The tip of a narrow peak is a single image, and leans towards that.</summary>
    Body,
}
