using FiberSim.Core.Numerics;

namespace FiberSim.Core.Polarimetry;

/// <summary>
/// The polarisers and the retarder around the section. An image is linear in the section's Müller matrix, so each rotation
/// is one set of weights on its elements.
/// </summary>
internal static class FilterTrain
{
    /// <summary>
    /// Retarders, absorbers and isotropic depolarisers leave ten elements: m₀₀, and then the 3 × 3 block that acts on
    /// (S₁, S₂, S₃), row by row.
    /// </summary>
    public const int Elements = 10;

    public static double[] Weights(SimulationSettings settings, double rotation)
    {
        double leak = settings.PolarizerLeak;
        Stokes light = Stokes.BehindPolarizer(rotation, leak), detector;
        // What the camera takes from a Stokes vector is the light that would come back through the transposed parts.
        if (settings.Instrument == Instrument.LargeArea)
        {
            light = light.Retarded(rotation - 45, settings.RetarderPhase);
            detector = Stokes.BehindPolarizer(rotation + 90, leak);
        }
        else
        {
            detector = Stokes.BehindPolarizer(90, leak).Retarded(-45, -settings.RetarderPhase);
        }

        double[] weights = new double[Elements];
        weights[0] = settings.Intensity * detector.Total * light.Total;
        for (int element = 1; element < Elements; element++)
        {
            double weight = detector.Polarized[(element - 1) / 3] * light.Polarized[(element - 1) % 3];
            weights[element] = Math.Abs(weight) < 1e-12 ? 0 : settings.Intensity * weight;
        }
        return weights;
    }

    private readonly record struct Stokes(double Total, Vec3 Polarized)
    {
        /// <summary>From unpolarised light of intensity 1.</summary>
        public static Stokes BehindPolarizer(double angle, double leak) => new((1 + leak) / 2, (1 - leak) / 2 * Linear(angle));

        /// <summary>A retarder turns the Poincaré sphere by −δ about its fast axis (Rodrigues' formula).</summary>
        public Stokes Retarded(double fastAxis, double phase)
        {
            Vec3 axis = Linear(fastAxis);
            (double sin, double cos) = double.SinCosPi(-phase / 180);
            return this with
            {
                Polarized = cos * Polarized + sin * axis.Cross(Polarized) + (1 - cos) * axis.Dot(Polarized) * axis,
            };
        }

        private static Vec3 Linear(double angle) => new(double.CosPi(angle / 90), double.SinPi(angle / 90), 0);
    }
}
