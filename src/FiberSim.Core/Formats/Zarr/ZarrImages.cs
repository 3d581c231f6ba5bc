using System.Text.Json.Nodes;
using FiberSim.Core.Files;
using FiberSim.Core.Formats.Images;

namespace FiberSim.Core.Formats.Zarr;

/// <summary>
/// Finds the images in a Zarr store: an array, the finest level of an OME-Zarr image, or a group's only member.
/// </summary>
internal static class ZarrImages
{
    private const int DeepestGroup = 8;

    private static readonly string[] Marks = [".zarray", ".zgroup", "zarr.json"];

    public static bool IsZarr(string path) => Marks.Any(mark => File.Exists(Path.Join(path, mark)));

    public static StoredArray Open(string path, ImageContext files, ImageUse use)
    {
        string folder = use.Dataset is { } name ? Path.Join(path, name) : path;
        if (!IsZarr(folder))
        {
            throw InputException.OfSetting(
                "dataset", $"{path} has no array '{use.Dataset}'; give one of {Listed(MembersOf(path))}");
        }
        for (int depth = 0; depth < DeepestGroup; depth++)
        {
            if (ArrayIn(folder) is { } array)
            {
                JsonNode? names = AttributesOf(folder)["_ARRAY_DIMENSIONS"] ?? array["dimension_names"];
                return Labelled(new ZarrArray(folder, array).Open(files.Scratch), names);
            }
            JsonObject attributes = AttributesOf(folder);
            if ((attributes["ome"] as JsonObject ?? attributes)["multiscales"] is JsonArray and [JsonObject image, ..])
            {
                var facts = ImageFacts.Of(attributes[ImageFacts.Key]);
                return Finest(folder, image, files) with { Facts = facts, Frame = facts?.Frame };
            }
            folder = Member(folder, use);
        }
        throw ImageDamage.Damaged(path, "Zarr", $"its groups nest deeper than {DeepestGroup}");
    }

    private static StoredArray Finest(string folder, JsonObject image, ImageContext files)
    {
        var level = (image["datasets"] as JsonArray)?.FirstOrDefault() as JsonObject;
        string place = Path.Join(folder, ImageFacts.TextIn(level?["path"]));
        JsonObject array = ArrayIn(place) ?? throw ImageDamage.Damaged(folder, "Zarr", "its finest level is missing");
        // Before version 0.3 of OME-Zarr, all images had these five axes.
        StoredArray stored =
            Labelled(new ZarrArray(place, array).Open(files.Scratch), image["axes"] ?? new JsonArray("t", "c", "z", "y", "x"));

        double? SizeAlong(char label)
        {
            int axis = stored.Labels?.IndexOf(label) ?? -1;
            double? Scale(JsonObject? holder) => (holder?["coordinateTransformations"] as JsonArray ?? []).OfType<JsonObject>()
                .Select(step => ImageFacts.NumbersIn(step["scale"])).FirstOrDefault(scale => scale.Length > axis)?[axis];
            return axis >= 0 && (image["axes"] as JsonArray)?[axis] is JsonObject described
                ? Resolution.Tidy(Resolution.UnitOf(ImageFacts.TextIn(described["unit"])) * Scale(level) * (Scale(image) ?? 1))
                : null;
        }

        return stored with { Name = folder, PixelSize = SizeAlong('X'), PixelHeight = SizeAlong('Y') };
    }

    private static StoredArray Labelled(StoredArray stored, JsonNode? axes)
    {
        string labels = string.Concat((axes as JsonArray ?? []).Select(axis =>
            ImageFacts.TextIn(axis is JsonObject described ? described["name"] : axis)?.ToLowerInvariant() switch
            {
                "x" or "column" => 'X',
                "y" or "row" => 'Y',
                "c" or "channel" => 'C',
                _ => 'Q',
            }));
        return labels.Length == stored.Shape.Length ? stored with { Labels = labels, NamesPictureAxes = true } : stored;
    }

    /// <summary>bioformats2raw numbers its series, and xarray keeps an array's coordinates beside it.</summary>
    private static string Member(string group, ImageUse use)
    {
        string[] members = MembersOf(group);
        string numbered = Path.Join(group, $"{use.Series}");
        return use.Series is not null && members.Contains(numbered) ? numbered
            : members is [var only] ? only
            : throw new InputException(members.Length == 0
                ? $"{group}: this Zarr group holds no array with rows and columns; check the name"
                : $"{group}: several arrays could hold the images ({Listed(members)}); " +
                    "choose one with `dataset`, or name its folder");
    }

    private static string[] MembersOf(string group) => [.. Directory.EnumerateDirectories(group).Order(StringComparer.Ordinal)
        .Where(member => IsZarr(member) && Path.GetFileName(member) != "OME"
            && ArrayIn(member)?["shape"] is null or JsonArray { Count: > 1 })];

    private static string Listed(string[] members) => string.Join(", ", members.Take(8).Select(Path.GetFileName));

    private static JsonObject? ArrayIn(string folder) =>
        Json(folder, ".zarray") ?? (Json(folder, "zarr.json") is { } node && node.ContainsKey("shape") ? node : null);

    private static JsonObject AttributesOf(string folder) =>
        Json(folder, ".zattrs") ?? Json(folder, "zarr.json")?["attributes"] as JsonObject ?? [];

    private static JsonObject? Json(string folder, string name) => Path.Join(folder, name) is var path && File.Exists(path)
        ? ImageFacts.ObjectIn(TextFile.Read(path)) ?? throw ImageDamage.Damaged(path, "Zarr", "this is no JSON object")
        : null;
}
