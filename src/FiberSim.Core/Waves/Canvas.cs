using FiberSim.Core.Numerics;
using FiberSim.Core.Polarimetry;

namespace FiberSim.Core.Waves;

/// <summary>What one tile of waves adds to the camera's pixels. The blur sees a periodic box again beyond its sides.</summary>
internal sealed class Canvas
{
    private readonly Simulation _simulation;
    private readonly bool _repeats;
    private readonly Window _pixels;
    private readonly float[] _sums;
    private float[] _shares = [];

    /// <param name="simulation">The camera and the channels.</param>
    /// <param name="core">The tile's samples.</param>
    /// <param name="rows">The rows of the picture that are wanted.</param>
    /// <param name="repeats">Whether the core is a periodic box.</param>
    public Canvas(Simulation simulation, Window core, IndexRange rows, bool repeats)
    {
        Camera camera = simulation.Camera;
        (_simulation, _repeats) = (simulation, repeats);
        _pixels = repeats
            ? new Window(new IndexRange(0, camera.Grid.Columns), rows)
            : new Window(camera.Across.PixelsOf(core.Columns), camera.Down.PixelsOf(core.Rows).Intersect(rows));
        _sums = new float[simulation.Channels.Count * _pixels.Count];
    }

    public TileImage Image => new(_pixels, _sums, 0);

    /// <summary>How a window of samples and its copies reach the pixels.</summary>
    public Exposure[] ExposuresOf(Window samples)
    {
        Window seen = _simulation.Camera.SamplesFor(_pixels.Rows);
        IEnumerable<IndexRange> Copies(IndexRange own, IndexRange wanted, int period)
        {
            IndexRange steps = _repeats
                ? IndexRange.Between((wanted.First - own.End + 1.0) / period, (wanted.End - own.First - 1.0) / period)
                : new IndexRange(0, 1);
            return Enumerable.Range(steps.First, steps.Count).Select(step => own.Shifted(step * period));
        }

        return [.. Copies(samples.Rows, seen.Rows, _simulation.Grid.Rows)
            .SelectMany(rows => Copies(samples.Columns, seen.Columns, _simulation.Grid.Columns)
                .Select(columns => new Exposure(_simulation.Camera, new Window(columns, rows), _pixels.Rows)))
            .Where(exposure => exposure.Pixels.Count > 0)];
    }

    /// <summary>Adds a picture of samples, whose rows are a stride apart, to a channel.</summary>
    public void Add(Exposure[] exposures, ReadOnlySpan<float> samples, int stride, int channel)
    {
        foreach (Exposure exposure in exposures)
        {
            (IndexRange columns, IndexRange rows) = exposure.Pixels;
            if (_shares.Length < exposure.Pixels.Count)
                _shares = new float[exposure.Pixels.Count];
            exposure.Apply(samples, stride, _shares);
            for (int row = 0; row < rows.Count; row++)
            {
                int line = channel * _pixels.Rows.Count + rows.First - _pixels.Rows.First + row;
                PixelRows.AddTo(_sums.AsSpan(line * _pixels.Columns.Count + columns.First - _pixels.Columns.First, columns.Count),
                    _shares.AsSpan(row * columns.Count));
            }
        }
    }
}
