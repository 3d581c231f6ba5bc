using System.Runtime.InteropServices;
using FiberSim.Core.Analysis;
using FiberSim.Core.Formats;
using FiberSim.Core.Formats.Images;
using FiberSim.Core.Numerics;
using FiberSim.Core.Polarimetry;
using FiberSim.Core.Storage;
using FiberSim.Core.Storage.Maps;
using FiberSim.Core.Storage.Measurements;

namespace FiberSim.Core.Importing;

/// <summary>Streams a section into one of FiberSim's own files, or into another program's format.</summary>
internal static class SectionExport
{
    private const int BandValues = 1 << 20;

    /// <summary>The format that an output's name asks for, where that is not HDF5.</summary>
    public static ImageFormat FormatToWrite(string path) => FormatTable.ImageOf(path) is { Write: not null } format
        ? format
        : throw new InputException($"{path}: images cannot take this extension; end it in " +
            $"{FileFormat.List([FormatTable.Hdf5, .. FormatTable.Images.Where(other => other.Write is not null)])}, " +
            "or use 'render'");

    /// <summary>
    /// Writes a measurement or, without images, maps. Pixels that cannot be trusted become NaN, and are counted.
    /// </summary>
    public static void WriteOwn(string path, Section section, History history, RunContext context,
        Action<Rejections> beforeCommit)
    {
        var reader = new SignalReader(section);
        using var writer =
            new PictureWriter(path, section.Images is null ? FileKind.Maps : FileKind.Measurement, history, section.Grid);
        if (section.Thickness is { } thickness)
            writer.File.Set("section_thickness", thickness);
        MeasurementLayout? layout = section.Images?.Layout;
        PictureSlot? images = layout is null ? null : MeasurementFile.Declare(writer, layout);
        Dictionary<string, PictureSlot> maps =
            section.Maps.Keys.ToDictionary(name => name, name => writer.Add(name, AnalysisWriter.UnitsOf(name)));
        writer.Begin();

        IndexRange[] bands = [.. section.Grid.AllRows.Bands(reader.BandRows)];
        var rejections = new Rejections[bands.Length];
        context.For(bands.Length, () => reader.CreateBand(bands[0].Count), (index, band) =>
        {
            rejections[index] = reader.Read(bands[index], band);
            images?.WriteBand<float>(band.Rows, band.Images.AsSpan(0, layout!.ImageCount * band.Pixels));
            foreach ((string name, PictureSlot slot) in maps)
            {
                if (!reader.Maps.Contains(name))
                    section.Maps[name](band.Rows, band.Values(name));
                slot.WriteBand<float>(band.Rows, band.Values(name));
            }
            context.Report("converting", (index + 1.0) / bands.Length);
        });
        beforeCommit(rejections.Aggregate((sum, next) => sum + next));
        writer.Commit();
    }

    /// <summary>Writes all images with their values as they are, one view after another.</summary>
    public static void WriteImages(string path, Section section, RunContext context)
    {
        // Bands come with all images at once, and these formats take one image after another.
        (PixelGrid grid, MeasurementLayout layout) = (section.Grid, section.Images!.Layout);
        using var scratch = new ScratchFile();
        RawArray all = scratch.Reserve(section.Name, [layout.ImageCount, grid.Rows, grid.Columns], NumberType.Of<float>());
        double rowValues = (double)layout.ImageCount * grid.Columns;
        int height = (int)Math.Max(1, BandValues / rowValues);
        float[] values =
            MemoryBudget.Allocate<float>(height * rowValues, $"{section.Name}: one row of all images", "check its axes");
        foreach (IndexRange rows in grid.AllRows.Bands(height))
        {
            context.Cancellation.ThrowIfCancellationRequested();
            Slab slab = all.All.Along(1, rows.First, rows.Count);
            section.Images.ReadBand(rows, values.AsSpan(0, (int)slab.Length));
            all.Write(slab, MemoryMarshal.AsBytes(values.AsSpan()));
        }
        Write(path, section, [layout.Views.Count, layout.Rotations.Count], "3D-PLI images", context,
            (image, rows, band) => all.Read(((long)image * grid.Rows + rows.First) * grid.Columns, band));
    }

    public static void WriteMap(string path, Section section, string name, RunContext context) =>
        Write(path, section, [1, 1], name, context, (_, rows, band) => section.Maps[name](rows, band));

    /// <summary>Writes x, y and z of each fiber's axis as three volumes; a pixel without one gets the zero vector.</summary>
    public static void WriteVectors(string path, Section section, RunContext context) =>
        Write(path, section, [3, 1], "fiber axes", context, (component, rows, band) =>
        {
            float[] inclinations = new float[band.Length];
            section.Maps[MapName.Direction](rows, band);
            section.Maps[MapName.Inclination](rows, inclinations);
            for (int pixel = 0; pixel < band.Length; pixel++)
            {
                Vec3 axis = new AxisAngles(band[pixel], inclinations[pixel]).ToVector();
                band[pixel] = double.IsNaN(axis.X) ? 0 : (float)(component switch { 0 => axis.X, 1 => axis.Y, _ => axis.Z });
            }
        });

    private static void Write(
        string path, Section section, int[] counts, string what, RunContext context, Action<int, IndexRange, Span<float>> read)
    {
        (PixelGrid grid, int volumes, int slices) = (section.Grid, counts[0], counts[1]);

        void Read(int image, IndexRange rows, Span<float> band)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            read(image, rows, band);
            context.Report("converting", (image + (double)rows.End / grid.Rows) / (volumes * slices));
        }

        FormatToWrite(path).Write!(
            path, new ImageSeries(grid, volumes, slices, Read) { Thickness = section.Thickness, Description = what });
    }
}
