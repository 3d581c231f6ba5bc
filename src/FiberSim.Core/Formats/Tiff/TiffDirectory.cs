using System.Text;
using System.Text.Unicode;
using BitMiracle.LibTiff.Classic;
using FiberSim.Core.Formats.Images;

namespace FiberSim.Core.Formats.Tiff;

/// <summary>
/// The tags of one page of a TIFF or BigTIFF file (TIFF 6.0, section 2). LibTiff.NET cannot open a big-endian BigTIFF,
/// and allocates whatever a damaged tag claims, so it only writes.
/// </summary>
internal sealed class TiffDirectory
{
    private const int MostTags = 4096, MostPages = 1 << 16, LongestText = 1 << 27, MostSamples = 1024;

    private readonly string _name;
    private readonly FileStream _file;
    private readonly long _fileLength;
    private readonly int _word;
    private readonly Dictionary<TiffTag, (TiffType Type, long Count, byte[] Value)> _tags = [];
    private readonly List<(long Count, byte[] Value)> _descriptions = [];

    private TiffDirectory(string name, FileStream file, bool isBigEndian, int word) =>
        (_name, _file, _fileLength, IsBigEndian, _word) = (name, file, file.Length, isBigEndian, word);

    public bool IsBigEndian { get; }

    public static IEnumerable<TiffDirectory> All(string path, FileStream file)
    {
        byte[] start = new byte[4];
        RandomAccess.Read(file.SafeFileHandle, start, 0);
        (bool isBigEndian, int word) = (start[0] == 'M', start[2] + start[3] == 43 ? 8 : 4);
        var header = new TiffDirectory(path, file, isBigEndian, word);
        HashSet<long> visited = [];
        for (long next = header.Integer(header.Bytes(word, word)); next != 0 || visited.Count == 0;)
        {
            if (next < 2 * word || !visited.Add(next) || visited.Count > MostPages)
                throw header.Damaged($"its pages form a loop, or are none or more than {MostPages}");
            var page = new TiffDirectory($"{path}, page {visited.Count}", file, isBigEndian, word);
            next = page.ReadTags(next);
            yield return page;
        }
    }

    public string Name => _name;
    public FileStream File => _file;
    public long Rows => Integer(TiffTag.IMAGELENGTH);
    public long Columns => Integer(TiffTag.IMAGEWIDTH);

    public int Samples => Integer(TiffTag.SAMPLESPERPIXEL, 1) is var count && count is >= 1 and <= MostSamples
        ? (int)count
        : throw Damaged($"it claims {count} samples in a pixel");

    public bool IsPlanar => Integer(TiffTag.PLANARCONFIG) == (int)PlanarConfig.SEPARATE;
    public bool IsColor => Samples is 3 or 4 && Integer(TiffTag.PHOTOMETRIC, (int)Photometric.RGB) > (int)Photometric.MINISBLACK;
    public bool HasAlpha => Samples is 2 or 4 && Integer(TiffTag.EXTRASAMPLES) != (int)ExtraSample.UNSPECIFIED;
    public bool IsReduced => (Integer(TiffTag.SUBFILETYPE) & (int)FileType.REDUCEDIMAGE) != 0;

    /// <summary>With the samples, in the order in which they are stored.</summary>
    public long[] Shape => Samples == 1 ? [Rows, Columns] : IsPlanar ? [Samples, Rows, Columns] : [Rows, Columns, Samples];

    /// <summary>Whether its pixels are plain, and the file is long enough for as many again behind them.</summary>
    public bool HasRoomForAnother => Integer(TiffTag.COMPRESSION, 1) == (int)Compression.NONE
        && Integer(TiffTag.STRIPOFFSETS) + 2.0 * Rows * Columns * Samples * Integer(TiffTag.BITSPERSAMPLE) / 8 <= _fileLength;

    /// <summary>Micro-Manager writes two: OME's and ImageJ's. ImageJ's µ may be Latin-1 or UTF-8.</summary>
    public string[] Descriptions => field ??= [.. _descriptions.Select(text => Values(text.Count, text.Value, 1, LongestText))
        .Select(bytes => (Utf8.IsValid(bytes) ? Encoding.UTF8 : Encoding.Latin1).GetString(bytes).TrimEnd('\0'))];

    public InputException Damaged(string evidence) => ImageDamage.Damaged(_name, "TIFF", evidence);

    public bool Has(TiffTag tag) => _tags.ContainsKey(tag);

    /// <summary>A tag's first number, or the default.</summary>
    public long Integer(TiffTag tag, long fallback = 0) => Integers(tag, 1) is [long value] ? value : fallback;

    /// <summary>At most so many of a tag's numbers.</summary>
    public long[] Integers(TiffTag tag, long most)
    {
        int size = _tags.GetValueOrDefault(tag).Type switch
        {
            TiffType.BYTE => 1,
            TiffType.SHORT => 2,
            TiffType.LONG => 4,
            TiffType.LONG8 => 8,
            _ => 0,
        };
        return size == 0 ? [] : Decode(Values(tag, size, most), size);
    }

    /// <summary>NaN if there is no such tag.</summary>
    public double Fraction(TiffTag tag) =>
        _tags.GetValueOrDefault(tag).Type == TiffType.RATIONAL && Decode(Values(tag, 8, 1), 4) is [long above, long below]
            ? (double)above / below
            : double.NaN;

    /// <summary>Returns where the next page's tags are.</summary>
    private long ReadTags(long at)
    {
        int countSize = _word == 8 ? 8 : 2, entrySize = 4 + 2 * _word;
        long count = Integer(Bytes(at, countSize));
        if (count is < 1 or > MostTags)
            throw Damaged($"it claims {count} tags");
        byte[] entries = Bytes(at + countSize, count * entrySize + _word);
        foreach (byte[] entry in entries[..^_word].Chunk(entrySize))
        {
            _tags.TryAdd(
                (TiffTag)Integer(entry[..2]), ((TiffType)Integer(entry[2..4]), Integer(entry[4..^_word]), entry[^_word..]));
            if ((TiffTag)Integer(entry[..2]) == TiffTag.IMAGEDESCRIPTION)
                _descriptions.Add((Integer(entry[4..^_word]), entry[^_word..]));
        }
        return Integer(entries[^_word..]);
    }

    private byte[] Values(TiffTag tag, int size, long most) => Values(_tags[tag].Count, _tags[tag].Value, size, most);

    /// <summary>Values that fit stand in the entry itself, and others at the place that it names.</summary>
    private byte[] Values(long count, byte[] value, int size, long most)
    {
        long length = Math.Min(count, most) * size;
        return count <= _word / size ? value[..(int)length] : Bytes(Integer(value[..]), length);
    }

    private byte[] Bytes(long at, long length)
    {
        if (length > Math.Min(_fileLength - at, Array.MaxLength))
            throw Damaged("its tags reach beyond the file's end");
        byte[] bytes = new byte[length];
        RandomAccess.Read(_file.SafeFileHandle, bytes, at);
        return bytes;
    }

    private long Integer(byte[] stored) => Decode(stored, stored.Length)[0];

    private long[] Decode(byte[] stored, int size)
    {
        long[] values = new long[stored.Length / size];
        new NumberType(NumberClass.Unsigned, size, IsBigEndian).Decode<long>(stored, values);
        return values;
    }
}
