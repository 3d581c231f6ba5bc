using System.IO.Compression;
using BitMiracle.LibTiff.Classic;
using FiberSim.Core.Formats.Images;
using FiberSim.Core.Numerics;
using Microsoft.Win32.SafeHandles;

namespace FiberSim.Core.Formats.Tiff;

/// <summary>
/// One image of a TIFF file, in strips or tiles. Plain pixels are read where they lie, and all others unpacked.
/// </summary>
internal sealed class TiffPage
{
    private const int LongestSide = 1 << 24, WrittenAtOnce = 1 << 20;
    private const Compression Zstandard = (Compression)50000, OldZstandard = (Compression)34926, Lzma = (Compression)34925;

    private readonly TiffDirectory _tags;
    private readonly SafeFileHandle _file;
    private readonly long _fileLength, _predictor;
    private readonly int _rows, _columns, _blockRows, _blockColumns;

    /// <summary>How many of a pixel's samples are read.</summary>
    private readonly int _kept;
    private readonly PixelFormat _format;
    private readonly NumberType _type;
    private readonly Compression _compression;
    private readonly (long Start, long Length)[] _blocks;

    /// <param name="tags">The page.</param>
    /// <param name="sample">The one of each pixel to read, or null for all of them where they lie side by side.</param>
    public TiffPage(TiffDirectory tags, int? sample)
    {
        (_tags, _file, _fileLength) = (tags, tags.File.SafeFileHandle, tags.File.Length);
        long rows = tags.Rows, columns = tags.Columns, samples = tags.Samples, bits = tags.Integer(TiffTag.BITSPERSAMPLE, 1);
        _type = TypeOf((SampleFormat)tags.Integer(TiffTag.SAMPLEFORMAT, 1), bits);
        _compression = CompressionOf(tags);
        _predictor = _compression is Compression.NONE or Compression.PACKBITS || IsFax
            ? TiffPredictor.None
            : tags.Integer(TiffTag.PREDICTOR, 1);
        long blockColumns = tags.Integer(TiffTag.TILEWIDTH, columns);
        long blockRows = Math.Min(rows, tags.Integer(TiffTag.TILELENGTH, tags.Integer(TiffTag.ROWSPERSTRIP, rows)));
        ImageDamage.RequirePlausible(tags.Name, "TIFF", (double)rows * Math.Max(columns, blockColumns) * samples * bits / 8,
            _fileLength, IsFax || _compression is Zstandard or OldZstandard ? ImageDamage.RunPacking : ImageDamage.UsualPacking);
        long[] sides = [rows, columns, blockRows, blockColumns];
        if (sides.Any(side => side is < 1 or > LongestSide) || (IsFax && bits * samples != 1))
        {
            throw tags.Damaged(
                $"it claims {rows} × {columns} pixels of {samples} samples, in blocks of {blockRows} × {blockColumns}");
        }
        if (_predictor != TiffPredictor.None && (_predictor is < 1 or > TiffPredictor.FloatBytes || bits % 8 != 0))
            throw tags.Damaged($"its predictor {_predictor} is unknown");
        (_rows, _columns, _blockRows, _blockColumns) = ((int)rows, (int)columns, (int)blockRows, (int)blockColumns);

        _format = tags.IsPlanar ? new PixelFormat((int)bits, 1, 0) : new PixelFormat((int)bits, (int)samples, sample ?? 0);
        _kept = sample is null ? _format.Samples : 1;
        _blocks = Blocks(tags.IsPlanar ? sample ?? 0 : 0);
    }

    private long[] Shape => _kept == 1 ? [_rows, _columns] : [_rows, _columns, _kept];
    private bool IsFax => _compression is Compression.CCITTRLE or Compression.CCITTFAX3 or Compression.CCITTFAX4;
    private bool HasReversedBits => _tags.Integer(TiffTag.FILLORDER) == (int)FillOrder.LSB2MSB;
    private int BlocksAcross => (_columns + _blockColumns - 1) / _blockColumns;

    public StoredArray Open(ScratchFile scratch)
    {
        if (AsRun(_tags.Name, []) is { } plain)
            return plain;
        RawArray raw = scratch.Reserve(_tags.Name, Shape, _type);
        scratch.Later(cancellation => Unpack(raw, cancellation));
        StoredArray unpacked = StoredArray.Of(_tags.Name, raw, _type);
        return _format.Bits % 8 == 0 ? unpacked : unpacked with { Largest = (1 << _format.Bits) - 1 };
    }

    /// <summary>This page and images like it straight behind it, if it is plain and the file is long enough.</summary>
    public StoredArray? AsRun(string name, long[] leading)
    {
        long[] shape = [.. leading, .. Shape];
        long start = _blocks[0].Start, rowBytes = _format.RowBytes(_columns);
        bool isPlain = _compression == Compression.NONE && _blockColumns == _columns && _format.Samples == _kept
            && !HasReversedBits && (leading is [] || !_tags.IsPlanar || _tags.Samples == 1)
            && _format.Bits % 8 == 0
            && _blocks.Index().All(block => block.Item.Start == start + block.Index * rowBytes * _blockRows)
            && _blocks.Sum(block => block.Length) >= rowBytes * _rows;
        NumberType type = _type with { IsBigEndian = _tags.IsBigEndian };
        return isPlain && start + type.BytesOf(shape) <= _fileLength
            ? StoredArray.Of(name, new RawArray(name, _file, start, shape, type), type)
            : null;
    }

    private static Compression CompressionOf(TiffDirectory tags)
    {
        var compression = (Compression)tags.Integer(TiffTag.COMPRESSION, 1);
        bool isKnown = compression is Compression.NONE or Compression.LZW or Compression.DEFLATE or Compression.ADOBE_DEFLATE
            or Compression.PACKBITS or Zstandard or OldZstandard or (>= Compression.CCITTRLE and <= Compression.CCITTFAX4);
        if (isKnown && tags.Integer(TiffTag.PHOTOMETRIC) != (int)Photometric.YCBCR)
            return compression;
        string coding = isKnown ? "YCbCr" : compression == Lzma ? "LZMA" : $"{compression}";
        throw new InputException($"{tags.Name}: its coding ({coding}) is lossy or unknown to FiberSim; " +
            "save it plainly or with LZW, deflate or zstd, as 'tiffcp -c lzw' does");
    }

    private NumberType TypeOf(SampleFormat format, long bits) => (format, bits) switch
    {
        (SampleFormat.UINT or SampleFormat.VOID, (> 0 and <= 16) or 32 or 64) =>
            new NumberType(NumberClass.Unsigned, (int)(bits + 7) / 8),
        (SampleFormat.INT, 8 or 16 or 32 or 64) => new NumberType(NumberClass.Signed, (int)bits / 8),
        (SampleFormat.IEEEFP, 16 or 32 or 64) => new NumberType(NumberClass.Float, (int)bits / 8),
        _ => throw new InputException(
            $"{_tags.Name}: samples of {bits} bits ({format}) cannot be read; save it with 8, 16 or 32 bits"),
    };

    /// <summary>The strips or tiles of one plane of samples, row by row.</summary>
    private (long Start, long Length)[] Blocks(int plane)
    {
        bool isTiled = _tags.Has(TiffTag.TILEOFFSETS);
        long count = (long)BlocksAcross * ((_rows + _blockRows - 1) / _blockRows), end = (plane + 1) * count;
        long[] starts = _tags.Integers(isTiled ? TiffTag.TILEOFFSETS : TiffTag.STRIPOFFSETS, end);
        long[] lengths = _tags.Integers(isTiled ? TiffTag.TILEBYTECOUNTS : TiffTag.STRIPBYTECOUNTS, end);
        if (starts.Length < end || lengths.Length < end)
            throw _tags.Damaged($"it lists too few of its {count} strips or tiles");
        (long Start, long Length)[] blocks = [.. starts.Zip(lengths).TakeLast((int)count)];
        return blocks.All(block => block.Length <= _fileLength - block.Start)
            ? blocks
            : throw _tags.Damaged("its pixels reach beyond the file's end");
    }

    private void Unpack(RawArray target, CancellationToken cancellation)
    {
        var predictor = new TiffPredictor(_predictor, _format, _tags.IsBigEndian);
        PixelFormat extracted = _kept == 1 ? _format : new PixelFormat(_format.Bits, 1, 0);
        int size = _type.Size * _kept, height = Math.Clamp(WrittenAtOnce / (_columns * size), 1, _blockRows);
        byte[] line = new byte[_format.RowBytes(_blockColumns)], samples = new byte[height * _columns * size];
        foreach ((int down, (long, long)[] across) in _blocks.Chunk(BlocksAcross).Index())
        {
            // The blocks side by side are decoded in step, so that none is ever held unpacked.
            Stream[] streams = [];
            try
            {
                int top = down * _blockRows;
                streams = Array.ConvertAll(across, block => Decoder(block, Math.Min(_blockRows, _rows - top)));
                foreach (IndexRange rows in IndexRange.OfCount(top, Math.Min(_blockRows, _rows - top)).Bands(height))
                {
                    cancellation.ThrowIfCancellationRequested();
                    for (int at = 0; at < rows.Count * across.Length; at++)
                    {
                        (int block, int row) = Math.DivRem(at, rows.Count);
                        int column = block * _blockColumns, width = Math.Min(_blockColumns, _columns - column);
                        streams[block].ReadExactly(line);
                        predictor.Undo(line);
                        extracted.Extract(line, samples.AsSpan((row * _columns + column) * size, width * size));
                    }
                    target.Write((long)rows.First * _columns * _kept, samples.AsSpan(0, rows.Count * _columns * size));
                }
                // Reading on makes zlib check its sum.
                Array.ForEach(streams, stream => (stream as ZLibStream)?.ReadByte());
            }
            catch (Exception error) when (ImageDamage.IsDamage(error))
            {
                throw _tags.Damaged($"its pixels are garbled from row {down * _blockRows} on");
            }
            finally
            {
                Array.ForEach(streams, stream => stream.Dispose());
            }
        }
    }

    private Stream Decoder((long Start, long Length) block, int rows)
    {
        BlockStream packed = new FilePieces(_file, [block]);
        if (HasReversedBits)
            packed = new ReversedBits(packed);
        return _compression switch
        {
            Compression.NONE => packed,
            Compression.LZW => new LzwStream(packed),
            Compression.PACKBITS => new PackBitsStream(packed),
            Zstandard or OldZstandard => new ZstdSharp.DecompressionStream(packed, 1 << 14, checkEndOfStream: false),
            _ when IsFax => FaxCoding.Unpack(packed, _tags, rows, _blockColumns),
            _ => new ZLibStream(packed, CompressionMode.Decompress),
        };
    }
}
