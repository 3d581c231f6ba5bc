using FiberSim.Core;
using FiberSim.Core.Analysis;
using FiberSim.Core.Formats;
using FiberSim.Core.Formats.Hdf5;
using FiberSim.Core.Numerics;
using FiberSim.Core.Storage.Maps;

namespace FiberSim.Viz.Maps;

/// <summary>The pixels of a map that a picture shows: a region, and of a large one only every nth row and column.</summary>
/// <param name="Grid">The pixels that are read, with their size and place.</param>
/// <param name="FirstRow">The region's first row in the whole map.</param>
/// <param name="FirstColumn">The region's first column in the whole map.</param>
/// <param name="Step">The n of "every nth".</param>
internal sealed record MapWindow(PixelGrid Grid, int FirstRow, int FirstColumn, int Step)
{
    /// <summary>Whether pixels outside the tissue mask keep their orientations.</summary>
    public bool KeepsBackground { get; init; }

    /// <param name="whole">The whole map.</param>
    /// <param name="region">Its pixels to show, as far as it has them; all if null.</param>
    /// <param name="longestSide">The most pixels that are read along either side.</param>
    public static MapWindow Of(PixelGrid whole, PixelRegion? region, int longestSide)
    {
        (int column, int row, int width, int height) = region ?? new PixelRegion(0, 0, whole.Columns, whole.Rows);
        int columns = Math.Min(width, whole.Columns - column), rows = Math.Min(height, whole.Rows - row);
        if (columns <= 0 || rows <= 0)
        {
            throw new InputException(
                $"`region` {region}: it holds none of the {whole.Columns} × {whole.Rows} pixels; " +
                "give the column and row of its top left corner, its width and its height");
        }
        int step = (Math.Max(rows, columns) - 1) / longestSide + 1;
        (rows, columns) = ((rows - 1) / step + 1, (columns - 1) / step + 1);
        double bottom = whole.Top - (row + (double)rows * step) * whole.PixelSize;
        var grid = new PixelGrid(rows, columns, step * whole.PixelSize, whole.Left + column * whole.PixelSize, bottom);
        return new MapWindow(grid with { IsSizeUnknown = whole.IsSizeUnknown }, row, column, step);
    }

    /// <summary>Reads [row, column] of a map as it is shown: what tells of fibers has no value outside the tissue.</summary>
    public float[] Read(MapsFile maps, string name)
    {
        float[] values = Read(maps[name]);
        if (KeepsBackground || !MapName.IsOfFibers(name) || !maps.Has(MapName.TissueMask))
            return values;
        float[] mask = Read(maps[MapName.TissueMask]);
        for (int pixel = 0; pixel < values.Length; pixel++)
            values[pixel] = mask[pixel] > 0 ? values[pixel] : float.NaN;
        return values;
    }

    /// <summary>Reads [row, column] of a map.</summary>
    public float[] Read(Hdf5Array map) => Read(map, new long[map.Shape.Length], 0);

    /// <summary>Reads the plane through <paramref name="at"/> of a dataset whose rows and columns start at that axis.</summary>
    public float[] Read(Hdf5Array dataset, long[] at, int rowAxis)
    {
        int width = (Grid.Columns - 1) * Step + 1;
        Slab line = new Slab(at, Array.ConvertAll(at, _ => 1L)).Along(rowAxis + 1, FirstColumn, width);
        float[] values = MemoryBudget.Allocate<float>(Grid.Count, $"{dataset.Path}: the picture", "choose a `region`");
        if (Step == 1)
        {
            dataset.Read<float>(line.Along(rowAxis, FirstRow, Grid.Rows), values);
            return values;
        }
        float[] buffer = new float[width];
        for (int row = 0; row < Grid.Rows; row++)
        {
            dataset.Read<float>(line.Along(rowAxis, FirstRow + (long)row * Step, 1), buffer);
            for (int column = 0; column < Grid.Columns; column++)
                values[row * Grid.Columns + column] = buffer[column * Step];
        }
        return values;
    }
}
