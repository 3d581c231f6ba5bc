namespace FiberSim.Core.Numerics;

/// <summary>The pixels of a picture. Column 0 has the smallest x, and row 0 the largest y.</summary>
/// <param name="Rows">The picture's height.</param>
/// <param name="Columns">The picture's width.</param>
/// <param name="PixelSize">The edge of a pixel, in µm.</param>
/// <param name="Left">The x of column 0's left edge, in µm.</param>
/// <param name="Bottom">The y of the last row's lower edge, in µm.</param>
public readonly record struct PixelGrid(int Rows, int Columns, double PixelSize, double Left = 0, double Bottom = 0)
{
    /// <summary>Whether nothing told the pixel size, so that all lengths are in pixels and not in µm.</summary>
    public bool IsSizeUnknown { get; init; }

    /// <summary>Of a picture that came from a registered volume.</summary>
    internal SectionFrame? Frame { get; init; }

    internal string Unit => IsSizeUnknown ? "pixels" : "µm";
    internal long Count => (long)Rows * Columns;
    internal double Top => Bottom + Rows * PixelSize;
    internal IndexRange AllRows => new(0, Rows);
}
