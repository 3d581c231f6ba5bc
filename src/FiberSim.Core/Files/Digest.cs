using System.Buffers;
using System.IO.Hashing;
using System.Text;

namespace FiberSim.Core.Files;

/// <summary>
/// Short names for contents, which tell whether two jobs had the same inputs. They guard against mishaps, not forgery.
/// </summary>
internal static class Digest
{
    private const int BlockSize = 1 << 18;

    public static string OfTexts(params IEnumerable<string> texts)
    {
        var hash = new XxHash64();
        foreach (string text in texts)
            hash.Append(Encoding.UTF8.GetBytes(text + '\0'));
        return Convert.ToHexStringLower(hash.GetCurrentHash());
    }

    /// <summary>All bytes of a file. A pipe can be read only once, so it has no digest that another job shares.</summary>
    public static string OfFile(string path, CancellationToken cancellation)
    {
        using FileStream file = InputFile.Open(path);
        if (!file.CanSeek)
            return path;
        var hash = new XxHash3();
        byte[] block = ArrayPool<byte>.Shared.Rent(BlockSize);
        for (int length; (length = file.Read(block)) > 0; cancellation.ThrowIfCancellationRequested())
            hash.Append(block.AsSpan(0, length));
        ArrayPool<byte>.Shared.Return(block);
        return Convert.ToHexStringLower(hash.GetCurrentHash());
    }
}
