using System.Buffers;
using System.Runtime.CompilerServices;
using FiberSim.Core.Analysis;
using FiberSim.Core.Numerics;
using FiberSim.Core.Polarimetry;

namespace FiberSim.Core.Corrections;

/// <summary>
/// The images of a polarisation camera. Each cell of 2 × 2 sensor pixels becomes one pixel with four rotations. Nothing is
/// interpolated, so the values keep the camera's own noise.
/// </summary>
internal sealed class MosaicImages : IMeasurement
{
    private readonly IMeasurement _sensor;

    /// <summary>Each rotation's place in the cell, row by row.</summary>
    private readonly int[] _places;

    private MosaicImages(IMeasurement sensor, IReadOnlyList<double> angles)
    {
        (_sensor, _places) = (sensor, [.. Enumerable.Range(0, 4).OrderBy(place => angles[place])]);
        PixelGrid grid = sensor.Layout.Grid;
        double size = grid.IsSizeUnknown ? grid.PixelSize : 2 * grid.PixelSize;
        SectionFrame? frame = grid.Frame?.Binned(2);
        Layout = sensor.Layout with
        {
            Grid = grid with { Rows = grid.Rows / 2, Columns = grid.Columns / 2, PixelSize = size, Frame = frame },
            Rotations = Array.ConvertAll(_places, place => angles[place]),
        };
    }

    public MeasurementLayout Layout { get; }

    /// <param name="section">With one image for each view.</param>
    /// <param name="angles">Those of a cell, row by row, in degrees.</param>
    public static Section Apply(Section section, IReadOnlyList<double> angles)
    {
        PixelGrid grid = section.Grid;
        SettingList.Require(
            section.Images is not null, "mosaic", "it splits images, and these are ready-made maps; leave it out");
        SettingList.Require(section.Images!.Layout.Rotations.Count == 1, "mosaic",
            $"{section.Name} has {section.Images.Layout.Rotations.Count} images for a view, and a mosaic is one; " +
            "give one image for each view, or `axes` view,row,column");
        SettingList.Require(grid.Rows % 2 == 0 && grid.Columns % 2 == 0, "mosaic",
            $"{section.Name} has {grid.Rows} × {grid.Columns} pixels, which cuts through cells of 2 × 2; " +
            "crop it to an even size, from an even row and column of the sensor");
        var images = new MosaicImages(section.Images, angles);
        return section with
        {
            Grid = images.Layout.Grid,
            Images = images,
            Maps = section.Maps.ToDictionary(
                map => map.Key, map => (MapReader)((rows, values) => images.Split(map.Value, rows, [0], values))),
        };
    }

    public void ReadBand(IndexRange rows, Span<float> images)
    {
        int length = 4 * rows.Count * Layout.Grid.Columns;
        for (int view = 0; view < Layout.Views.Count; view++)
            ReadView(view, rows, images.Slice(view * length, length));
    }

    public void ReadView(int view, IndexRange rows, Span<float> images) =>
        Split((sensorRows, values) => _sensor.ReadView(view, sensorRows, values), rows, _places, images);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Split(MapReader read, IndexRange rows, int[] places, Span<float> images)
    {
        int columns = Layout.Grid.Columns, length = 4 * rows.Count * columns;
        float[] sensor = ArrayPool<float>.Shared.Rent(length);
        read(new IndexRange(2 * rows.First, 2 * rows.End), sensor.AsSpan(0, length));
        for (int line = 0; line < places.Length * rows.Count; line++)
        {
            int place = places[line / rows.Count], first = (2 * (line % rows.Count) + place / 2) * 2 * columns + place % 2;
            Span<float> target = images.Slice(line * columns, columns);
            for (int column = 0; column < target.Length; column++)
                target[column] = sensor[first + 2 * column];
        }
        ArrayPool<float>.Shared.Return(sensor);
    }
}
