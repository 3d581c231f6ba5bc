using System.Runtime.CompilerServices;

namespace FiberSim.Core.Numerics;

/// <summary>
/// The median of magnitudes that come in any order. It is exact for up to 262,144 of them. Beyond that, they are counted by their
/// leading bits, and it is interpolated within a bin that is a thousandth of its value wide.
/// </summary>
internal sealed class MedianTally
{
    private const int MostKept = 1 << 18, DroppedBits = 13;

    private readonly List<float> _kept = [];
    private long[]? _counts;
    private long _total;

    /// <summary>NaN without values.</summary>
    public double Median
    {
        get
        {
            _kept.Sort();
            return _total == 0 ? double.NaN : (At((_total - 1) / 2) + At(_total / 2)) / 2;
        }
    }

    /// <summary>Adds the values that are numbers, and whose entry in the mask, if there is one, is above 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(ReadOnlySpan<float> values, float[]? mask = null)
    {
        for (int i = 0; i < values.Length; i++)
        {
            if (!float.IsFinite(values[i]) || (mask is not null && !(mask[i] > 0)))
                continue;
            if (++_total == MostKept + 1)
                StartCounting();
            if (_counts is null)
                _kept.Add(Math.Abs(values[i]));
            else
                _counts[BinOf(values[i])]++;
        }
    }

    private static int BinOf(float value) => BitConverter.SingleToInt32Bits(Math.Abs(value)) >> DroppedBits;

    private void StartCounting()
    {
        _counts = new long[(int.MaxValue >> DroppedBits) + 1];
        foreach (float value in _kept)
            _counts[BinOf(value)]++;
        _kept.Clear();
    }

    private double At(long rank)
    {
        if (_counts is null)
            return _kept[(int)rank];
        int bin = 0;
        for (; rank >= _counts[bin]; bin++)
            rank -= _counts[bin];
        double low = BitConverter.Int32BitsToSingle(bin << DroppedBits);
        return bin == 0 ? 0
            : low + (BitConverter.Int32BitsToSingle((bin + 1) << DroppedBits) - low) * (rank + 0.5) / _counts[bin];
    }
}
