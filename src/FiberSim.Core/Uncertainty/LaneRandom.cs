using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Uncertainty;

/// <summary>
/// A random stream in each lane: a counter, hashed with a key. Both come from the lane's own 64 bits, so neither the lane
/// nor its neighbours show in the numbers. The hash is the finaliser of Appleby's MurmurHash3.
/// </summary>
internal struct LaneRandom<T> where T : unmanaged, ILanes<T>
{
    private const int GoldenGamma = unchecked((int)0x9E3779B9), OneBits = 0x3F800000;

    private readonly T _key;
    private T _counter;

    /// <param name="seeds">One for each lane.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public LaneRandom(ReadOnlySpan<ulong> seeds)
    {
        Span<uint> halves = stackalloc uint[2 * T.Count];
        for (int lane = 0; lane < T.Count; lane++)
            (halves[lane], halves[T.Count + lane]) = ((uint)seeds[lane], (uint)(seeds[lane] >> 32));
        ReadOnlySpan<float> bits = MemoryMarshal.Cast<uint, float>(halves);
        (_counter, _key) = (T.Load(bits, 0), T.Load(bits, T.Count));
    }

    private LaneRandom(T counter, T key) => (_counter, _key) = (counter, key);

    /// <summary>Another stream for each lane. It draws nothing from this one.</summary>
    public readonly LaneRandom<T> Fork() => new(_key, _counter);

    /// <summary>Uniform between 0 and 1, and never either.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Next()
    {
        T bits = _counter = T.IntegerAdd(_counter, T.Integer(GoldenGamma));
        bits = T.IntegerMultiply(bits ^ (bits >>> 16), T.Integer(unchecked((int)0x85EBCA6B))) ^ _key;
        bits = T.IntegerMultiply(bits ^ (bits >>> 13), T.Integer(unchecked((int)0xC2B2AE35)));
        return (((bits ^ (bits >>> 16)) >>> 9) | T.Integer(OneBits)) - (1 - 1f / (1 << 24));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fill(Span<T> uniforms)
    {
        LaneRandom<T> inRegisters = this;
        foreach (ref T uniform in uniforms)
            uniform = inRegisters.Next();
        _counter = inRegisters._counter;
    }
}
