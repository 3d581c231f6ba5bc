using FiberSim.Core.Fibers;

namespace FiberSim.Core.Tissue;

/// <summary>What the voxels of one label are made of.</summary>
/// <param name="Birefringence">Δn.</param>
/// <param name="Absorption">µ, in 1/mm.</param>
/// <param name="Depolarization">The rate at which the degree of polarisation decays, in 1/mm.</param>
/// <param name="Axis">Parallel takes a voxel's fiber axis as its optic axis, and radial its own axis.</param>
internal sealed record Material(
    double Birefringence, double Absorption, double Depolarization = 0, LayerAxis Axis = LayerAxis.None);

/// <summary>A section whose voxels are made or read when they are needed. It goes on beyond its grid in x and y.</summary>
internal interface ITissue
{
    VoxelGrid Grid { get; }

    /// <summary>One for each label; label 0 is the background.</summary>
    IReadOnlyList<Material> Materials { get; }

    /// <summary>Whether the voxels tell the direction of their fiber.</summary>
    bool HasFiberAxes { get; }

    /// <summary>The most slices within which blocks can be read in any order at no extra cost.</summary>
    int FocusDepth { get; }

    /// <summary>A reader for one thread.</summary>
    IVoxelReader OpenReader();
}

/// <summary>Fills blocks with a tissue's voxels. A voxel's values never depend on the block that holds it.</summary>
internal interface IVoxelReader
{
    /// <summary>
    /// Announces that the next blocks lie in this range. Calls may nest, from a tile down to a strip of blocks.
    /// </summary>
    /// <returns>False if the range holds nothing but background.</returns>
    bool Focus(in VoxelRange range);

    /// <summary>Fills the block's <see cref="VoxelBlock.Range"/>.</summary>
    /// <returns>False if it holds nothing but background; its values are then undefined.</returns>
    bool Read(VoxelBlock block);
}
