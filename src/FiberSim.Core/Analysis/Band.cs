using FiberSim.Core.Numerics;

namespace FiberSim.Core.Analysis;

/// <summary>
/// One worker's room for some rows of a section: their images and maps. Every array ends in spare lanes, so that a
/// kernel needs no scalar tail; what it computes beyond <see cref="Pixels"/> means nothing.
/// </summary>
internal sealed class Band(int mostRows, int columns, int imageCount)
{
    public const int SpareLanes = 64;

    private readonly Dictionary<string, float[]> _maps = [];

    public IndexRange Rows { get; set; }
    public int Pixels => Rows.Count * columns;

    /// <summary>The index of the band's first pixel in the whole section.</summary>
    public long FirstPixel => (long)Rows.First * columns;

    /// <summary>
    /// [view, rotation, pixel], with <see cref="Pixels"/> values an image. A pixel without a value is NaN in all.
    /// </summary>
    public float[] Images { get; } = new float[mostRows * columns * imageCount + SpareLanes];

    /// <summary>[pixel]: a mask of the pixels in which <see cref="PixelScreen"/> has replaced a value.</summary>
    public float[] HasGap { get; } = new float[mostRows * columns + SpareLanes];

    /// <summary>For those pixels alone, a mask of the values in <see cref="Images"/> that were not measured.</summary>
    public float[] IsGap => field ??= new float[Images.Length];

    /// <summary>The number of views that <see cref="ViewWeights"/> holds.</summary>
    public int WeightedViews =>
        ViewWeights is null || columns == 0 ? 0 : (ViewWeights.Length - SpareLanes) / (mostRows * columns);

    /// <summary>This band's <see cref="Section.ViewWeights"/>, [view, pixel], if the section has any.</summary>
    public float[]? ViewWeights { get; set; }

    /// <summary>Where each pixel lies in the section, if they were picked from it and are no whole rows.</summary>
    public (int Column, int Row)[]? Places { get; init; }

    /// <summary>The map of this name, with its spare lanes. It is made when it is first asked for.</summary>
    public float[] this[string name] =>
        _maps.TryGetValue(name, out float[]? map) ? map : _maps[name] = new float[mostRows * columns + SpareLanes];

    /// <summary>The map of this name, without spare lanes.</summary>
    public Span<float> Values(string name) => this[name].AsSpan(0, Pixels);

    public (int Column, int Row) PlaceOf(int pixel) => Places?[pixel] ?? (pixel % columns, Rows.First + pixel / columns);

    /// <summary>Makes the values that were not measured NaN, for a file that keeps the images.</summary>
    public void ReopenGaps()
    {
        for (int pixel = 0; pixel < Pixels; pixel++)
        {
            for (int at = pixel; HasGap[pixel] != 0 && at < imageCount * Pixels; at += Pixels)
                Images[at] = IsGap[at] != 0 ? float.NaN : Images[at];
        }
    }

    /// <summary>Copies its rows into the whole section's maps of the same names.</summary>
    public void CopyTo(Dictionary<string, float[]> wholeMaps)
    {
        foreach ((string name, float[] map) in wholeMaps)
            Values(name).CopyTo(map.AsSpan((int)FirstPixel));
    }

    /// <summary>
    /// Where the pixels end that are summed in single precision with this one. Runs start with each row, so that their rounding
    /// does not depend on the bands.
    /// </summary>
    public int EndOfRun(int first) => Math.Min(first + 1024, (first / columns + 1) * columns);
}
