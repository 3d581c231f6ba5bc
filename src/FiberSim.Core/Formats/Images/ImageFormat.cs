using FiberSim.Core.Numerics;

namespace FiberSim.Core.Formats.Images;

/// <summary>A format of images. A file is read by its first bytes, whatever its name, and written by its name.</summary>
internal sealed record ImageFormat(string Name, string[] Extensions) : FileFormat(Name, Extensions)
{
    public const int SignatureBytes = 4;

    /// <summary>Whether a file that starts with these <see cref="SignatureBytes"/> has this format.</summary>
    public Func<byte[], bool> HasSignature { get; init; } = _ => false;

    /// <summary>Null for a format that is a folder.</summary>
    public Func<string, FileStream, ImageContext, ImageUse, StoredArray>? Open { get; init; }

    /// <summary>Null where the format is only read.</summary>
    public Action<string, ImageSeries>? Write { get; init; }

    /// <summary>Whether a folder's files of this format count as its images.</summary>
    public bool FillsFolders { get; init; }
}

/// <summary>Images of one size that are to be written, [volume, slice, row, column].</summary>
/// <param name="Grid">The pixels of each image.</param>
/// <param name="Volumes">The slower of the two axes that count images.</param>
/// <param name="Slices">The faster one.</param>
/// <param name="Read">Fills a band of the image with this index.</param>
internal sealed record ImageSeries(PixelGrid Grid, int Volumes, int Slices, Action<int, IndexRange, Span<float>> Read)
{
    /// <summary>What they are, apart from their grid.</summary>
    public ImageFacts Facts { get; init; } = new();

    /// <summary>The threads that a writer may use.</summary>
    public RunContext Context { get; init; } = RunContext.Default;

    /// <summary>A few words on what the images show.</summary>
    public string Description { get; init; } = "";
}
