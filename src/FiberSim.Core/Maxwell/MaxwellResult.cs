using System.Numerics;
using FiberSim.Core.Polarimetry;

namespace FiberSim.Core.Maxwell;

/// <summary>
/// The transmitted light by direction. A direction is a unit vector in the background, in the frame of the sample.
/// </summary>
/// <param name="DirectionsX">The x of each column's direction, rising.</param>
/// <param name="DirectionsY">The y of each row's direction, falling.</param>
/// <param name="Power">[row, column]: each plane wave's share of the incident power.</param>
public sealed record ScatteringPattern(
    IReadOnlyList<double> DirectionsX, IReadOnlyList<double> DirectionsY, ReadOnlyMemory<float> Power);

/// <summary>What the light does behind a sample.</summary>
public sealed class MaxwellResult
{
    internal MaxwellResult()
    {
    }

    /// <summary>The camera's pixels, the one view and the rotations.</summary>
    public required MeasurementLayout Layout { get; init; }

    /// <summary>[rotation, row, column], in counts.</summary>
    public required ReadOnlyMemory<float> Images { get; init; }

    /// <summary>a0, a2, b2, a4 and b4 of the intensity without noise, as [5, row, column] in counts.</summary>
    public required ReadOnlyMemory<float> Coefficients { get; init; }

    /// <summary>
    /// Ex and Ey of all travelling waves half a cell behind the box, as [2, row, column] of cells. They are relative to the
    /// empty box, with an incident |E| of 1, and a delay is a positive phase.
    /// </summary>
    public required ReadOnlyMemory<Complex> Field { get; init; }

    /// <summary>The transmitted light by direction.</summary>
    public required ScatteringPattern Scattering { get; init; }

    /// <summary>The share of the incident power that leaves through the back of the box.</summary>
    public required double Transmitted { get; init; }

    /// <summary>The share that leaves through its front.</summary>
    public required double Reflected { get; init; }

    /// <summary>The rest: what the sample absorbs, and what leaves through absorbing sides.</summary>
    public double Absorbed => 1 - Transmitted - Reflected;

    /// <summary>The steps that were taken.</summary>
    public required int Steps { get; init; }

    /// <summary>Whether the field had stopped changing.</summary>
    public required bool IsSteady { get; init; }

    /// <summary>The RMS change of the field between the last two windows of time.</summary>
    public required double Residual { get; init; }
}
