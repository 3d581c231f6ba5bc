using System.Numerics;

namespace FiberSim.Core.Tissue;

/// <summary>Labels and optic axes as plain arrays, wherever they come from.</summary>
internal interface IVoxelVolume
{
    VoxelGrid Grid { get; }

    /// <summary>One for each label; label 0 is the background.</summary>
    IReadOnlyList<Material> Materials { get; }

    /// <summary>How many slices are best read at once.</summary>
    int SlabDepth { get; }

    /// <summary>Fills [slice, row, column] for a range within the grid. Several threads may read at once.</summary>
    void Read(in VoxelRange range, Span<int> labels, Span<Vector3> axes);
}
