using System.Runtime.CompilerServices;
using System.Text.Json.Nodes;
using FiberSim.Core;
using FiberSim.Core.Analysis;
using FiberSim.Core.Formats;
using FiberSim.Core.Formats.Hdf5;
using FiberSim.Core.Numerics;
using FiberSim.Core.Polarimetry;
using FiberSim.Core.Storage;
using FiberSim.Core.Storage.Maps;
using FiberSim.Core.Storage.Measurements;
using FiberSim.Viz.Drawing;
using FiberSim.Viz.Maps;

namespace FiberSim.Viz.Viewer;

/// <summary>The maps of a section and its measurement for a page. Of large ones, every nth row and column is kept.</summary>
/// <param name="page">The page.</param>
/// <param name="region">All pixels of the region that is shown.</param>
/// <param name="context">Threads and cancellation.</param>
internal sealed class SectionContents(PageContents page, MapWindow region, RunContext context)
{
    /// <summary>Every graphics card holds a texture of this side.</summary>
    private const int LongestSide = 4096;

    private const byte HighestLevel = 254, NoValue = 255;

    private static readonly string[] Corrections = ["direction-offset", "clockwise", "angles", "tilt", "view", "flat", "dark"];

    private readonly JsonArray _maps = [];

    /// <param name="maps">The maps, if any.</param>
    /// <param name="measurement">The measurement on the same pixels, if any.</param>
    /// <param name="box">Where the whole section is.</param>
    public void Add(Hdf5Reader? maps, Hdf5Reader? measurement, Box box)
    {
        page.IsInPixels |= region.Grid.IsSizeUnknown;
        MapWindow? window = maps is null ? null : AddMaps(maps);
        (MapWindow Window, JsonObject Node)? images = measurement is null ? null : AddMeasurement(measurement, window);
        bool isSigned = maps?.Find(MapName.Inclination)?.Number("signed") != 0;
        if (!isSigned)
            page.Remarks.Add($"{NameOf(maps!)}: the inclination has no sign, so each axis is drawn both upwards and downwards.");
        page.Sections.Add((JsonNode)new JsonObject
        {
            ["name"] = NameOf((maps ?? measurement)!),
            ["box"] = PageContents.NodeOf(box),
            ["pixels"] = NodeOf(window ?? images!.Value.Window),
            ["isSigned"] = isSigned,
            ["fitsImages"] = maps is not null && !WasCorrected(maps.History),
            ["maps"] = _maps,
            ["measurement"] = images?.Node,
        });
    }

    private static string NameOf(Hdf5Reader file) => Path.GetFileName(file.Path);

    /// <summary>Whether the analysis changed the images or their angles, so that its fit is not that of the file's own.</summary>
    private static bool WasCorrected(History history) =>
        history.Stages().OfType<JsonObject>().LastOrDefault()?["settings"] is JsonObject settings
        && Corrections.Any(key => settings[key]?.ToJsonString() is not (null or "0" or "false" or "[]"));

    private static JsonObject NodeOf(MapWindow window) => new()
    {
        ["rows"] = window.Grid.Rows,
        ["columns"] = window.Grid.Columns,
        ["size"] = window.Grid.PixelSize,
        ["left"] = window.Grid.Left,
        ["top"] = window.Grid.Top,
        ["firstRow"] = window.FirstRow,
        ["firstColumn"] = window.FirstColumn,
        ["step"] = window.Step,
    };

    /// <summary>Keeps every nth row and column of a window, with the least n that fits the next share of the page.</summary>
    private MapWindow Thinned(MapWindow window, int pixelBytes, Hdf5Reader file)
    {
        double most = PageArrays.CountIn(page.NextShare(), pixelBytes);
        PixelGrid grid = window.Grid;
        int stride = 0;
        while (stride == 0 || grid.Count > most || Math.Max(grid.Rows, grid.Columns) > LongestSide)
        {
            stride++;
            (int rows, double size) = ((window.Grid.Rows - 1) / stride + 1, stride * window.Grid.PixelSize);
            grid = new PixelGrid(
                rows, (window.Grid.Columns - 1) / stride + 1, size, window.Grid.Left, window.Grid.Top - rows * size);
        }
        if (window.Step * stride > 1)
            page.Reductions.Add($"{NameOf(file)}: 1 in {window.Step * stride} rows and columns.");
        return window with { Grid = grid, Step = window.Step * stride };
    }

    private MapWindow AddMaps(Hdf5Reader file)
    {
        var maps = new MapsFile(file);
        MapWindow window = Thinned(region, maps.Names.Count * PageArrays.Fine, file);
        foreach (string name in maps.Names)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            AddMap(name, window.Read(maps, name), maps[name].Units);
        }
        return window;
    }

    private void AddMap(string name, float[] values, string? units) => _maps.Add((JsonNode)new JsonObject
    {
        ["name"] = name,
        ["unit"] = Units.Symbol(units),
        ["scale"] = page.NodeOf(ColorScale.For(name, values)),
        ["values"] = page.Arrays.Add(values, PageArrays.Fine),
    });

    /// <summary>
    /// Its pixels are among those of the maps. Without maps, its first view's transmittance stands in for them.
    /// </summary>
    private (MapWindow, JsonObject) AddMeasurement(Hdf5Reader file, MapWindow? ofMaps)
    {
        MeasurementLayout layout = new MeasurementFile(file).Layout;
        MapWindow window = Thinned(ofMaps ?? region, layout.ImageCount + (ofMaps is null ? 3 : 2) * PageArrays.Fine, file);
        Hdf5Array dataset = file.Array("images");
        int rotations = layout.Rotations.Count;
        float[][] images = new float[layout.ImageCount][];
        context.For(images.Length, image =>
            images[image] = window.Read(dataset, [image / rotations, image % rotations, 0, 0], 2));
        bool isSli = layout.Modality == Modality.Sli;
        if (ofMaps is null)
        {
            AddMap(isSli ? MapName.MeanIntensity : MapName.Transmittance, MeanOf(images[..rotations], isSli ? 1 : 2),
                dataset.Units);
        }

        (float[] least, float[] step, byte[] levels) = Quantize(images);
        return (window, new JsonObject
        {
            ["pixels"] = NodeOf(window),
            ["isScattered"] = isSli,
            ["views"] = new JsonArray([.. layout.Views.Select(view => new JsonArray(view.Tilt, view.Azimuth))]),
            ["rotations"] = new JsonArray([.. layout.Rotations.Select(angle => (JsonNode)angle)]),
            ["least"] = page.Arrays.Add(least, PageArrays.Fine),
            ["step"] = page.Arrays.Add(step, PageArrays.Fine),
            ["levels"] = page.Arrays.Add(levels),
        });
    }

    private static float[] MeanOf(float[][] images, int factor)
    {
        float[] sums = new float[images[0].Length];
        foreach (float[] image in images)
        {
            for (int pixel = 0; pixel < sums.Length; pixel++)
                sums[pixel] += factor * image[pixel] / images.Length;
        }
        return sums;
    }

    /// <summary>A byte for each intensity, between its pixel's lowest and highest: finer than a plot of them can show.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (float[] Least, float[] Step, byte[] Levels) Quantize(float[][] images)
    {
        int pixels = images[0].Length;
        float[] least = new float[pixels], step = new float[pixels];
        byte[] levels = new byte[pixels * images.Length];
        for (int pixel = 0; pixel < pixels; pixel++)
        {
            float low = float.MaxValue, high = float.MinValue;
            foreach (float[] image in images)
            {
                if (float.IsFinite(image[pixel]))
                    (low, high) = (float.MinNative(low, image[pixel]), float.MaxNative(high, image[pixel]));
            }
            (least[pixel], step[pixel]) = high < low ? (0, 0) : (low, (high - low) / HighestLevel);
            float levelsInUnit = high > low ? 1 / step[pixel] : 0;
            for (int image = 0; image < images.Length; image++)
            {
                float value = images[image][pixel];
                levels[image * pixels + pixel] = float.IsFinite(value) ? (byte)((value - low) * levelsInUnit + 0.5f) : NoValue;
            }
        }
        return (least, step, levels);
    }
}
