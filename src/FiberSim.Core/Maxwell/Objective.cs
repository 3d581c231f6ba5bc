using System.Numerics;
using System.Runtime.CompilerServices;
using FiberSim.Core.Numerics;
using FiberSim.Core.Polarimetry;

namespace FiberSim.Core.Maxwell;

/// <summary>
/// What the objective and the rotating analyser make of plane waves (Menzel et al. 2016, eqs. 19–29). Behind them a wave has
/// five amplitudes: Ex, Ey, and the U, V and W with which eq. 21 reads −Ez = U + V cos 2ρ + W sin 2ρ.
/// </summary>
/// <param name="stage">The position of the stage.</param>
/// <param name="index">The refractive index behind the sample.</param>
/// <param name="aperture">The numerical aperture.</param>
internal sealed class Objective(View stage, double index, double aperture)
{
    public const int Amplitudes = 5;

    /// <summary>A wave's Ez is a quotient by its direction's z, so those within 3° of grazing are left out.</summary>
    public const double Grazing = 0.05;

    private readonly Vec3 _alongX = stage.Rotate(Vec3.UnitX), _alongY = stage.Rotate(Vec3.UnitY);
    private readonly Vec3 _alongZ = stage.Rotate(Vec3.UnitZ);

    /// <summary>Whether a wave gets through. Its direction is a unit vector in the frame of the sample.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Admits(Vec3 inSample) => Turned(inSample) is { Z: > Grazing } direction && inSample.Z > Grazing
        && index * index * (direction.X * direction.X + direction.Y * direction.Y) <= aperture * aperture;

    /// <summary>The amplitudes of an admitted wave in the microscope's frame, from its Ex and Ey in the sample's.</summary>
    public void Pass(Vec3 inSample, Complex x, Complex y, Span<Complex> amplitudes)
    {
        Vec3 direction = Turned(inSample);
        Complex z = -(inSample.X * x + inSample.Y * y) / inSample.Z;
        (x, y) = (_alongX.X * x + _alongY.X * y + _alongZ.X * z, _alongX.Y * x + _alongY.Y * y + _alongZ.Y * z);
        (double slopeX, double slopeY) = (direction.X / direction.Z / 2, direction.Y / direction.Z / 2);
        (amplitudes[0], amplitudes[1]) = (x, y);
        (amplitudes[2], amplitudes[3], amplitudes[4]) =
            (slopeX * x + slopeY * y, slopeX * x - slopeY * y, slopeX * y + slopeY * x);
    }

    /// <summary>a0, a2, b2, a4 and b4 of the intensity, from the sums of the waves' amplitudes at one place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void CoefficientsOf(ReadOnlySpan<Complex> amplitudes, Span<double> coefficients)
    {
        (Complex x, Complex y, Complex u, Complex v, Complex w) =
            (amplitudes[0], amplitudes[1], amplitudes[2], amplitudes[3], amplitudes[4]);
        coefficients[0] = (Product(x, x) + Product(y, y) + Product(v, v) + Product(w, w)) / 2 + Product(u, u);
        coefficients[1] = (Product(x, x) - Product(y, y)) / 2 + 2 * Product(u, v);
        coefficients[2] = Product(x, y) + 2 * Product(u, w);
        coefficients[3] = (Product(v, v) - Product(w, w)) / 2;
        coefficients[4] = Product(v, w);
    }

    /// <summary>The real part of a · b*.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Product(Complex a, Complex b) => a.Real * b.Real + a.Imaginary * b.Imaginary;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vec3 Turned(Vec3 inSample) => inSample.X * _alongX + inSample.Y * _alongY + inSample.Z * _alongZ;
}
