using FiberSim.Core.Numerics;
using FiberSim.Core.Storage.Hdf5;

namespace FiberSim.Core.Storage.Images;

/// <summary>Opens images of every format, and keeps their files open until it is disposed of.</summary>
/// <param name="channel">Of colour images; null means green.</param>
internal sealed class ImageFiles(ColorChannel? channel = null) : IDisposable
{
    /// <summary>No lossless coding of these formats packs tighter: deflate reaches 1032 and LZW about 1360.</summary>
    private const double TightestPacking = 4096;

    private readonly List<IDisposable> _open = [];
    private readonly Dictionary<string, Hdf5Reader> _hdf5 = [];

    /// <summary>Compressed images may be read only after its <see cref="ScratchFile.Unpack"/>.</summary>
    public ScratchFile Scratch { get; } = new();

    /// <summary>What was taken for granted, for the log.</summary>
    public List<string> Notes { get; } = [];

    /// <summary>What may make the result wrong.</summary>
    public List<StageWarning> Warnings { get; } = [];

    public static bool IsTiff(string path) => InputFile.HasExtension(path, ".tif", ".tiff", ".btf", ".tf8");

    public static bool IsPng(string path) => InputFile.HasExtension(path, ".png");

    /// <summary>Whether the name is that of a folder, a TIFF, a PNG or a NIfTI file.</summary>
    public static bool IsImage(string path) => Directory.Exists(path) || IsTiff(path) || IsPng(path) || NiftiWriter.IsNifti(path);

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

    /// <summary>The open file, if it is HDF5.</summary>
    public Hdf5Reader? Hdf5(string path) =>
        _hdf5.GetValueOrDefault(path)
            ?? (!Directory.Exists(path) && Hdf5Reader.IsHdf5(path) ? _hdf5[path] = Keep(Hdf5Reader.Open(path)) : null);

    /// <summary>A folder, or a TIFF, PNG or NIfTI file, which its first bytes tell apart.</summary>
    public StoredArray Open(string path)
    {
        if (Directory.Exists(path))
            return ImageFolder.Open(path, this);
        FileStream file = Keep(InputFile.Open(path));
        Span<byte> start = stackalloc byte[4];
        if (file.CanSeek)
            RandomAccess.Read(file.SafeFileHandle, start, 0);
        return start switch
        {
            [(byte)'I', (byte)'I', 42 or 43, 0] or [(byte)'M', (byte)'M', 0, 42 or 43] => TiffImages.Open(path, file, this),
            [0x89, (byte)'P', (byte)'N', (byte)'G'] => PngImage.Open(path, file, this),
            [0x1F, 0x8B, ..] => NiftiImages.Open(path, file, isCompressed: true, Scratch),
            _ when NiftiImages.LayoutOf(start) is not null => NiftiImages.Open(path, file, isCompressed: false, Scratch),
            _ => throw new InputException(
                $"{path}: this is no HDF5, TIFF, PNG or NIfTI file, or its start is damaged; check the name"),
        };
    }

    /// <summary>The sample to read from a colour image.</summary>
    public int ChooseChannel()
    {
        const string Note = "the images have colours; reading the green channel (see `channel`)";
        if (channel is null && !Notes.Contains(Note))
            Notes.Add(Note);
        return (int)(channel ?? ColorChannel.Green);
    }

    public void Dispose()
    {
        _open.ForEach(file => file.Dispose());
        Scratch.Dispose();
    }

    private T Keep<T>(T file) where T : IDisposable
    {
        _open.Add(file);
        return file;
    }
}
