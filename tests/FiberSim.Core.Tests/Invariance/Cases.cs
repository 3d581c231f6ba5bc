using CsCheck;
using FiberSim.Core.Fibers;
using FiberSim.Core.Numerics;
using FiberSim.Core.Tests.Tissue;

namespace FiberSim.Core.Tests.Invariance;

internal static class Cases
{
    /// <summary>Two bundles of overlapping, kinked fibers, most of them within 4 µm of the origin.</summary>
    public static readonly Gen<FiberModel> Tangles =
        Gen.Int[0, 1_000_000].Select(seed => Sections.Tangle(seed, 2, 8, new Vec3(4, 4, 2), 0.01));

    /// <summary>CsCheck's seed fixes only its first case, so each case gets a seed, and every run sees the same ones.</summary>
    public static void Hold<T>(this Gen<T> cases, int count, Action<T> property)
    {
        var seeds = new PCG(1, 2024);
        for (int index = 0; index < count; index++)
            cases.Sample(property, seed: new PCG(1, seeds.Next64()).ToString(), iter: 1, threads: 1);
    }

    public static FiberModel Reordered(this FiberModel model) =>
        new([.. model.Bundles.Reverse().Select(bundle => bundle with
        {
            Fibers = [.. bundle.Fibers.Reverse().Select(fiber => Enumerable.Reverse(fiber).ToArray())],
        })]);
}
