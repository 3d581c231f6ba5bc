using System.Buffers;
using System.Runtime.CompilerServices;
using FiberSim.Core.Formats.Images;

namespace FiberSim.Core.Formats.Tiff;

/// <summary>Unpacks LZW (TIFF 6.0, section 13). A block is all that lies between two clear codes.</summary>
internal sealed class LzwStream(BlockStream packed) : BlockStream
{
    private const int Clear = 256, End = 257, FirstString = 258, FirstWidth = 9, LastWidth = 12, MostCodes = 5000;

    // The table's nth string is the output of the nth code and the byte after it, so their starts are all that it needs.
    private readonly int[] _starts = ArrayPool<int>.Shared.Rent(MostCodes + 2);
    private byte[] _output = ArrayPool<byte>.Shared.Rent(1 << 16);
    private ArraySegment<byte> _input = ArraySegment<byte>.Empty;
    private int _read, _bits, _bitCount;
    private bool _hasEnded;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override ArraySegment<byte> NextBlock()
    {
        int done = 0;
        for (int count = 0, width = FirstWidth; !_hasEnded;)
        {
            int code = NextCode(width), entry = code - FirstString;
            _hasEnded = code == End;
            if (code == Clear && count == 0)
                continue;
            if (code is Clear or End)
                break;
            if (entry >= count || count == MostCodes)
                throw new InvalidDataException();
            _starts[count++] = done;
            if (done + MostCodes > _output.Length)
                Grow();
            byte[] output = _output;
            if (code < Clear)
            {
                output[done++] = (byte)code;
            }
            else
            {
                // The newest string ends in its own first byte, which a rising copy has written by then.
                for (int from = _starts[entry], last = _starts[entry + 1]; from <= last; from++)
                    output[done++] = output[from];
            }
            if (FirstString + count == 1 << width && width < LastWidth)
                width++;
        }
        return new(_output, 0, done);
    }

    protected override void Dispose(bool disposing)
    {
        ArrayPool<int>.Shared.Return(_starts);
        ArrayPool<byte>.Shared.Return(_output);
        base.Dispose(disposing);
    }

    private void Grow()
    {
        byte[] larger = ArrayPool<byte>.Shared.Rent(2 * _output.Length);
        _output.CopyTo(larger, 0);
        ArrayPool<byte>.Shared.Return(_output);
        _output = larger;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int NextCode(int width)
    {
        for (; _bitCount < width; _bitCount += 8)
        {
            if (_read == _input.Count)
                (_input, _read) = (packed.NextBlock(), 0);
            if (_input.Count == 0)
                return End;
            _bits = _bits << 8 | _input[_read++];
        }
        _bitCount -= width;
        return _bits >> _bitCount & (1 << width) - 1;
    }
}

/// <summary>Unpacks PackBits (TIFF 6.0, section 9). A block is one run.</summary>
internal sealed class PackBitsStream(Stream packed) : BlockStream
{
    private const int Idle = 128;

    private readonly byte[] _run = new byte[Idle];

    public override ArraySegment<byte> NextBlock()
    {
        int control;
        do
            control = packed.ReadByte();
        while (control == Idle);
        int length = control < Idle ? control + 1 : 257 - control;
        packed.ReadExactly(_run, 0, control < Idle ? length : 1);
        if (control > Idle)
            Array.Fill(_run, _run[0]);
        return new(_run, 0, length);
    }
}

/// <summary>The bytes of a page whose fill order has the lowest bit first.</summary>
internal sealed class ReversedBits(BlockStream stored) : BlockStream
{
    private static readonly byte[] Reversed = [.. Enumerable.Range(0, 256)
        .Select(value => (byte)Enumerable.Range(0, 8).Sum(bit => (value >> bit & 1) << (7 - bit)))];

    public override ArraySegment<byte> NextBlock()
    {
        ArraySegment<byte> block = stored.NextBlock();
        foreach (ref byte value in block.AsSpan())
            value = Reversed[value];
        return block;
    }
}
