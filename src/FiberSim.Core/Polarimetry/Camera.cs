using FiberSim.Core.Numerics;
using FiberSim.Core.Tissue;

namespace FiberSim.Core.Polarimetry;

/// <summary>A rectangle of rays or pixels.</summary>
internal readonly record struct Window(IndexRange Columns, IndexRange Rows)
{
    public long Count => (long)Columns.Count * Rows.Count;

    /// <summary>The same rectangle, counted from another's corner.</summary>
    public Window Within(Window other) => new(Columns.Shifted(-other.Columns.First), Rows.Shifted(-other.Rows.First));
}

/// <summary>
/// A Gaussian blur and then the mean over each pixel's area (Menzel et al. 2015, section 3.4). Both are linear, so a pixel
/// is a sum to which each window of samples adds its share through an <see cref="Exposure"/>.
/// </summary>
internal sealed class Camera
{
    /// <summary>The most samples under one pixel and its blur, along one axis.</summary>
    private const double WidestFootprint = 1e6;

    /// <param name="samples">The field of view, with one sample for each ray. The blur also needs samples beyond it.</param>
    /// <param name="pixelSize">In µm. The picture has the whole pixels that fit from the lower left, and at least one.</param>
    /// <param name="blur">σ, in pixels. Without a pixel size there is no blur, and each sample is a pixel.</param>
    public Camera(PixelGrid samples, double? pixelSize, double blur)
    {
        double pitch = (pixelSize ?? samples.PixelSize) / samples.PixelSize;
        pitch = Math.Abs(pitch - Math.Round(pitch)) < 1e-9 * pitch ? Math.Round(pitch) : pitch;
        double sigma = pixelSize is null ? 0 : blur * pitch;
        if (pitch + 8 * sigma > WidestFootprint || Math.Max(samples.Rows, samples.Columns) / pitch > VoxelGrid.WidestSide)
        {
            throw new InputException($"`pixel` {pixelSize} and `blur` {blur} are out of scale with voxels of " +
                $"{samples.PixelSize} µm; give the pixel in µm");
        }

        // The box was rounded to whole samples, which must not cost it a pixel.
        int Fitting(int count) => Math.Max(1, (int)((count + Math.Min(0.499, pitch / 4)) / pitch));
        Grid = samples with
        {
            Rows = Fitting(samples.Rows),
            Columns = Fitting(samples.Columns),
            PixelSize = pixelSize ?? samples.PixelSize,
        };
        Across = new CameraAxis(Grid.Columns, 0, pitch, sigma);
        Down = new CameraAxis(Grid.Rows, samples.Rows - Grid.Rows * pitch, pitch, sigma);
    }

    public PixelGrid Grid { get; }
    public CameraAxis Across { get; }
    public CameraAxis Down { get; }

    /// <summary>The samples that some rows of the picture depend on.</summary>
    public Window SamplesFor(IndexRange rows) =>
        new(Across.SamplesOf(new IndexRange(0, Grid.Columns)), Down.SamplesOf(rows));

    /// <summary>The samples for some rows, without those that the next row needs. So parts count each sample once.</summary>
    public Window OwnSamplesOf(IndexRange rows)
    {
        Window needed = SamplesFor(rows);
        return rows.End < Grid.Rows ? needed with { Rows = new(needed.Rows.First, Down.SamplesOf(rows.End).First) } : needed;
    }
}
