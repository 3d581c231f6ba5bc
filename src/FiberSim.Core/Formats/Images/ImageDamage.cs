using FiberSim.Core.Numerics;

namespace FiberSim.Core.Formats.Images;

/// <summary>How the readers of images refuse a damaged file.</summary>
internal static class ImageDamage
{
    /// <summary>Deflate packs 1032 to 1 at best, and LZW about 1360.</summary>
    public const double UsualPacking = 4096;

    /// <summary>Zstandard and CCITT store a long run in a few bits.</summary>
    public const double RunPacking = 1 << 18;

    public static InputException Damaged(string name, string format, string evidence, Exception? cause = null)
    {
        string message = $"{name}: the {format} file is truncated or damaged ({evidence.TrimEnd('.')}); copy or make it again";
        return cause is null ? new InputException(message) : new InputException(message, cause);
    }

    /// <summary>Whether a decoder threw this. zlib has an exception of its own, which the BCL does not expose.</summary>
    public static bool IsDamage(Exception error) =>
        error is InvalidDataException or EndOfStreamException or ZstdSharp.ZstdException
            || error.GetType().Name == "ZLibException";

    /// <summary>Refuses a header that claims more than its compressed file can hold.</summary>
    public static void RequirePlausible(string name, string format, double bytes, long fileLength, double packing = UsualPacking)
    {
        if (bytes > packing * fileLength)
            throw Damaged(name, format, $"its {MemoryBudget.Describe(fileLength)} claim to hold {MemoryBudget.Describe(bytes)}");
    }
}
