using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace FiberSim.Core.Numerics;

/// <summary>
/// The assertions of unsafe code. Only the configuration "Checked" compiles their calls, so they cost a release nothing.
/// </summary>
internal static unsafe class Checked
{
#if CHECKED
    public static bool IsOn => true;
#else
    public static bool IsOn => false;
#endif

    /// <summary>What lies on both sides of an <see cref="AlignedBuffer{TItem}"/>: a NaN that no arithmetic gives.</summary>
    private const int FenceBits = 0x7FA5_FE9C;

    private const string Symbol = "CHECKED";

    [Conditional(Symbol)]
    public static void That(bool holds, [CallerArgumentExpression(nameof(holds))] string claim = "")
    {
        if (!holds)
            throw new UnreachableException($"Assertion failed: {claim}");
    }

    /// <summary>So many items from the first on lie among those from 0 to <paramref name="length"/>.</summary>
    [Conditional(Symbol)]
    public static void Within(long first, long count, long length)
    {
        if (first < 0 || count < 0 || first + count > length)
            throw new UnreachableException($"Assertion failed: {count} items from {first} on do not lie within {length}");
    }

    [Conditional(Symbol)]
    public static void Index(long index, long length) => Within(index, 1, length);

    /// <summary>Neither the first nor the last of some floats lies in the fence around a buffer.</summary>
    [Conditional(Symbol)]
    public static void Unfenced(void* start, int floats)
    {
        if (start is null || *(int*)start == FenceBits || ((int*)start)[floats - 1] == FenceBits)
            throw new UnreachableException($"Assertion failed: an access of {floats} floats leaves its buffer");
    }

    [Conditional(Symbol)]
    public static void Fence(byte* start, int bytes)
    {
        for (int* word = (int*)start; word < start + bytes; word++)
            *word = FenceBits;
    }
}
