using System.Collections;
using FiberSim.Core.Fibers;

namespace FiberSim.Core.Storage;

/// <summary>A bundle's fibers, which are read each time that they are asked for.</summary>
/// <param name="stored">The file.</param>
/// <param name="numbers">Their places in it, rising.</param>
internal sealed class FibersOnDisk(StoredFibers stored, int[] numbers) : IReadOnlyList<FiberPoint[]>
{
    public int Count => numbers.Length;

    public FiberPoint[] this[int index] => stored.ReadFiber(numbers[index]);

    /// <summary>A model that takes no memory for its points, for all that looks at one fiber after the other.</summary>
    public static FiberModel ModelOf(StoredFibers stored) => stored.Outline with
    {
        Bundles = [.. stored.Outline.Bundles.Select((bundle, index) => stored.NumbersIn(index) is var numbers
            ? bundle with
            {
                Fibers = new FibersOnDisk(stored, numbers),
                GRatios = stored.HasGRatiosIn(index) ? Array.ConvertAll(numbers, number => stored.GRatios[number]) : [],
            }
            : bundle)],
    };

    public IEnumerator<FiberPoint[]> GetEnumerator() =>
        (numbers is [var first, ..] ? stored.Numbered(first, numbers[^1] + 1).Select(fiber => fiber.Points) : []).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
