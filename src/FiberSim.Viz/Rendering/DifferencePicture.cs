using FiberSim.Core.Formats;
using FiberSim.Core.Formats.Hdf5;
using FiberSim.Core.Numerics;
using FiberSim.Core.Stages;
using FiberSim.Viz.Drawing;
using FiberSim.Viz.Maps;

namespace FiberSim.Viz.Rendering;

/// <summary>For the datasets that differ most, A − B in the plane through the largest difference.</summary>
public static class DifferencePicture
{
    private const int MostPanels = 6, Size = 480;

    public static void Save(ComparisonResult comparison, string path)
    {
        using Picture picture = Draw(comparison.Findings);
        picture.Save(path);
    }

    private static Picture Draw(IReadOnlyList<Finding> findings)
    {
        Picture[] panels = [.. findings
            .Where(finding => finding.Difference is { Largest: > 0, Place.Count: >= 2 })
            .OrderByDescending(finding => (double)finding.Difference!.Beyond / finding.Difference.Count)
            .Take(MostPanels)
            .Select(DrawPanel)];
        if (panels.Length > 0)
            return Picture.Tiled(panels, 2);
        var note = new Picture(Size, 60);
        note.Text("No two pictures or tables of one shape differ.", 16, 30);
        return note;
    }

    private static Picture DrawPanel(Finding finding)
    {
        using ComparableFile result = new(finding.Files.First), reference = new(finding.Files.Second);
        (Hdf5Reader first, Hdf5Reader second) = (result.Reader, reference.Reader);
        var pair = new DatasetPair(first, second, finding.Name);
        long[] shape = pair.First.Shape, place = [.. finding.Difference!.Place];
        int rowAxis = finding.Name switch
        {
            "images" when shape.Length == 4 => 2,
            _ => Enumerable.Range(0, shape.Length - 1).Reverse().MaxBy(axis => shape[axis] * shape[axis + 1]),
        };
        bool hasPixels = shape[rowAxis] * 20 > shape[rowAxis + 1] && shape[rowAxis + 1] * 20 > shape[rowAxis];
        (float[] values, int rows, int columns, long step) = Reduce(pair, place, rowAxis);

        double reach = values.Where(float.IsFinite).Select(Math.Abs).Append(1e-30f).Max();
        var grid = new PixelGrid(
            rows, columns, hasPixels ? step * (first.Number("pixel_size") ?? first.Number("voxel_size") ?? 0) : 0);
        string plane = string.Join(", ", place.Select((at, axis) => axis == rowAxis || axis == rowAxis + 1 ? ":" : $"{at}"));
        MapImage image = MapImage.OfValues(
            $"{finding.Name}[{plane}]", grid, values, new ColorScale(Palette.Diverging, -reach, reach), pair.First.Units);
        return (image with { Note = $"A − B in {finding.Files.Name}" }).ToFigure(Size).Picture;
    }

    /// <summary>Each pixel of the picture takes the largest difference of its block, so that a lone one stays visible.</summary>
    private static (float[] Values, int Rows, int Columns, long Step) Reduce(DatasetPair pair, long[] place, int rowAxis)
    {
        long height = pair.First.Shape[rowAxis], width = pair.First.Shape[rowAxis + 1];
        long rowStep = (height - 1) / Size + 1, columnStep = (width - 1) / Size + 1;
        if (Math.Min(height, width) > 4)
            rowStep = columnStep = Math.Max(rowStep, columnStep);
        int rows = (int)((height - 1) / rowStep + 1), columns = (int)((width - 1) / columnStep + 1);
        float[] values = new float[rows * columns];
        double[] differences = new double[width], scratch = new double[width];
        Slab line = new Slab(place, Array.ConvertAll(place, _ => 1L)).Along(rowAxis + 1, 0, width);
        for (long row = 0; row < height; row++)
        {
            pair.Subtract(line.Along(rowAxis, row, 1), differences, scratch);
            for (long column = 0; column < width; column++)
            {
                ref float value = ref values[row / rowStep * columns + column / columnStep];
                value = float.MaxMagnitude(value, (float)differences[column]);
            }
        }
        return (values, rows, columns, columnStep);
    }
}
