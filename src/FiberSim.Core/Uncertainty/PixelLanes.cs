using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using FiberSim.Core.Analysis;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Uncertainty;

/// <summary>All that fixes one pixel's posterior and random stream.</summary>
/// <param name="Index">Its place in the whole section, row by row.</param>
/// <param name="Numbers">One lane of a <see cref="PixelLanes{T}"/>.</param>
/// <param name="Signal">The squared amplitude in its first view.</param>
internal sealed record FittedPixel(long Index, float[] Numbers, float Signal);

/// <summary>A register of pixels: their best fits and their forms of χ². A pixel can move to any lane of another.</summary>
internal sealed class PixelLanes<T>(int views) where T : unmanaged, ILanes<T>
{
    private const int FitNumbers = 3;

    private readonly AlignedBuffer<T> _numbers = new(FitNumbers + views * Unsafe.SizeOf<ViewForm<T>>() / Unsafe.SizeOf<T>());

    /// <summary>In degrees, as the map has it; 0 where there is no signal at all.</summary>
    public ref T Direction => ref _numbers.Span[0];

    /// <inheritdoc cref="Direction"/>
    public ref T Inclination => ref _numbers.Span[1];

    public ref T Trel => ref _numbers.Span[2];

    public Span<ViewForm<T>> Forms => MemoryMarshal.Cast<T, ViewForm<T>>(_numbers.Span[FitNumbers..]);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public FittedPixel Extract(int lane, long index)
    {
        Span<float> all = MemoryMarshal.Cast<T, float>(_numbers.Span);
        float[] numbers = new float[_numbers.Span.Length];
        for (int i = 0; i < numbers.Length; i++)
            numbers[i] = all[i * T.Count + lane];
        (float a, float b) = (Forms[0].A[lane], Forms[0].B[lane]);
        return new FittedPixel(index, numbers, a * a + b * b);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Insert(int lane, FittedPixel pixel)
    {
        Span<float> all = MemoryMarshal.Cast<T, float>(_numbers.Span);
        for (int i = 0; i < pixel.Numbers.Length; i++)
            all[i * T.Count + lane] = pixel.Numbers[i];
    }
}
