using System.Runtime.CompilerServices;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Polarimetry;

/// <summary>What one window of samples adds to the camera's pixels. One thread uses it, for any number of pictures.</summary>
internal sealed class Exposure
{
    /// <summary>Rows of samples are read in whole registers, so this many floats must follow the last.</summary>
    public const int Padding = 16;

    private readonly Taps[] _across, _down;
    private readonly float[] _line;
    private readonly int _width;
    private readonly bool _isSharp;

    /// <param name="camera">The camera.</param>
    /// <param name="samples">The window.</param>
    /// <param name="rows">The rows of the picture that are wanted.</param>
    public Exposure(Camera camera, Window samples, IndexRange rows)
    {
        Pixels = new Window(camera.Across.PixelsOf(samples.Columns), camera.Down.PixelsOf(samples.Rows).Intersect(rows));
        _across = TapsOf(camera.Across, Pixels.Columns, samples.Columns);
        _down = TapsOf(camera.Down, Pixels.Rows, samples.Rows);
        (_width, _isSharp) = (samples.Columns.Count, camera.Across.IsSharp);
        _line = new float[_width + Padding];
        OwnRows = camera.OwnSamplesOf(rows).Rows.Intersect(samples.Rows).Count;
    }

    /// <summary>The pixels that the window reaches.</summary>
    public Window Pixels { get; }

    /// <summary>How many rows of the window, from its top, belong to the wanted rows and to no others.</summary>
    public int OwnRows { get; }

    /// <summary>Fills [row, column] of <see cref="Pixels"/> from the window's samples, whose rows are a stride apart.</summary>
    public void Apply(ReadOnlySpan<float> samples, int stride, Span<float> pixels)
    {
        if (_isSharp)
            Copy(samples, stride, pixels);
        else if (WideLanes.IsAccelerated)
            Apply<WideLanes>(samples, stride, pixels);
        else
            Apply<PortableLanes>(samples, stride, pixels);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Apply<T>(ReadOnlySpan<float> samples, int stride, Span<float> pixels) where T : unmanaged, ILanes<T>
    {
        int next = 0;
        foreach (Taps down in _down)
        {
            Array.Clear(_line);
            for (int tap = 0; tap < down.Count; tap++)
            {
                ReadOnlySpan<float> row = samples.Slice((down.First + tap) * stride, _width + T.Count - 1);
                T weight = down.Weights[tap];
                for (int column = 0; column < _width; column += T.Count)
                    T.MultiplyAdd(T.Load(row, column), weight, T.Load(_line, column)).Store(_line, column);
            }
            _line.AsSpan(_width).Clear();
            foreach (Taps across in _across)
            {
                LaneSum<T> sum = default;
                for (int tap = 0; tap < across.Count; tap += T.Count)
                    sum.AddProducts(T.Load(_line, across.First + tap), T.Load(across.Weights, tap));
                pixels[next++] = sum.Total;
            }
        }
    }

    private static Taps[] TapsOf(CameraAxis axis, IndexRange pixels, IndexRange window)
    {
        var all = new Taps[pixels.Count];
        for (int pixel = pixels.First; pixel < pixels.End; pixel++)
        {
            IndexRange samples = axis.SamplesOf(pixel).Intersect(window);
            float[] weights = new float[samples.Count + Padding];
            for (int tap = 0; tap < samples.Count; tap++)
                weights[tap] = axis.Weight(pixel, samples.First + tap);
            all[pixel - pixels.First] = new Taps(samples.First - window.First, samples.Count, weights);
        }
        return all;
    }

    private void Copy(ReadOnlySpan<float> samples, int stride, Span<float> pixels)
    {
        for (int row = 0; row < _down.Length; row++)
            samples.Slice(_down[row].First * stride + _across[0].First, _across.Length).CopyTo(pixels[(row * _across.Length)..]);
    }

    private sealed record Taps(int First, int Count, float[] Weights);
}
