using FiberSim.Core.Files;
using FiberSim.Core.Formats;
using FiberSim.Core.Formats.Hdf5;
using FiberSim.Core.Formats.Images;
using FiberSim.Core.Formats.Zarr;
using FiberSim.Core.Storage;

namespace FiberSim.Core.Importing;

/// <summary>Opens images of every format, and keeps their files open until it is disposed of.</summary>
internal sealed class ImageFiles : ImageContext, IDisposable
{
    private readonly List<IDisposable> _open = [];
    private readonly Dictionary<string, Hdf5Reader> _hdf5 = [];

    /// <summary>The files that settings name, which are therefore no rotations of the folder that they lie in.</summary>
    public IReadOnlyList<string> Spoken { get; init; } = [];

    /// <summary>All files that images were found in, also those that other files led to.</summary>
    public HashSet<string> Sources { get; } = [];

    /// <summary>Whether the name is that of a folder, or of a file in one of the formats of images.</summary>
    public static bool IsImage(string path) =>
        Directory.Exists(path) || FormatTable.ImageOf(path) is not null || InputFile.HasExtension(path, ".mat");

    /// <summary>Whether it is a folder of named arrays.</summary>
    public static bool HasDatasets(string path) => ZarrImages.IsZarr(path);

    /// <summary>The open file, if it is HDF5.</summary>
    public Hdf5Reader? Hdf5(string path) =>
        _hdf5.GetValueOrDefault(path)
            ?? (!Directory.Exists(path) && Hdf5Reader.IsHdf5(path) ? _hdf5[path] = Keep(Hdf5Reader.Open(path)) : null);

    /// <summary>A folder, or a file, whose first bytes tell its format.</summary>
    public StoredArray Open(string path, ImageUse? use = null)
    {
        use ??= new ImageUse();
        if (Directory.Exists(path))
            return ZarrImages.IsZarr(path) ? ZarrImages.Open(path, this, use) : ImageFolder.Open(path, this, use);
        FileStream file = OpenFile(path);
        byte[] start = new byte[ImageFormat.SignatureBytes];
        if (file.CanSeek)
            RandomAccess.Read(file.SafeFileHandle, start, 0);
        if (start.AsSpan().SequenceEqual("MATL"u8))
            throw new InputException($"{path}: this MATLAB file is older than version 7.3; save it again with the flag -v7.3");
        IEnumerable<ImageFormat> single = FormatTable.Images.Where(format => format.Open is not null);
        ImageFormat format = FormatTable.Images.FirstOrDefault(format => format.HasSignature(start))
            ?? throw new InputException(
                $"{path}: this is no {FileFormat.Names([FormatTable.Hdf5, .. single])} " +
                "file, or its start is damaged; check the name");
        return format.Open!(path, file, this, use);
    }

    public override FileStream OpenFile(string path)
    {
        Sources.Add(path);
        return Keep(InputFile.Open(path));
    }

    public void Dispose()
    {
        _open.ForEach(file => file.Dispose());
        Scratch.Dispose();
    }

    public T Keep<T>(T file) where T : IDisposable
    {
        _open.Add(file);
        return file;
    }
}
