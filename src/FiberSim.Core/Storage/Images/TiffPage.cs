using BitMiracle.LibTiff.Classic;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Storage.Images;

/// <summary>One image of a TIFF file. Plain pixels are read where they lie; LibTiff unpacks all others.</summary>
internal sealed class TiffPage
{
    private const int LongestSide = 1 << 24, MostBytesAtOnce = 1 << 30;

    private readonly string _path, _name;
    private readonly long _directory;
    private readonly int _rows, _columns, _tileRows, _tileColumns;
    private readonly short _plane;
    private readonly PixelFormat _format;
    private readonly NumberType _type;
    private readonly bool _isBigEndian;
    private readonly long? _plainAddress;

    /// <summary>Notes the tags of the page at which <paramref name="tiff"/> stands.</summary>
    public TiffPage(string path, int number, Tiff tiff, long fileLength, ImageFiles files)
    {
        int Tag(TiffTag tag) => tiff.GetFieldDefaulted(tag)?[0].ToInt() ?? 0;

        (_path, _name, _directory, _isBigEndian) = (path, $"{path}, page {number}", tiff.CurrentDirOffset(), tiff.IsBigEndian());
        (_rows, _columns) = (Tag(TiffTag.IMAGELENGTH), Tag(TiffTag.IMAGEWIDTH));
        (_tileRows, _tileColumns) = tiff.IsTiled() ? (Tag(TiffTag.TILELENGTH), Tag(TiffTag.TILEWIDTH)) : (1, _columns);
        int bits = Tag(TiffTag.BITSPERSAMPLE), samples = Tag(TiffTag.SAMPLESPERPIXEL);
        IsColor = samples >= 3;
        int chosen = IsColor ? files.ChooseChannel() : 0;
        bool isPlanar = Tag(TiffTag.PLANARCONFIG) == (int)PlanarConfig.SEPARATE;
        (_format, _plane) = isPlanar ? (new PixelFormat(bits, 1, 0), (short)chosen) : (new PixelFormat(bits, samples, chosen), (short)0);
        _type = TypeOf((SampleFormat)Tag(TiffTag.SAMPLEFORMAT), bits);

        var compression = (Compression)Tag(TiffTag.COMPRESSION);
        if (compression is not (Compression.NONE or Compression.LZW or Compression.DEFLATE or Compression.ADOBE_DEFLATE or Compression.PACKBITS)
            || Tag(TiffTag.PHOTOMETRIC) == (int)Photometric.YCBCR)
            throw new InputException($"{_name}: its coding ({compression}) is lossy or unknown; save it plainly, or with LZW or deflate");
        double tileBytes = (double)_tileRows * _format.RowBytes(_tileColumns);
        ImageFiles.RequirePlausible(_name, "TIFF", Math.Max(tileBytes, (double)_rows * _format.RowBytes(_columns)), fileLength);
        if (new[] { _rows, _columns, _tileRows, _tileColumns, samples }.Any(size => size is < 1 or > LongestSide) || tileBytes > MostBytesAtOnce)
            throw TiffSession.Damaged(_name, $"it claims {_rows} × {_columns} pixels in blocks of {_tileRows} × {_tileColumns}");

        long[] starts = tiff.GetField(TiffTag.STRIPOFFSETS)[0].TolongArray(), lengths = tiff.GetField(TiffTag.STRIPBYTECOUNTS)[0].TolongArray();
        if (starts.Zip(lengths).Any(block => block.First < 0 || block.Second < 0 || block.Second > fileLength - block.First))
            throw TiffSession.Damaged(_name, "its pixels reach beyond the file's end");
        bool isPlain = compression == Compression.NONE && !tiff.IsTiled() && samples == 1 && bits % 8 == 0;
        if (isPlain && lengths.Sum() < _rows * _format.RowBytes(_columns))
            throw TiffSession.Damaged(_name, $"it claims {MemoryBudget.Describe(_rows * _format.RowBytes(_columns))}, and holds less");
        long stripBytes = (uint)Tag(TiffTag.ROWSPERSTRIP) * _format.RowBytes(_columns);
        _plainAddress = isPlain && !starts.Where((start, strip) => start != starts[0] + strip * stripBytes).Any() ? starts[0] : null;
    }

    public bool IsColor { get; }
    public long[] Shape => [_rows, _columns];

    public StoredArray Open(FileStream file, ScratchFile scratch)
    {
        if (AsRun(file, []) is { } plain)
            return plain with { Name = _name };
        RawArray raw = scratch.Reserve(_name, Shape, _type);
        scratch.Later(cancellation => TiffSession.Read(_path, tiff => Unpack(tiff, raw, cancellation)));
        StoredArray unpacked = StoredArray.Of(_name, raw, _type);
        return _format.Bits % 8 == 0 ? unpacked : unpacked with { Largest = (1 << _format.Bits) - 1 };
    }

    /// <summary>This page and images like it straight behind it, if it is plain and the file is long enough.</summary>
    public StoredArray? AsRun(FileStream file, long[] leading)
    {
        long[] shape = [.. leading, .. Shape];
        NumberType type = _type with { IsBigEndian = _isBigEndian };
        return _plainAddress is { } address && address + shape.Aggregate((double)type.Size, (product, size) => product * size) <= file.Length
            ? StoredArray.Of(_path, new RawArray(_path, file.SafeFileHandle, address, shape, type), type)
            : null;
    }

    private NumberType TypeOf(SampleFormat format, int bits) => (format, bits) switch
    {
        (SampleFormat.UINT or SampleFormat.VOID, (> 0 and <= 16) or 32 or 64) => new NumberType(NumberClass.Unsigned, (bits + 7) / 8),
        (SampleFormat.INT, 8 or 16 or 32 or 64) => new NumberType(NumberClass.Signed, bits / 8),
        (SampleFormat.IEEEFP, 16 or 32 or 64) => new NumberType(NumberClass.Float, bits / 8),
        _ => throw new InputException($"{_name}: samples of {bits} bits ({format}) cannot be read; save it with 8, 16 or 32 bits"),
    };

    /// <summary>Strips are decoded row by row, as if each row were a tile, so that no strip is held unpacked.</summary>
    private void Unpack(Tiff tiff, RawArray target, CancellationToken cancellation)
    {
        if (!tiff.SetSubDirectory(_directory))
            throw TiffSession.Damaged(_name, "its tags are unreadable");
        int lineBytes = (int)_format.RowBytes(_tileColumns), size = _type.Size;
        byte[] tile = new byte[_tileRows * lineBytes], samples = new byte[Math.Min(_tileRows, _rows) * (long)_columns * size];
        for (int row = 0; row < _rows; row += _tileRows)
        {
            cancellation.ThrowIfCancellationRequested();
            int rows = Math.Min(_tileRows, _rows - row);
            for (int column = 0; column < _columns; column += _tileColumns)
            {
                if (!(tiff.IsTiled() ? tiff.ReadTile(tile, 0, column, row, 0, _plane) > 0 : tiff.ReadScanline(tile, row, _plane)))
                    throw TiffSession.Damaged(_name, $"its pixels are garbled at row {row}");
                int bytes = Math.Min(_tileColumns, _columns - column) * size;
                for (int line = 0; line < rows; line++)
                    _format.Extract(tile.AsSpan(line * lineBytes), samples.AsSpan((line * _columns + column) * size, bytes));
            }
            target.Write((long)row * _columns, samples.AsSpan(0, rows * _columns * size));
        }
    }
}
