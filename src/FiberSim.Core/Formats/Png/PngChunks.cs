using System.Buffers.Binary;
using System.Text;
using FiberSim.Core.Formats.Images;
using Microsoft.Win32.SafeHandles;

namespace FiberSim.Core.Formats.Png;

/// <summary>The chunks of a PNG file.</summary>
internal sealed class PngChunks
{
    private const int SignatureBytes = 8, HeadBytes = 8, ChecksumBytes = 4, LongestSmallChunk = 768;

    private readonly SafeFileHandle _file;
    private readonly Dictionary<string, byte[]> _small = [];
    private readonly List<(long Start, long Length)> _pixels = [];

    public PngChunks(string path, FileStream file)
    {
        _file = file.SafeFileHandle;
        byte[] head = new byte[HeadBytes];
        string name = "";
        for (long at = SignatureBytes, end = file.Length; name != "IEND";)
        {
            RandomAccess.Read(_file, head, at);
            long start = at + HeadBytes, length = BinaryPrimitives.ReadUInt32BigEndian(head);
            (name, at) = (Encoding.Latin1.GetString(head, 4, 4), start + length + ChecksumBytes);
            if (at > end || !name.All(char.IsAsciiLetter))
                throw ImageDamage.Damaged(path, "PNG", $"there is no whole chunk at byte {start - HeadBytes}");
            if (name == "IDAT")
                _pixels.Add((start, length));
            else if (length <= LongestSmallChunk && _small.TryAdd(name, new byte[length]))
                RandomAccess.Read(_file, _small[name], start);
        }
    }

    /// <summary>The contents of the first short chunk of this name.</summary>
    public byte[]? Find(string name) => _small.GetValueOrDefault(name);

    /// <summary>The contents of all IDAT chunks in turn.</summary>
    public Stream OpenPixels() => new FilePieces(_file, _pixels);
}
