namespace FiberSim.Core.Polarimetry;

/// <summary>The kind of instrument that took a measurement.</summary>
public enum Modality
{
    /// <summary>3D polarized light imaging: the filters turn through 180°.</summary>
    Pli,

    /// <summary>Scattered light imaging: oblique light comes from azimuths all round the section.</summary>
    Sli,
}
