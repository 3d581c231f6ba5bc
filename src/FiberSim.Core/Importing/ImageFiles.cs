using FiberSim.Core.Files;
using FiberSim.Core.Formats;
using FiberSim.Core.Formats.Hdf5;
using FiberSim.Core.Formats.Images;
using FiberSim.Core.Storage;

namespace FiberSim.Core.Importing;

/// <summary>Opens images of every format, and keeps their files open until it is disposed of.</summary>
/// <param name="channel">Of colour images; null means green.</param>
internal sealed class ImageFiles(ColorChannel? channel = null) : ImageContext(channel), IDisposable
{
    private readonly List<IDisposable> _open = [];
    private readonly Dictionary<string, Hdf5Reader> _hdf5 = [];

    /// <summary>Whether the name is that of a folder, or of a file in one of the formats of images.</summary>
    public static bool IsImage(string path) => Directory.Exists(path) || FormatTable.ImageOf(path) is not null;

    /// <summary>The open file, if it is HDF5.</summary>
    public Hdf5Reader? Hdf5(string path) =>
        _hdf5.GetValueOrDefault(path)
            ?? (!Directory.Exists(path) && Hdf5Reader.IsHdf5(path) ? _hdf5[path] = Keep(Hdf5Reader.Open(path)) : null);

    /// <summary>A folder, or a file, whose first bytes tell its format.</summary>
    public StoredArray Open(string path)
    {
        if (Directory.Exists(path))
            return ImageFolder.Open(path, this);
        FileStream file = Keep(InputFile.Open(path));
        byte[] start = new byte[ImageFormat.SignatureBytes];
        if (file.CanSeek)
            RandomAccess.Read(file.SafeFileHandle, start, 0);
        ImageFormat format = FormatTable.Images.FirstOrDefault(format => format.HasSignature(start))
            ?? throw new InputException($"{path}: this is no {FileFormat.Names([FormatTable.Hdf5, .. FormatTable.Images])} " +
                "file, or its start is damaged; check the name");
        return format.Open(path, file, this);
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
