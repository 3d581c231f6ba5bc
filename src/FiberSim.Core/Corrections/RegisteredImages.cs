using FiberSim.Core.Analysis;
using FiberSim.Core.Numerics;
using FiberSim.Core.Polarimetry;

namespace FiberSim.Core.Corrections;

/// <summary>A measurement whose views are resampled onto the pixels of the planar one, which stays as it is.</summary>
internal sealed class RegisteredImages : IMeasurement
{
    private const int BlockValues = 1 << 16, TallBlockValues = 1 << 20;

    private readonly CameraImages _camera;
    private readonly ViewMap[] _maps;
    private readonly WarpedView?[] _views;

    private RegisteredImages(Section section, CameraImages camera, ViewMap[] maps, double gain)
    {
        (_camera, _maps) = (camera, maps);
        int rotations = Layout.Rotations.Count;
        int blockRows = (section.PrefersTallBands ? TallBlockValues : BlockValues) / rotations / Layout.Grid.Columns;
        var noise = new ResampledNoise(new HarmonicBasis(Layout.Rotations, 2), gain);
        _views = [.. maps.Select((found, view) => found.Map.IsIdentity
            ? null
            : new WarpedView(found.Map, Layout.Grid, rotations, (rows, images) => camera.ReadBridged(view, rows, images),
                Math.Clamp(blockRows, 2, Math.Max(2, Layout.Grid.Rows)), noise))];
        MemoryBudget.Require(_views.Sum(view => view?.Memory ?? 0), $"{section.Name}: resampling its turned views", "grant more");
    }

    public MeasurementLayout Layout => _camera.Layout;

    /// <param name="section">The raw one.</param>
    /// <param name="camera">Its images, corrected in the camera's pixels.</param>
    /// <param name="maps">One for each view.</param>
    /// <param name="gain">Tells sharp borders from noise.</param>
    public static Section Apply(Section section, CameraImages camera, ViewMap[] maps, double gain)
    {
        var images = new RegisteredImages(section, camera, maps, gain);
        return camera.ApplyTo(section) with { Images = images, ViewWeights = images.ReadWeights };
    }

    /// <summary>The values that were bridged for these rows, once they are read. Each of the camera's rows counts once.</summary>
    public Rejections BridgedIn(IndexRange rows)
    {
        int RowIn(int view, int row) =>
            (int)Math.Clamp(_maps[view].Map.Apply(Layout.Grid.Columns / 2, row).V, 0, Layout.Grid.Rows);

        return _maps.Select((_, view) => _camera.BridgedIn(view, new IndexRange(RowIn(view, rows.First), RowIn(view, rows.End))))
            .Aggregate((sum, next) => sum + next);
    }

    public void ReadBand(IndexRange rows, Span<float> images)
    {
        int length = Layout.Rotations.Count * rows.Count * Layout.Grid.Columns;
        for (int view = 0; view < _views.Length; view++)
            ReadView(view, rows, images.Slice(view * length, length));
    }

    public void ReadView(int view, IndexRange rows, Span<float> images)
    {
        if (_views[view] is { } warped)
            warped.Read(rows, images);
        else
            _camera.ReadView(view, rows, images);
    }

    private void ReadWeights(IndexRange rows, Span<float> weights)
    {
        int pixels = rows.Count * Layout.Grid.Columns;
        for (int view = 0; view < _views.Length; view++)
        {
            weights.Slice(view * pixels, pixels).Fill(1);
            _views[view]?.ReadWeights(rows, weights[(view * pixels)..]);
        }
    }
}
