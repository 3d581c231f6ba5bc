using System.Runtime.CompilerServices;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Analysis;

/// <summary>The angle between the axis that was found and a simulation's true one.</summary>
internal static class AngularError
{
    /// <param name="band">Holds both axes.</param>
    /// <param name="isSigned">If false, both inclinations count as positive or negative, whichever is nearer.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Fill<T>(Band band, bool isSigned) where T : unmanaged, ILanes<T>
    {
        const float Radians = MathF.PI / 180;
        float[] direction = band[MapName.Direction], inclination = band[MapName.Inclination], error = band[MapName.AngularError];
        float[] trueDirection = band[MapName.TrueDirection], trueInclination = band[MapName.TrueInclination];
        for (int pixel = 0; pixel < band.Pixels; pixel += T.Count)
        {
            // In a frame that is turned to the true direction, the true axis is (cosTrue, 0, sinTrue).
            LaneMath.SinCos(
                (T.Load(direction, pixel) - T.Load(trueDirection, pixel)) * Radians, out T sinDelta, out T cosDelta);
            LaneMath.SinCos(T.Load(inclination, pixel) * Radians, out T z, out T flat);
            LaneMath.SinCos(T.Load(trueInclination, pixel) * Radians, out T sinTrue, out T cosTrue);
            T x = flat * cosDelta, y = flat * sinDelta;
            if (!isSigned)
                (x, z, sinTrue) = (T.Abs(x), T.Abs(z), T.Abs(sinTrue));
            T along = T.Abs(x * cosTrue + z * sinTrue), across = z * cosTrue - x * sinTrue;
            T angle = LaneMath.Atan2(T.Sqrt(across * across + y * y), along) / Radians;
            T.Select(along >= 0f, angle, float.NaN).Store(error, pixel);
        }
    }
}
