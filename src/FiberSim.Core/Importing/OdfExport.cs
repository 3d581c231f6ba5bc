using FiberSim.Core.Formats;
using FiberSim.Core.Formats.Images;
using FiberSim.Core.Formats.Nifti;
using FiberSim.Core.Numerics;
using FiberSim.Core.Orientation;

namespace FiberSim.Core.Importing;

/// <summary>Writes a level of an odf for diffusion MRI's programs, and reads such a file again.</summary>
internal static class OdfExport
{
    /// <summary>
    /// MRtrix3 takes the harmonics in the scanner's frame, and DIPY in the voxels'. Both are ours if the voxel axes rise
    /// with x, y and z, so the rows are written from the bottom up. A registered section's are turned into its affine's space.
    /// </summary>
    /// <param name="path">The NIfTI file.</param>
    /// <param name="level">A whole level, which may be changed.</param>
    /// <param name="normalizes">Whether each distribution is scaled to an integral of 1.</param>
    /// <param name="isSigned">Whether its inclinations had a sign.</param>
    public static void WriteNifti(string path, OdfLevel level, bool normalizes, bool isSigned)
    {
        OdfGrid grid = level.Grid;
        (SectionVolume stack, BlockSize size) = (grid.Stack, grid.Block);
        SectionFrame frame = FrameOf(grid);
        HarmonicRotation.Apply(level, frame.Directions());
        var facts = new ImageFacts
        {
            Blocks = [size.X, size.Y, size.Z, stack.Pixels.Columns, stack.Pixels.Rows, stack.Sections, stack.Floor],
            Thickness = stack.Thickness,
            IsUnsigned = !isSigned,
        };
        using var writer = new NiftiWriter(path, [grid.Columns, grid.Rows, grid.Slices, level.Terms], frame,
            "FiberSim odf in MRtrix3's basis (tournier07)", facts.On(stack.Pixels));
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

    /// <summary>The odf in one of these files, to be read once the files are unpacked; null for any other file.</summary>
    public static (OdfSource Source, int Degree)? Open(string path, ImageFiles files)
    {
        if (!NiftiWriter.IsNifti(path))
            return null;
        StoredArray stored = files.Open(path, new ImageUse { Axes = [ImageAxis.Column, ImageAxis.RowUp] });
        if (stored.Facts is not { Blocks: [var x, var y, var z, var columns, var rows, var sections, var floor] } facts)
            return null;
        var pixels = new PixelGrid((int)rows, (int)columns, facts.PixelSize ?? 1, facts.Origin.Left, facts.Origin.Bottom)
        {
            IsSizeUnknown = facts.PixelSize is null,
            Frame = facts.Frame,
        };
        OdfGrid? grid = facts.Blocks.SkipLast(1).All(count => count is >= 1 and <= int.MaxValue)
            ? new(new SectionVolume(pixels, facts.Thickness ?? pixels.PixelSize, (int)sections, floor),
                new BlockSize((int)x, (int)y, (int)z))
            : null;
        int degree = Enumerable.Range(0, OdfSettings.HighestDegree + 1)
            .FirstOrDefault(degree => degree % 2 == 0 && SphericalHarmonics.CountOf(degree) == stored.Shape[0], -1);
        if (grid is null || degree < 0 || !stored.Shape.Skip(1).SequenceEqual([grid.Slices, grid.Rows, grid.Columns])
            || (stored.Frame is { } now && !AreAligned(now, FrameOf(grid))))
        {
            throw new InputException($"{path}: this odf was cut or turned after its export; read the file as it was exported");
        }
        return (new OdfSource(grid, !facts.IsUnsigned, (band, _) => Fill(band, stored)), degree);
    }

    private static bool AreAligned(SectionFrame first, SectionFrame second) =>
        first.Directions().X.Dot(second.Directions().X) + first.Directions().Y.Dot(second.Directions().Y) > 1.999;

    private static void Fill(OdfLevel band, StoredArray stored)
    {
        float[] values = new float[band.Coefficients.Length];
        stored.Reversed(2).Read(Slab.All(stored.Shape).Along(2, band.Rows.First, band.Rows.Count), values);
        for (int at = 0; at < values.Length; at++)
            band[at % band.BlockCount][at / band.BlockCount] = float.IsFinite(values[at]) ? values[at] : 0;
        for (int block = 0; block < band.BlockCount; block++)
            band.Counts[block] = band[block][0] * SphericalHarmonics.RootOfSphere;
        HarmonicRotation.Apply(band, FrameOf(band.Grid).Directions(), backwards: true);
    }

    /// <summary>With the blocks' rows from the bottom up.</summary>
    private static SectionFrame FrameOf(OdfGrid grid)
    {
        (Box all, Vec3 edges, PixelGrid pixels, BlockSize block) = (grid.Stack.Bounds, grid.Edges, grid.Stack.Pixels, grid.Block);
        if (pixels.Frame is not { } frame)
        {
            var own = new VoxelFrame(new Vec3(all.Low.X, all.High.Y - grid.Rows * edges.Y, all.Low.Z) + edges / 2,
                edges.X * Vec3.UnitX, edges.Y * Vec3.UnitY, edges.Z * Vec3.UnitZ);
            return NiftiWriter.FrameOf(own, pixels) with { RowsRise = true };
        }
        Vec3 topLeft = frame.Origin - (frame.ColumnsFall ? pixels.Columns - 1 : 0) * frame.Right +
            (frame.RowsRise ? pixels.Rows - 1 : 0) * frame.Up;
        Vec3 section = grid.Stack.Thickness / pixels.PixelSize * frame.Right.Length * frame.Directions().Z;
        double lowestRow = grid.Rows * (double)block.Y - (block.Y + 1) / 2.0;
        Vec3 origin = topLeft + (block.X - 1) / 2.0 * frame.Right - lowestRow * frame.Up + (block.Z - 1) / 2.0 * section;
        return new SectionFrame(block.X * frame.Right, block.Y * frame.Up, block.Z * section, origin)
        {
            RowsRise = true,
            UnitCode = frame.UnitCode,
            SpaceCode = frame.SpaceCode,
        };
    }
}
