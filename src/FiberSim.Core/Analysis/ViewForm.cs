using System.Runtime.CompilerServices;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Analysis;

/// <summary>
/// All that the tilt fit needs of one view's images, with a pixel in each lane. The model is A sin 2ρ + B cos 2ρ, so
/// the view's χ² is <see cref="Floor"/> plus a quadratic form in the model's distance from the best (A, B).
/// </summary>
internal struct ViewForm<T> where T : unmanaged, ILanes<T>
{
    /// <summary>The best sinusoid: A = sin δ′ cos 2φ′ and B = −sin δ′ sin 2φ′.</summary>
    public T A, B;

    /// <summary>The symmetric matrix of the form.</summary>
    public T WeightAA, WeightAB, WeightBB;

    /// <summary>The χ² of the best sinusoid, which no fiber can lower.</summary>
    public T Floor;

    /// <summary>Multiplies its χ².</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Weigh(T factor) =>
        (WeightAA, WeightAB, WeightBB, Floor) = (WeightAA * factor, WeightAB * factor, WeightBB * factor, Floor * factor);

    /// <summary>What a model with these coefficients adds to the floor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly T Misfit(T a, T b)
    {
        T offA = a - A, offB = b - B;
        return T.MultiplyAdd(offA, T.MultiplyAdd(WeightAA, offA, (WeightAB + WeightAB) * offB), WeightBB * offB * offB);
    }
}
