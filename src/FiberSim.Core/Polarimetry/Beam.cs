using FiberSim.Core.Numerics;

namespace FiberSim.Core.Polarimetry;

/// <summary>One plane wave of the lamp, in one view.</summary>
/// <param name="Stage">The position of the stage.</param>
/// <param name="Offset">How far the wave is off the instrument's axis, as a further tilt.</param>
/// <param name="Wavelength">λ in vacuum, in nm.</param>
internal readonly record struct Beam(View Stage, View Offset, double Wavelength)
{
    /// <summary>Its direction through the tissue.</summary>
    public Vec3 Ray => (Stage with { Tilt = -Stage.Tilt }).Rotate(Offset.Ray);

    /// <summary>Takes an axis from the section's frame to the one in which the beam runs along z.</summary>
    public Vec3 Rotate(Vec3 axis) => Offset.Rotate(Stage.Rotate(axis));
}
