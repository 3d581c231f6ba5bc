using FiberSim.Core.Formats.Nifti;
using FiberSim.Core.Numerics;
using FiberSim.Core.Orientation;

namespace FiberSim.Core.Importing;

/// <summary>Writes a level of an odf for diffusion MRI's programs.</summary>
internal static class OdfExport
{
    /// <summary>
    /// MRtrix3 takes the harmonics in the scanner's frame, and DIPY in the voxels'. Both are ours if the voxel axes rise
    /// with x, y and z, so the rows are written from the bottom up.
    /// </summary>
    /// <param name="path">The NIfTI file.</param>
    /// <param name="level">A whole level.</param>
    /// <param name="normalizes">Whether each distribution is scaled to an integral of 1.</param>
    public static void WriteNifti(string path, OdfLevel level, bool normalizes)
    {
        OdfGrid grid = level.Grid;
        (Box all, Vec3 edges) = (grid.Stack.Bounds, grid.Edges);
        var frame = new VoxelFrame(
            new Vec3(all.Low.X, all.High.Y - grid.Rows * edges.Y, all.Low.Z) + edges / 2,
            edges.X * Vec3.UnitX, edges.Y * Vec3.UnitY, edges.Z * Vec3.UnitZ);
        using var writer = new NiftiWriter(
            path, [grid.Columns, grid.Rows, grid.Slices, level.Terms], frame, "FiberSim odf in MRtrix3's basis (tournier07)");
        float[] volume = new float[level.BlockCount];
        for (int term = 0; term < level.Terms; term++)
        {
            for (int block = 0; block < volume.Length; block++)
            {
                (int slice, int row, int column) = level.PlaceOf(block);
                double total = normalizes && !level.IsEmpty(block) ? level[block][0] * SphericalHarmonics.RootOfSphere : 1;
                volume[level.IndexOf(slice, grid.Rows - 1 - row, column)] = (float)(level[block][term] / total);
            }
            writer.Write(volume);
        }
        writer.Commit();
    }
}
