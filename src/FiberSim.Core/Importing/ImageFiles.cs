using FiberSim.Core.Files;
using FiberSim.Core.Formats;
using FiberSim.Core.Formats.Hdf5;
using FiberSim.Core.Formats.Images;
using FiberSim.Core.Formats.Nifti;
using FiberSim.Core.Formats.Png;
using FiberSim.Core.Formats.Tiff;
using FiberSim.Core.Storage;

namespace FiberSim.Core.Importing;

/// <summary>Opens images of every format, and keeps their files open until it is disposed of.</summary>
/// <param name="channel">Of colour images; null means green.</param>
internal sealed class ImageFiles(ColorChannel? channel = null) : ImageContext(channel), IDisposable
{
    private readonly List<IDisposable> _open = [];
    private readonly Dictionary<string, Hdf5Reader> _hdf5 = [];

    public static bool IsTiff(string path) => InputFile.HasExtension(path, ".tif", ".tiff", ".btf", ".tf8");

    public static bool IsPng(string path) => InputFile.HasExtension(path, ".png");

    /// <summary>Whether the name is that of a folder, a TIFF, a PNG or a NIfTI file.</summary>
    public static bool IsImage(string path) => Directory.Exists(path) || IsTiff(path) || IsPng(path) || NiftiWriter.IsNifti(path);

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
