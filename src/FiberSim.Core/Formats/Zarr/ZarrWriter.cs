using System.Text.RegularExpressions;
using FiberSim.Core.Analysis;
using FiberSim.Core.Files;
using FiberSim.Core.Formats.Images;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Formats.Zarr;

/// <summary>
/// Writes maps as the channels of an OME-Zarr image, and a stack with its views as channels and its rotations as z.
/// </summary>
internal static partial class ZarrWriter
{
    /// <summary>The fiber orientation map, which is an image of its own inside that of the maps.</summary>
    public const string Fom = "fom";

    public static void Write(string path, ImageSeries images)
    {
        using var output = new OutputFolder(path);
        List<string> maps = [.. images.Facts.Maps];
        var image = new OmeZarrImage(
            output.Root, images.Grid, maps.Count > 0 ? [maps.Count] : [images.Volumes, images.Slices], false, images.Context);
        foreach (var alike in GroupsOf(images, maps).GroupBy(group => group.Averaging, group => group.Planes))
        {
            var pyramid = new Pyramid(image, alike.Key);
            foreach (int[] planes in alike)
                pyramid.Write(planes, [.. planes.Select(plane => SourceOf(images, plane))]);
        }
        string[] views = [.. Enumerable.Range(0, images.Volumes).Select(index => images.Facts.Views.ElementAtOrDefault(index))
            .Select(view => view.Tilt == 0 ? "planar" : FormattableString.Invariant($"tilt {view.Tilt}° at {view.Azimuth}°"))];
        image.Describe(images.Description, maps.Count > 0 ? maps : views, images.Facts);
        if (maps.Count > 1 && maps.Contains(MapName.Direction))
            WriteColors(Path.Join(output.Root, Fom), images);
        output.Commit();
    }

    /// <summary>Writes only the fiber orientation map of these maps.</summary>
    public static void WriteFom(string path, ImageSeries maps)
    {
        using var output = new OutputFolder(path);
        WriteColors(output.Root, maps);
        output.Commit();
    }

    private static Action<IndexRange, Span<float>> SourceOf(ImageSeries images, int plane) =>
        (rows, band) => images.Read(plane, rows, band);

    private static IEnumerable<(Averaging Averaging, int[] Planes)> GroupsOf(ImageSeries images, List<string> maps)
    {
        // An inclination without a sign belongs to no one axis, so it is averaged by itself.
        int InclinationOf(string name) => name == MapName.TrueDirection ? maps.IndexOf(MapName.TrueInclination)
            : name == MapName.Direction && !images.Facts.IsUnsigned ? maps.IndexOf(MapName.Inclination)
            : -1;

        foreach (int plane in Enumerable.Range(0, images.Volumes * images.Slices).Except(maps.Select(InclinationOf)))
        {
            string name = maps.ElementAtOrDefault(plane) ?? "";
            yield return InclinationOf(name) is >= 0 and int inclination ? (Averaging.Axes, [plane, inclination])
                : (Direction().IsMatch(name) ? Averaging.Directions : Averaging.Plain, [plane]);
        }
    }

    private static void WriteColors(string folder, ImageSeries images)
    {
        Action<IndexRange, Span<float>> MapOr(string name, float otherwise) =>
            images.Facts.Maps.ToList().IndexOf(name) is >= 0 and int plane
            ? SourceOf(images, plane)
            : (_, band) => band.Fill(otherwise);

        var image = new OmeZarrImage(folder, images.Grid, [3], true, images.Context);
        new Pyramid(image, Averaging.Colors)
            .Write([0, 1, 2], [MapOr(MapName.Direction, 0), MapOr(MapName.Inclination, 0), MapOr(MapName.TissueMask, 1)]);
        string[] colors = ["red", "green", "blue"];
        image.Describe("fiber orientation map", colors, new ImageFacts { Maps = [.. colors.Select(color => $"{Fom}/{color}")] });
    }

    [GeneratedRegex("(^|/)direction(_[0-9]+|_ci_low|_ci_high)?$")]
    private static partial Regex Direction();
}
