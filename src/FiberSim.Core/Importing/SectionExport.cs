using System.Runtime.InteropServices;
using FiberSim.Core.Analysis;
using FiberSim.Core.Formats;
using FiberSim.Core.Formats.Hdf5;
using FiberSim.Core.Formats.Images;
using FiberSim.Core.Formats.Nifti;
using FiberSim.Core.Formats.Zarr;
using FiberSim.Core.Numerics;
using FiberSim.Core.Polarimetry;
using FiberSim.Core.Scattering;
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
        Action<Rejections> beforeCommit, Action<Hdf5Writer>? add = null)
    {
        (SignalReader? signals, ProfileReader? profiles) =
            section.IsSli ? ((SignalReader?)null, new ProfileReader(section)) : (new SignalReader(section), null);
        using var writer =
            new PictureWriter(path, section.Images is null ? FileKind.Maps : FileKind.Measurement, history, section.Grid);
        if (section.Thickness is { } thickness)
            writer.File.Set("section_thickness", thickness);
        MeasurementLayout? layout = section.Images?.Layout;
        PictureSlot? images = layout is null ? null : MeasurementFile.Declare(writer, layout);
        Dictionary<string, PictureSlot> maps =
            section.Maps.Keys.ToDictionary(name => name, name => writer.Add(name, AnalysisWriter.UnitsOf(name)));
        if (maps.TryGetValue(MapName.Inclination, out PictureSlot? inclination))
        {
            inclination.Slot.Set("signed", section.IsUnsigned ? 0L : 1L);
            writer.File.Set("inclination_sign", section.IsUnsigned ? "unsigned" : "signed");
        }
        PictureSlot? weights =
            section.ViewWeights is null ? null : writer.Add(CorrectionsFile.Weights, Units.None, [layout!.Views.Count]);
        add?.Invoke(writer.File);
        writer.Begin();

        IndexRange[] bands = [.. section.Grid.AllRows.Bands(signals?.BandRows ?? profiles!.BandRows)];
        var rejections = new Rejections[bands.Length];
        context.For(bands.Length, () => signals?.CreateBand(bands[0].Count) ?? profiles!.CreateBand(bands[0].Count),
            (index, band) =>
        {
            rejections[index] = signals?.Read(bands[index], band) ?? profiles!.Read(bands[index], band);
            band.ReopenGaps();
            weights?.WriteBand<float>(band.Rows, band.ViewWeights.AsSpan(0, layout!.Views.Count * band.Pixels));
            images?.WriteBand<float>(band.Rows, band.Images.AsSpan(0, layout!.ImageCount * band.Pixels));
            foreach ((string name, PictureSlot slot) in maps)
            {
                if (signals?.Maps.Contains(name) != true)
                    section.Maps[name](band.Rows, band.Values(name));
                slot.WriteBand<float>(band.Rows, band.Values(name));
            }
            context.Report("converting", (index + 1.0) / bands.Length);
        });
        beforeCommit(rejections.Aggregate((sum, next) => sum + next));
        writer.Commit();
    }

    /// <summary>Writes all images with their values as they are, one view after another, or in SLIX's order.</summary>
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
        int[]? order = section.IsSli && layout.Views.Count == 1 ? LightAzimuths.UsualOrder(layout.Rotations) : null;
        IReadOnlyList<double> angles = order?.Select(image => layout.Rotations[image]).ToArray() ?? layout.Rotations;
        var facts = new ImageFacts { Views = layout.Views, Rotations = angles, Gain = layout.Gain, IsSli = section.IsSli };
        Write(path, section, facts, context,
            (image, rows, band) => all.Read(((long)(order?[image] ?? image) * grid.Rows + rows.First) * grid.Columns, band));
    }

    /// <summary>Only OME-Zarr takes more than one.</summary>
    public static void WriteMaps(string path, Section section, string[] names, RunContext context) =>
        FormatToWrite(path).Write!(path, SeriesOf(section, names, context));

    /// <summary>Writes the fiber orientation map as OME-Zarr.</summary>
    public static void WriteFom(string path, Section section, RunContext context) =>
        ZarrWriter.WriteFom(path, SeriesOf(section, [.. section.Maps.Keys], context));

    /// <summary>
    /// Writes x, y and z of each fiber's axis as three volumes, for a registered section in the space of its affine. A pixel
    /// without an axis gets the zero vector. The directions of scattered light follow each other, as MRtrix3 keeps peaks.
    /// </summary>
    public static void WriteVectors(string path, Section section, RunContext context)
    {
        IReadOnlyList<string> directions = section.Maps.ContainsKey(MapName.Direction) ? [MapName.Direction] : SliMap.Directions;
        var facts = new ImageFacts { Maps = [.. directions.Select(_ => ImageFacts.Vectors)] };
        Write(path, section, facts, context, (volume, rows, band) =>
        {
            (int rank, int component) = Math.DivRem(volume, 3);
            (Vec3 x, Vec3 y, Vec3 z) = section.Grid.Frame?.Directions() ?? (Vec3.UnitX, Vec3.UnitY, Vec3.UnitZ);
            var along = new Vec3(x[component], y[component], z[component]);
            float[] inclinations = new float[band.Length];
            section.Maps[directions[rank]](rows, band);
            section.Maps.GetValueOrDefault(MapName.Inclination)?.Invoke(rows, inclinations);
            for (int pixel = 0; pixel < band.Length; pixel++)
            {
                Vec3 axis = new AxisAngles(band[pixel], inclinations[pixel]).ToVector();
                band[pixel] = double.IsNaN(axis.X) ? 0 : (float)axis.Dot(along);
            }
        });
    }

    private static void Write(
        string path, Section section, ImageFacts facts, RunContext context, Action<int, IndexRange, Span<float>> read) =>
        FormatToWrite(path).Write!(path, SeriesOf(section, facts, context, read));

    private static ImageSeries SeriesOf(Section section, string[] maps, RunContext context) =>
        SeriesOf(section, new ImageFacts { Maps = maps }, context, (map, rows, band) => section.Maps[maps[map]](rows, band));

    private static ImageSeries SeriesOf(
        Section section, ImageFacts facts, RunContext context, Action<int, IndexRange, Span<float>> read)
    {
        (int volumes, int slices, string what) = facts.Maps switch
        {
            [] => (facts.Views.Count, facts.Rotations.Count, NiftiMark.Images),
            [ImageFacts.Vectors, ..] => (3 * facts.Maps.Count, 1, "fiber axes"),
            [var only] => (1, 1, only),
            _ => (facts.Maps.Count, 1, "3D-PLI maps"),
        };
        double done = 0;

        void Read(int image, IndexRange rows, Span<float> band)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            read(image, rows, band);
            context.Report("converting", Math.Min(1, (done += rows.Count) / section.Grid.Rows / (volumes * slices)));
        }

        return new ImageSeries(section.Grid, volumes, slices, Read)
        {
            Facts = facts with { Thickness = section.Thickness, IsUnsigned = section.IsUnsigned },
            Description = what,
            Context = context,
        };
    }
}
