using System.IO.Hashing;
using System.Text;

namespace FiberSim.Core.Files;

/// <summary>
/// Short names for contents, which tell whether two jobs had the same inputs. They guard against mishaps, not forgery.
/// </summary>
internal static class Digest
{
    private const int BlockSize = 1 << 16, MostBlocks = 256;

    public static string OfTexts(params IEnumerable<string> texts)
    {
        var hash = new XxHash64();
        foreach (string text in texts)
            hash.Append(Encoding.UTF8.GetBytes(text + '\0'));
        return Convert.ToHexStringLower(hash.GetCurrentHash());
    }

    /// <summary>
    /// A file, or the files of a folder. Beyond 16 MB, the length and evenly spread blocks stand for the whole.
    /// </summary>
    public static string OfContents(string path) => OfTexts(FilesAt(path).Select(OfFile));

    /// <summary>As <see cref="OfContents"/>, but a large file that was written again counts as changed.</summary>
    public static string OfVersion(string path) => OfTexts(FilesAt(path).Select(file =>
        OfFile(file) +
            (new FileInfo(RealPath.Of(file)) is { Length: > BlockSize * MostBlocks } large ? large.LastWriteTimeUtc.Ticks : 0)));

    private static IEnumerable<string> FilesAt(string path) =>
        Directory.Exists(path) ? Directory.EnumerateFiles(path).Order(StringComparer.Ordinal) : [path];

    private static string OfFile(string path)
    {
        using FileStream file = InputFile.Open(path);
        if (!file.CanSeek)
            return path;
        var hash = new XxHash64(file.Length);
        byte[] block = new byte[BlockSize];
        for (long at = 0; at < file.Length; at += Math.Max(BlockSize, file.Length / MostBlocks))
            hash.Append(block.AsSpan(0, RandomAccess.Read(file.SafeFileHandle, block, at)));
        return Convert.ToHexStringLower(hash.GetCurrentHash());
    }
}
