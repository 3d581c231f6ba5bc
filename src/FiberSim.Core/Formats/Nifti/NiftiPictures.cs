using FiberSim.Core.Formats.Images;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Formats.Nifti;

/// <summary>Writes pictures as NIfTI. Registered ones get the affine and the order of voxels that they came with.</summary>
internal static class NiftiPictures
{
    private const int BandValues = 1 << 20, StripValues = 1 << 25;

    public static void Write(string path, ImageSeries images)
    {
        (PixelGrid grid, int volumes, int slices, _) = images;
        ImageFacts facts = images.Facts.On(grid);
        double thickness = (grid.IsSizeUnknown ? null : facts.Thickness) ?? grid.PixelSize;
        SectionFrame frame = grid.Frame ?? NiftiWriter.FrameOf(VoxelFrame.OfPicture(grid, thickness), grid);
        long[] box = [1, 1, 1];
        (box[frame.ColumnAxis], box[frame.RowAxis]) = (grid.Columns, grid.Rows);
        // In a registered volume, the third axis is a length and cannot count rotations.
        long[] shape = grid.Frame is not null && slices > 1 ? [.. box, slices, volumes]
            : grid.Frame is not null ? box : [grid.Columns, grid.Rows, slices];
        if (shape.Length == 3 && volumes > 1)
            shape = [.. shape, volumes];
        var mark = new NiftiMark(
            NiftiOrientation.NameOf(frame.Right), NiftiOrientation.NameOf(frame.Up),
            grid.Frame is null && slices > 1, grid.IsSizeUnknown);

        using var writer = new NiftiWriter(path, shape, frame, $"{mark}; {images.Description}", facts);
        for (int image = 0; image < volumes * slices; image++)
        {
            if (frame.ColumnAxis < frame.RowAxis)
                WriteRows(writer, grid, frame, (rows, band) => images.Read(image, rows, band));
            else
                WriteColumns(writer, grid, frame, (rows, band) => images.Read(image, rows, band));
        }
        writer.Commit();
    }

    private static int HeightOf(PixelGrid grid) => Math.Clamp(BandValues / grid.Columns, 1, grid.Rows);

    private static void WriteRows(NiftiWriter writer, PixelGrid grid, SectionFrame frame, Action<IndexRange, Span<float>> read)
    {
        float[] values = new float[HeightOf(grid) * grid.Columns];
        IEnumerable<IndexRange> bands = grid.AllRows.Bands(HeightOf(grid));
        foreach (IndexRange rows in frame.RowsRise ? bands.Reverse() : bands)
        {
            Span<float> band = values.AsSpan(0, rows.Count * grid.Columns);
            read(rows, band);
            if (frame.RowsRise)
                band.Reverse();
            for (int row = 0; frame.RowsRise != frame.ColumnsFall && row < rows.Count; row++)
                band.Slice(row * grid.Columns, grid.Columns).Reverse();
            writer.Write(band);
        }
    }

    /// <summary>The picture is read once for each strip of columns that memory holds.</summary>
    private static void WriteColumns(NiftiWriter writer, PixelGrid grid, SectionFrame frame, Action<IndexRange, Span<float>> read)
    {
        int width = Math.Clamp(StripValues / grid.Rows, 1, grid.Columns);
        float[] band = new float[HeightOf(grid) * grid.Columns], strip = new float[width * grid.Rows];
        foreach (IndexRange lines in new IndexRange(0, grid.Columns).Bands(width))
        {
            foreach (IndexRange rows in grid.AllRows.Bands(HeightOf(grid)))
            {
                read(rows, band.AsSpan(0, rows.Count * grid.Columns));
                for (int line = lines.First; line < lines.End; line++)
                {
                    int column = frame.ColumnsFall ? grid.Columns - 1 - line : line, start = (line - lines.First) * grid.Rows;
                    for (int row = rows.First; row < rows.End; row++)
                    {
                        strip[start + (frame.RowsRise ? grid.Rows - 1 - row : row)] =
                            band[(row - rows.First) * grid.Columns + column];
                    }
                }
            }
            writer.Write(strip.AsSpan(0, lines.Count * grid.Rows));
        }
    }
}
