using System.Text.Json.Nodes;
using FiberSim.Core.Numerics;
using FiberSim.Viz.Drawing;
using SkiaSharp;

namespace FiberSim.Viz.Viewer;

/// <summary>All that a page shows, in the layout that Page/contents.js describes, within a budget of bytes.</summary>
/// <param name="budget">For all arrays in the page.</param>
/// <param name="files">How many files will be added. Each gets an equal share of what those before it have left.</param>
internal sealed class PageContents(double budget, int files)
{
    private int _filesLeft = files;

    public PageArrays Arrays { get; } = new();
    public JsonArray Models { get; } = [];
    public JsonArray Sections { get; } = [];
    public JsonArray Odfs { get; } = [];

    /// <summary>What was left out to keep within the budget.</summary>
    public List<string> Reductions { get; } = [];

    /// <summary>What else a viewer must know to read the page rightly.</summary>
    public List<string> Remarks { get; } = [];

    /// <summary>Whether a section or an odf has no pixel size, so that lengths are in pixels.</summary>
    public bool IsInPixels { get; set; }

    public OrientationScheme Scheme { get; init; }

    /// <summary>The map that sets the brightness of orientations at first, or none.</summary>
    public string Weight { get; init; } = "";

    /// <summary>The box to outline where there is no section.</summary>
    public Box? Box { get; init; }

    public static JsonArray NodeOf(Vec3 vector) => [vector.X, vector.Y, vector.Z];

    public static JsonObject NodeOf(Box box) => new() { ["low"] = NodeOf(box.Low), ["high"] = NodeOf(box.High) };

    /// <summary>The bytes of the page that the next file may take.</summary>
    public double NextShare() => (budget - Arrays.PageBytes) / _filesLeft--;

    public JsonObject NodeOf(ColorScale scale)
    {
        const int Steps = 256;
        byte[] colors = new byte[3 * (Steps + 1)];
        for (int step = 0; step <= Steps; step++)
        {
            SKColor color = step == Steps ? scale.Missing : scale[double.Lerp(scale.Low, scale.High, (step + 0.5) / Steps)];
            (colors[3 * step], colors[3 * step + 1], colors[3 * step + 2]) = (color.Red, color.Green, color.Blue);
        }
        return new JsonObject { ["low"] = scale.Low, ["high"] = scale.High, ["colors"] = Arrays.Add(colors) };
    }

    public JsonObject ToJson()
    {
        string heading = $"Reduced to a budget of {MemoryBudget.Describe(budget)}.";
        string remedy = Sections.Count + Odfs.Count > 0 ? "--region keeps a part in full." : "--box keeps a part in full.";
        string[] reduced = Reductions.Count == 0 ? [] : [string.Join('\n', [heading, .. Reductions, remedy])];
        return new JsonObject
        {
            ["scheme"] = Scheme == OrientationScheme.Rgb ? "rgb" : "hsv-black",
            ["lengthUnit"] = IsInPixels ? "pixels" : "µm",
            ["weight"] = Weight,
            ["notes"] = new JsonArray([.. reduced.Concat(Remarks).Select(note => (JsonNode)note)]),
            ["box"] = Box is { } box ? NodeOf(box) : null,
            ["models"] = Models,
            ["sections"] = Sections,
            ["odfs"] = Odfs,
        };
    }
}
