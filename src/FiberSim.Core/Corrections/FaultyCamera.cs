using FiberSim.Core.Analysis;
using FiberSim.Core.Numerics;
using FiberSim.Core.Polarimetry;

namespace FiberSim.Core.Corrections;

/// <summary>
/// Turns ideal images without noise into raw ones: it moves the views, adds the optics' background, lets the lamp flicker,
/// counts with noise and clips, in that order.
/// </summary>
internal sealed class FaultyCamera
{
    private const int BlockValues = 1 << 16;

    private readonly MeasurementLayout _layout;
    private readonly CameraNoise? _noise;
    private readonly HarmonicBasis? _basis;
    private readonly float _saturation;

    /// <param name="faults">What goes wrong.</param>
    /// <param name="layout">Its gain is that of the noise.</param>
    /// <param name="tissueIndex">Gives the stage's tilt in air from the tilt in the tissue.</param>
    /// <param name="seed">Of the faults and the noise.</param>
    public FaultyCamera(FaultSettings faults, MeasurementLayout layout, double tissueIndex, long seed)
    {
        (_layout, _saturation) = (layout, (float)(faults.Saturation ?? double.PositiveInfinity));
        _noise = layout.Gain is { } gain ? new CameraNoise(layout.Grid, gain, seed) : null;
        _basis = faults.OpticsRetardation > 0 ? new HarmonicBasis(layout.Rotations, 2) : null;
        RandomStream shifts = new(seed, "view shifts"), lamp = new(seed, "lamp flicker");
        Maps = [.. layout.Views.Select((view, index) => MapOf(view, faults, tissueIndex, shifts.For(index)))];
        Flicker = [.. Enumerable.Range(0, layout.ImageCount)
            .Select(image => Math.Exp(faults.LampFlicker * lamp.For(image).NextNormal()))];

        // The retardation grows by 30 % from the centre to the top, and the axis turns by 10° towards either side.
        (double sin, double cos) = double.SinCosPi(new RandomStream(seed, "optics").NextUniform(0, 2));
        (double a, double b) = (faults.OpticsRetardation * cos, faults.OpticsRetardation * sin);
        double[] field = [a, 0.35 * b, -0.3 * a, b, -0.35 * a, -0.3 * b];
        Background = new BackgroundField(layout.Grid, 1, [.. layout.Views.SelectMany(_ => field)]);
    }

    /// <summary>Where each view shows the ideal pixels.</summary>
    public ProjectiveMap[] Maps { get; }

    /// <summary>[view, rotation]: the lamp's brightness.</summary>
    public double[] Flicker { get; }

    public BackgroundField Background { get; }

    /// <summary>The rows of the ideal images that some raw rows depend on.</summary>
    public IndexRange SourceRows(IndexRange rows) => Maps.Where(map => !map.IsIdentity)
        .Aggregate(rows, (all, map) => all.Union(WarpedView.SourceRows(map.Inverse(), _layout.Grid, rows)))
        .Intersect(_layout.Grid.AllRows);

    /// <summary>Gives each band of raw images, [view, rotation, row, column], from several threads.</summary>
    /// <param name="ideal">For each view, a reader of [rotation, row, column].</param>
    /// <param name="rows">Those to record.</param>
    /// <param name="write">Takes the bands.</param>
    /// <param name="context">Threads, progress and cancellation.</param>
    public void Record(MapReader[] ideal, IndexRange rows, MapReader write, RunContext context)
    {
        (int rotations, int columns, int done) = (_layout.Rotations.Count, _layout.Grid.Columns, 0);
        int height = Math.Clamp(BlockValues / rotations / columns, 1, _layout.Grid.Rows);
        // Blocks of one row read nothing but the source rows.
        MapReader[] moved = [.. Maps.Select((map, view) => map.IsIdentity
            ? ideal[view]
            : new WarpedView(map.Inverse(), _layout.Grid, rotations, ideal[view], blockRows: 1) { RepeatsEdge = true }.Read)];
        IndexRange[] bands = [.. rows.Bands(height)];
        context.For(bands.Length, () => new float[_layout.ImageCount * height * columns], (index, images) =>
        {
            int length = rotations * bands[index].Count * columns;
            for (int view = 0; view < moved.Length; view++)
            {
                moved[view](bands[index], images.AsSpan(view * length, length));
                Spoil(view, bands[index], images.AsSpan(view * length, length));
            }
            write(bands[index], images.AsSpan(0, moved.Length * length));
            context.Report("recording", (double)Interlocked.Increment(ref done) / bands.Length);
        });
    }

    private ProjectiveMap MapOf(View view, FaultSettings faults, double tissueIndex, RandomStream random)
    {
        if (view.Tilt == 0 || (!faults.Foreshortens && faults.ViewShift == 0))
            return ProjectiveMap.Identity;
        (PixelGrid grid, double sine) = (_layout.Grid, tissueIndex * double.SinPi(view.Tilt / 180));
        double loss = faults.Foreshortens ? 1 - Math.Sqrt(1 - sine * sine) : 0, most = faults.ViewShift;
        (double y, double x) = double.SinCosPi(-view.Azimuth / 180);
        var toCenter = ProjectiveMap.Shift((1 - grid.Columns) / 2.0, (1 - grid.Rows) / 2.0);
        ProjectiveMap map =
            toCenter.Then(new ProjectiveMap([1 - loss * x * x, -loss * x * y, 0, -loss * x * y, 1 - loss * y * y, 0, 0, 0, 1]))
            .Then(toCenter.Inverse()).Then(ProjectiveMap.Shift(random.NextUniform(-most, most), random.NextUniform(-most, most)));
        SettingList.Require(map.Inverse().IsMild(grid.Rows, grid.Columns), "foreshorten",
            $"a tilt of {view.Tilt:G3}° in the tissue needs a stage that is too steep; lower the tilt, or leave it out");
        return map;
    }

    private void Spoil(int view, IndexRange rows, Span<float> images)
    {
        if (_basis is not null)
            AddBackground(_basis, view, rows, images);
        for (int line = 0, columns = _layout.Grid.Columns; line * columns < images.Length; line++)
        {
            int image = view * _layout.Rotations.Count + line / rows.Count;
            Span<float> values = images.Slice(line * columns, columns);
            foreach (ref float value in values)
                value = (float)(Math.Max(0, value) * Flicker[image]);
            _noise?.Apply(image, rows.First + line % rows.Count, values);
            foreach (ref float value in values)
                value = Math.Min(value, _saturation);
        }
    }

    private void AddBackground(HarmonicBasis basis, int view, IndexRange rows, Span<float> images)
    {
        int count = basis.Rotations, columns = _layout.Grid.Columns, pixels = rows.Count * columns;
        for (int pixel = 0; pixel < pixels; pixel++)
        {
            (double a, double b) = Background.At(view, BackgroundField.Centered(pixel % columns, columns),
                BackgroundField.Centered(rows.First + pixel / columns, _layout.Grid.Rows));
            double mean = 0;
            for (int i = 0; i < count; i++)
                mean += images[i * pixels + pixel] * basis.Weights[i];
            for (int i = 0; i < count; i++)
                images[i * pixels + pixel] += (float)(mean * (a * basis.Values[2 * count + i] + b * basis.Values[count + i]));
        }
    }
}
