using FiberSim.Core.Formats.Hdf5;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Storage;

/// <summary>The root attributes that say whether a file's pixel size is real, and where its pictures lie in space.</summary>
internal static class GridAttributes
{
    private const string IsKnown = "pixel_size_known", Affine = "affine", Layout = "affine_layout";

    public static void Write(Hdf5Writer file, PixelGrid grid)
    {
        if (grid.IsSizeUnknown)
            file.Set(IsKnown, 0L);
        if (grid.Frame is { } frame)
        {
            file.Set(Affine, frame.Affine);
            file.Set(Layout, frame.Layout);
        }
    }

    /// <summary>A user who has set another size than the stand-in of 1 knows it.</summary>
    public static PixelGrid Read(Hdf5Reader file, PixelGrid grid) => grid with
    {
        IsSizeUnknown = grid.PixelSize == 1 && file.Number(IsKnown) == 0,
        Frame = SectionFrame.Of(file.Numbers(Affine), file.Numbers(Layout)),
    };
}
