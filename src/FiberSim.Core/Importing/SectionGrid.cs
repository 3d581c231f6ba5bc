using FiberSim.Core.Formats.Images;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Importing;

/// <summary>The pixels of other programs' images, from what their files say.</summary>
internal static class SectionGrid
{
    private const double Tolerance = 0.01;

    /// <param name="all">The stacks and maps of one section, all of one size.</param>
    /// <param name="given">The user's pixel size.</param>
    /// <param name="files">Takes the warnings.</param>
    public static PixelGrid Of(IReadOnlyList<ImageStack> all, double? given, ImageContext files)
    {
        StoredArray[] arrays = [.. all.Select(stack => stack.Stored)],
            sized = Array.FindAll(arrays, array => array.PixelSize > 0);
        if (given is null)
            WarnOfSize(arrays[0], sized, files);
        WarnOfOrder(arrays, files);
        double? size = given ?? sized.FirstOrDefault()?.PixelSize;
        (double left, double bottom) = arrays[0].Facts?.Origin ?? default;
        return new PixelGrid(all[0].Rows, all[0].Columns, size ?? 1, left, bottom)
        {
            IsSizeUnknown = size is null,
            Frame = arrays.Select(array => array.Frame).FirstOrDefault(frame => frame is not null),
        };
    }

    /// <summary>
    /// A volume that was turned upright by its affine no longer matches a picture that was drawn on it as stored.
    /// </summary>
    public static void WarnOfOrder(IReadOnlyList<StoredArray> arrays, ImageContext files)
    {
        if (arrays.FirstOrDefault(
            array => array is { Frame.IsInOrder: false, IsListedInReverse: true, Facts: null }) is { } turned
            && arrays.FirstOrDefault(array => array is { Frame: null, Facts: null }) is { } plain
            && !files.Warnings.Exists(warning => warning.Code == "orientation-mixed"))
        {
            files.Warnings.Add(new("orientation-mixed", $"{turned.Name} was flipped or turned by its affine, but {plain.Name} " +
                "has none; if both are stored alike, give both the affine, or name the first one's `axes`"));
        }
    }

    private static void WarnOfSize(StoredArray first, StoredArray[] sized, ImageContext files)
    {
        if (sized is not [{ PixelSize: { } size } leading, ..])
        {
            files.Warnings.Add(
                new("pixel-size-unknown", $"{first.Name} has no usable pixel size, so lengths are in pixels (see `pixel`)"));
            return;
        }
        if (Math.Abs(leading.PixelHeight / size - 1 ?? 0) > Tolerance)
        {
            files.Warnings.Add(
                new("pixels-oblong", $"{leading.Name}: its pixels are {size} µm wide and {leading.PixelHeight} µm " +
                "high, and are taken as squares of that width; resample it, or give `pixel`"));
        }
        if (Array.Find(sized, array => Math.Abs(array.PixelSize!.Value / size - 1) > Tolerance) is { } other)
        {
            files.Warnings.Add(new("pixel-sizes-differ",
                $"{other.Name} has pixels of {other.PixelSize} µm; taking the {size} µm of {leading.Name} (see `pixel`)"));
        }
    }
}
