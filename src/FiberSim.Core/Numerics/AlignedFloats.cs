using System.Runtime.CompilerServices;

namespace FiberSim.Core.Numerics;

/// <summary>Floats that start on a cache line and never move. The pointer holds as long as this object is reachable.</summary>
internal sealed unsafe class AlignedFloats
{
    private const int LineBytes = 64;

    private readonly float[] _memory;
    private readonly int _skipped;

    public AlignedFloats(int length)
    {
        _memory = GC.AllocateArray<float>(length + LineBytes / sizeof(float), pinned: true);
        _skipped = (int)(-(nint)Unsafe.AsPointer(ref _memory[0]) & (LineBytes - 1)) / sizeof(float);
        Start = (float*)Unsafe.AsPointer(ref _memory[_skipped]);
        Length = length;
    }

    public float* Start { get; }
    public int Length { get; }
    public Span<float> Span => _memory.AsSpan(_skipped, Length);
}
