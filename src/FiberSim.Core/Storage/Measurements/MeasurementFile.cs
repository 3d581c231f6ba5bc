using FiberSim.Core.Formats;
using FiberSim.Core.Formats.Hdf5;
using FiberSim.Core.Numerics;
using FiberSim.Core.Polarimetry;

namespace FiberSim.Core.Storage.Measurements;

/// <summary>The kind <c>measurement</c>.</summary>
internal sealed class MeasurementFile : IMeasurement
{
    private const int RowAxis = 2;

    private readonly Hdf5Array _images;

    public MeasurementFile(Hdf5Reader file)
    {
        _images =
            file.RequireKind(FileKind.Measurement).Array("images").RequireShape("view, rotation, row, column", -1, -1, -1, -1);
        if (_images.All.Length == 0)
            throw _images.Invalid("is empty; make the measurement again");
        double[] views = ReadAngles(file.Array("views").RequireShape($"{_images.Shape[0]}, 2", _images.Shape[0], 2));
        double[] rotations = ReadAngles(file.Array("rotations").RequireShape($"{_images.Shape[1]}", _images.Shape[1]));
        Layout = new MeasurementLayout(
            PictureWriter.GridOf(file, _images, RowAxis),
            [.. views.Chunk(2).Select(view => new View(view[0], view[1]))],
            rotations)
        {
            Gain = file.Number("gain"),
            Modality = file.Modality,
        };
    }

    public MeasurementLayout Layout { get; }

    /// <summary>Declares the datasets that every measurement has, and returns its images.</summary>
    public static PictureSlot Declare(PictureWriter writer, MeasurementLayout layout)
    {
        if (layout.Gain is { } gain)
            writer.File.Set("gain", gain);
        writer.File.SetModality(layout.Modality);
        writer.File.Add("rotations", layout.Rotations.ToArray(), [layout.Rotations.Count], Units.Degrees);
        double[] views = [.. layout.Views.SelectMany(view => new[] { view.Tilt, view.Azimuth })];
        writer.File.Add("views", views, [layout.Views.Count, 2], Units.Degrees);
        return writer.Add("images", Units.Intensity, [layout.Views.Count, layout.Rotations.Count]);
    }

    public void ReadBand(IndexRange rows, Span<float> images) =>
        _images.Read(_images.All.Along(RowAxis, rows.First, rows.Count), images);

    private static double[] ReadAngles(Hdf5Array dataset)
    {
        double[] angles = dataset.ReadAll<double>();
        return angles.All(double.IsFinite) ? angles : throw dataset.Invalid("holds NaN or infinity; give angles in degrees");
    }
}
