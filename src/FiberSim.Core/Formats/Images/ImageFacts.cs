using System.Text.Json;
using System.Text.Json.Nodes;
using FiberSim.Core.Numerics;
using FiberSim.Core.Polarimetry;

namespace FiberSim.Core.Formats.Images;

/// <summary>What an export notes of itself, as JSON, so that it is read again without any option.</summary>
internal sealed record ImageFacts
{
    /// <summary>What the note is called among a file's other metadata.</summary>
    public const string Key = "fibersim";

    /// <summary>Stands among the <see cref="Maps"/> for x, y and z of the fibers' axes.</summary>
    public const string Vectors = "vectors";

    public IReadOnlyList<View> Views { get; init; } = [];
    public IReadOnlyList<double> Rotations { get; init; } = [];

    /// <summary>The name of each picture, if these are maps.</summary>
    public IReadOnlyList<string> Maps { get; init; } = [];

    /// <summary>Of an odf: a block and the whole stack, each in columns, rows and sections, and the stack's lowest z.</summary>
    public IReadOnlyList<double> Blocks { get; init; } = [];

    public bool IsUnsigned { get; init; }
    public bool IsSli { get; init; }
    public double? Gain { get; init; }
    public double? Thickness { get; init; }
    public double? PixelSize { get; init; }
    public (double Left, double Bottom) Origin { get; init; }
    public SectionFrame? Frame { get; init; }

    /// <summary>Null if the text is no JSON object.</summary>
    public static JsonObject? ObjectIn(string? text)
    {
        try
        {
            return text?.TrimStart() is ['{', ..]
                ? JsonNode.Parse(text, documentOptions: new() { AllowDuplicateProperties = false }) as JsonObject
                : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }

    public static double? NumberIn(JsonNode? node) =>
        node is JsonValue value && value.TryGetValue(out double number) && double.IsFinite(number) ? number : null;

    public static string? TextIn(JsonNode? node) => node is JsonValue value && value.TryGetValue(out string? text) ? text : null;

    /// <summary>The numbers of a list; none if it holds anything else.</summary>
    public static double[] NumbersIn(JsonNode? node) =>
        node is JsonArray list && list.All(item => NumberIn(item) is not null) ? [.. list.Select(item => (double)item!)] : [];

    public static ImageFacts? Of(JsonNode? node) => node is not JsonObject json ? null : new ImageFacts
    {
        Views = [.. (json["views"] as JsonArray ?? []).Select(NumbersIn).Where(pair => pair.Length == 2)
            .Select(pair => new View(pair[0], pair[1]))],
        Rotations = NumbersIn(json["rotations"]),
        Maps = [.. (json["maps"] as JsonArray ?? []).Select(TextIn).OfType<string>()],
        Blocks = NumbersIn(json["blocks"]),
        IsUnsigned = TextIn(json["inclination_sign"]) == "unsigned",
        IsSli = TextIn(json["modality"]) == "sli",
        Gain = Positive(json["gain"]),
        Thickness = Positive(json["section_thickness"]),
        PixelSize = Positive(json["pixel_size"]),
        Origin = NumbersIn(json["origin"]) is [var left, var bottom] ? (left, bottom) : default,
        Frame = SectionFrame.Of(NumbersIn(json["affine"]), NumbersIn(json["affine_layout"])),
    };

    public static JsonArray ListOf(IEnumerable<double> numbers) => [.. numbers.Select(number => (JsonNode)number)];

    public ImageFacts On(PixelGrid grid) => this with
    {
        PixelSize = grid.IsSizeUnknown ? null : grid.PixelSize,
        Origin = (grid.Left, grid.Bottom),
        Frame = grid.Frame,
    };

    public JsonObject ToJson()
    {
        var all = new Dictionary<string, JsonNode?>
        {
            ["views"] = new JsonArray([.. Views.Select(view => ListOf([view.Tilt, view.Azimuth]))]),
            ["rotations"] = ListOf(Rotations),
            ["maps"] = new JsonArray([.. Maps.Select(name => (JsonNode)name)]),
            ["blocks"] = ListOf(Blocks),
            ["inclination_sign"] = IsUnsigned ? "unsigned" : null,
            ["modality"] = IsSli ? "sli" : null,
            ["gain"] = Gain,
            ["section_thickness"] = Thickness,
            ["pixel_size"] = PixelSize,
            ["origin"] = ListOf([Origin.Left, Origin.Bottom]),
            ["affine"] = ListOf(Frame?.Affine ?? []),
            ["affine_layout"] = ListOf(Frame?.Layout ?? []),
        };
        return new JsonObject(all.Where(entry => entry.Value is not (null or JsonArray { Count: 0 })));
    }

    private static double? Positive(JsonNode? node) => NumberIn(node) is > 0 and double number ? number : null;
}
