using FiberSim.Core.Numerics;

namespace FiberSim.Core.Polarimetry;

/// <summary>The camera along the rows or the columns.</summary>
internal sealed class CameraAxis
{
    private readonly int _pixels, _radius;
    private readonly double _start, _pitch;

    /// <summary>The running sums of the blur's taps, from 0 to 1.</summary>
    private readonly double[] _cumulative;

    /// <param name="pixels">Their number.</param>
    /// <param name="start">Where pixel 0 begins, in samples.</param>
    /// <param name="pitch">A pixel's size, in samples.</param>
    /// <param name="sigma">The blur, in samples. It is cut at 4σ.</param>
    public CameraAxis(int pixels, double start, double pitch, double sigma)
    {
        (_pixels, _start, _pitch, _radius) = (pixels, start, pitch, (int)(4 * sigma + 0.5));
        _cumulative = new double[2 * _radius + 2];
        for (int tap = -_radius; tap <= _radius; tap++)
        {
            _cumulative[tap + _radius + 1] = _cumulative[tap + _radius]
                + (tap == 0 ? 1 : Math.Exp(-0.5 * tap * tap / (sigma * sigma)));
        }
        for (int i = 0; i < _cumulative.Length; i++)
            _cumulative[i] /= _cumulative[^1];
    }

    /// <summary>Whether each pixel is one sample.</summary>
    public bool IsSharp => _pitch == 1 && _radius == 0;

    public IndexRange SamplesOf(IndexRange pixels) =>
        new((int)Math.Floor(Edge(pixels.First)) - _radius, (int)Math.Ceiling(Edge(pixels.End)) + _radius);

    public IndexRange SamplesOf(int pixel) => SamplesOf(new IndexRange(pixel, pixel + 1));

    /// <summary>The pixels that depend on any of these samples.</summary>
    public IndexRange PixelsOf(IndexRange samples)
    {
        // Starts a pixel too wide on both sides, so that rounding cannot lose one.
        (int first, int end) =
            IndexRange.Between((samples.First - _radius - _start) / _pitch - 2, (samples.End + _radius - _start) / _pitch + 1)
            .Intersect(new IndexRange(0, _pixels));
        while (first < end && !SamplesOf(first).Overlaps(samples))
            first++;
        while (first < end && !SamplesOf(end - 1).Overlaps(samples))
            end--;
        return new IndexRange(first, end);
    }

    /// <summary>The share of a sample in a pixel: the part of the blurred sample that falls between the pixel's edges.</summary>
    public float Weight(int pixel, int sample) =>
        (float)((Before(Edge(pixel + 1) - sample) - Before(Edge(pixel) - sample)) / _pitch);

    private double Edge(int pixel) => _start + pixel * _pitch;

    private double Before(double distance)
    {
        double position = Math.Clamp(distance + _radius, 0, _cumulative.Length - 1);
        int tap = Math.Min((int)position, _cumulative.Length - 2);
        return double.Lerp(_cumulative[tap], _cumulative[tap + 1], position - tap);
    }
}
