using FiberSim.Core.Numerics;

namespace FiberSim.Core.Waves;

/// <summary>What one thread works in: a line for each component, a strip of voxels, and a transform's scratch space.</summary>
internal sealed class Workspace(int lineSize, int rows, int scratchSize)
{
    public const int MostComponents = 5;

    private Lookahead _ahead;

    public AlignedBuffer<float> Lines { get; } = new(MostComponents * lineSize);
    public AlignedBuffer<float> Matter { get; } = new(rows * IMatter.RowStride);
    public AlignedBuffer<float> Scratch { get; } = new(scratchSize);

    /// <summary>The memory that the thread will need next.</summary>
    public ref Lookahead Ahead => ref _ahead;
}

/// <summary>
/// Blocks of sixteen elements that the butterflies fetch into the cache, a line at a time. A field is larger than a core's cache,
/// and would otherwise be waited for in every pass.
/// </summary>
/// <param name="first">The first block.</param>
/// <param name="blocks">Their number.</param>
/// <param name="stride">The floats from one to the next.</param>
internal unsafe struct Lookahead(float* first, int blocks, int stride)
{
    public const int LinesInBlock = LineTransform.Element;

    /// <summary>The floats from a block's last line to the next block.</summary>
    public readonly nint Jump = stride - (LinesInBlock - 1) * LineTransform.Lines;

    public float* Line = first;
    public int LinesLeft = blocks * LinesInBlock;
}
