using FiberSim.Core.Numerics;

namespace FiberSim.Core.Waves;

/// <summary>
/// The optical properties of a tile's voxels, one strip at a time: sixteen columns of one slice. Each row of a strip holds one
/// cache line for each field. Columns beyond the tile may hold anything finite.
/// </summary>
internal unsafe interface IMatter
{
    /// <summary>
    /// The fields, as offsets in a row. The index and µ (in 1/mm) are the excess over the background's. The tensor is the sum of
    /// Δn · a aᵀ over the voxel's optic axes a, as xx, yy, zz, xy, xz and yz. The two last lines are free for filling the row.
    /// </summary>
    const int Index = 0, Absorption = Line, Tensor = 2 * Line, RowStride = 10 * Line, Line = LineTransform.Lines;

    /// <summary>The most slices that can be prepared at once.</summary>
    int Depth { get; }

    /// <summary>Announces the next slices. They are filled in rising order, and each strip by one thread at a time.</summary>
    void Prepare(IndexRange slices, RunContext context);

    /// <returns>False if the strip holds nothing but background; its rows are then undefined.</returns>
    bool Fill(int strip, int slice, float* rows);
}
