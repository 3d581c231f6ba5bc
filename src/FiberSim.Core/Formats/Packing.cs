using System.Buffers.Binary;
using System.IO.Compression;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace FiberSim.Core.Formats;

/// <summary>
/// Unpacks the chunks of Zarr and HDF5, whose size is known. Each coding gives the number of bytes that it made. Garbled
/// bytes are an <see cref="InvalidDataException"/>.
/// </summary>
internal static class Packing
{
    // The length of Blosc's header, and its flags.
    private const int Header = 16, ByteShuffle = 1, Stored = 2, BitShuffle = 4, Unsplit = 16;

    public delegate int Coding(ArraySegment<byte> packed, Span<byte> target);

    public static int Zlib(ArraySegment<byte> packed, Span<byte> target) =>
        Drain(new ZLibStream(StreamOf(packed), CompressionMode.Decompress), target);

    public static int Gzip(ArraySegment<byte> packed, Span<byte> target) =>
        Drain(new GZipStream(StreamOf(packed), CompressionMode.Decompress), target);

    public static int Zstandard(ArraySegment<byte> packed, Span<byte> target)
    {
        using var decoder = new ZstdSharp.Decompressor();
        return decoder.Unwrap(packed, target);
    }

    /// <summary>A block of LZ4: literal bytes and copies of earlier ones, in turn ("LZ4 Block Format Description").</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int Lz4(ArraySegment<byte> block, Span<byte> target)
    {
        static int Length(int start, ReadOnlySpan<byte> packed, ref int at)
        {
            int length = start;
            for (int more = start == 15 ? 255 : 0; more == 255; length += more)
                more = at < packed.Length && length < 1 << 30 ? packed[at++] : throw new InvalidDataException();
            return length;
        }

        ReadOnlySpan<byte> packed = block;
        int done = 0;
        for (int at = 0; at < packed.Length;)
        {
            int token = packed[at++], literals = Length(token >> 4, packed, ref at);
            if (!Part(packed, at, literals).TryCopyTo(target[done..]))
                throw new InvalidDataException();
            (at, done) = (at + literals, done + literals);
            if (at == packed.Length)
                break;
            int from = done - BinaryPrimitives.ReadUInt16LittleEndian(Part(packed, at, 2));
            at += 2;
            int copied = 4 + Length(token & 15, packed, ref at);
            if (from < 0 || from == done || copied > target.Length - done)
                throw new InvalidDataException();
            // A copy may overlap its own output, which repeats a pattern.
            for (int end = done + copied; done < end;)
                target[done++] = target[from++];
        }
        return done;
    }

    /// <summary>Blosc 1: blocks that are shuffled, split into streams and packed (README_CHUNK_FORMAT of c-blosc).</summary>
    public static int Blosc(ArraySegment<byte> packed, Span<byte> target)
    {
        const int MostStreams = 16, ShortestStream = 128;
        int Number(int at) => BinaryPrimitives.ReadInt32LittleEndian(Part(packed, at, 4));

        (int total, int blockBytes, int flags, int size) = (Number(4), Number(8), packed[2], packed[3]);
        if (total < 0 || total > target.Length || blockBytes < 1 || size < 1)
            throw new InvalidDataException();
        if ((flags & Stored) != 0)
        {
            Part(packed, Header, total).CopyTo(target);
            return total;
        }
        Coding coding = (flags >> 5) switch
        {
            1 => Lz4,
            3 => Zlib,
            4 => Zstandard,
            var other => throw new NotSupportedException($"Blosc's coding {(other == 0 ? "blosclz" : "snappy")}"),
        };
        byte[] shuffled = new byte[Math.Min(blockBytes, total)];
        for (int block = 0; (long)block * blockBytes < total; block++)
        {
            int length = Math.Min(blockBytes, total - block * blockBytes), at = Number(Header + 4 * block);
            bool isSplit = (flags & Unsplit) == 0 && size <= MostStreams && length / size >= ShortestStream
                && length == blockBytes;
            for (int stream = 0, streams = isSplit ? size : 1; stream < streams; stream++)
            {
                ReadOnlySpan<byte> stored = Part(packed, at + 4, Number(at));
                Span<byte> part = shuffled.AsSpan(stream * (length / streams), length / streams);
                if (stored.Length == part.Length)
                    stored.CopyTo(part);
                else if (coding(packed.Slice(at + 4, stored.Length), part) != part.Length)
                    throw new InvalidDataException();
                at += 4 + stored.Length;
            }
            Span<byte> plain = target.Slice(block * blockBytes, length);
            shuffled.AsSpan(0, length).CopyTo(plain);
            if ((flags & ByteShuffle) != 0)
                JoinBytes(shuffled, plain, size);
            else if ((flags & BitShuffle) != 0 && length / size % 8 == 0)
                JoinBits(shuffled, plain, size);
        }
        return total;
    }

    /// <summary>Packs numbers as one block of Blosc, shuffled and with Zstandard. Shuffling lets smooth floats pack.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static ReadOnlySpan<byte> ToBlosc(ReadOnlySpan<byte> numbers, int size)
    {
        const int StreamAt = Header + 8, ZstandardCode = 4 << 5;
        byte[] planes = GC.AllocateUninitializedArray<byte>(numbers.Length);
        for (int plane = 0, count = numbers.Length / size; plane < size; plane++)
        {
            for (int number = 0; number < count; number++)
                planes[plane * count + number] = numbers[number * size + plane];
        }
        using var encoder = new ZstdSharp.Compressor(1);
        byte[] packed = GC.AllocateUninitializedArray<byte>(StreamAt + ZstdSharp.Compressor.GetCompressBound(planes.Length));
        int stream = encoder.Wrap(planes, packed.AsSpan(StreamAt));
        bool shrinks = StreamAt + stream < Header + numbers.Length;
        int total = shrinks ? StreamAt + stream : Header + numbers.Length;
        int versionsAndFlags = 2 | 1 << 8 | (ZstandardCode | Unsplit | (shrinks ? ByteShuffle : Stored)) << 16 | size << 24;
        MemoryMarshal.AsBytes([versionsAndFlags, numbers.Length, numbers.Length, total, Header + 4, stream]).CopyTo(packed);
        if (!shrinks)
            numbers.CopyTo(packed.AsSpan(Header));
        return packed.AsSpan(0, total);
    }

    private static MemoryStream StreamOf(ArraySegment<byte> bytes) => new(bytes.Array!, bytes.Offset, bytes.Count);

    private static int Drain(Stream stream, Span<byte> target)
    {
        using (stream)
        {
            int length = stream.ReadAtLeast(target, target.Length, throwOnEndOfStream: false);
            // Reading on makes zlib check its sum.
            return stream.ReadByte() < 0 ? length : throw new InvalidDataException();
        }
    }

    private static ReadOnlySpan<byte> Part(ReadOnlySpan<byte> bytes, int at, int length) =>
        at >= 0 && length >= 0 && length <= bytes.Length - at ? bytes.Slice(at, length) : throw new InvalidDataException();

    /// <summary>The first bytes of all numbers come first, then the second bytes, and so on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void JoinBytes(ReadOnlySpan<byte> planes, Span<byte> numbers, int size)
    {
        for (int plane = 0, count = numbers.Length / size; plane < size; plane++)
        {
            for (int number = 0; number < count; number++)
                numbers[number * size + plane] = planes[plane * count + number];
        }
    }

    /// <summary>Likewise for each bit, from the lowest.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void JoinBits(ReadOnlySpan<byte> planes, Span<byte> numbers, int size)
    {
        int count = numbers.Length / size;
        numbers[..(count * size)].Clear();
        for (int bit = 0; bit < 8 * size; bit++)
        {
            ReadOnlySpan<byte> plane = planes[(bit * (count / 8))..];
            for (int number = 0; number < count; number++)
                numbers[number * size + bit / 8] |= (byte)((plane[number / 8] >> (number % 8) & 1) << (bit % 8));
        }
    }
}
