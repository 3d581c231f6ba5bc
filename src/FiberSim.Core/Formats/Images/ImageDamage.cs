using FiberSim.Core.Numerics;

namespace FiberSim.Core.Formats.Images;

/// <summary>How the readers of images refuse a damaged file.</summary>
internal static class ImageDamage
{
    /// <summary>No lossless coding of these formats packs tighter: deflate reaches 1032 and LZW about 1360.</summary>
    private const double TightestPacking = 4096;

    public static InputException Damaged(string name, string format, string evidence, Exception? cause = null)
    {
        string message = $"{name}: the {format} file is truncated or damaged ({evidence.TrimEnd('.')}); copy or make it again";
        return cause is null ? new InputException(message) : new InputException(message, cause);
    }

    /// <summary>Whether a decoder threw this. zlib has an exception of its own, which the BCL does not expose.</summary>
    public static bool IsDamage(Exception error) =>
        error is InvalidDataException or EndOfStreamException || error.GetType().Name == "ZLibException";

    /// <summary>Refuses a header that claims more than its compressed file can hold.</summary>
    public static void RequirePlausible(string name, string format, double bytes, long fileLength)
    {
        if (bytes > TightestPacking * fileLength)
            throw Damaged(name, format, $"its {MemoryBudget.Describe(fileLength)} claim to hold {MemoryBudget.Describe(bytes)}");
    }
}
