using BitMiracle.LibTiff.Classic;

namespace FiberSim.Core.Storage.Images;

/// <summary>The one gate to LibTiff, which reports to the console by default, and meets damage with exceptions of every type.</summary>
internal static class TiffSession
{
    static TiffSession() => Tiff.SetErrorHandler(new Silence());

    /// <summary>Reads a file with a cursor of its own, so that several threads may read its pages at once.</summary>
    public static void Read(string path, Action<Tiff> read)
    {
        using FileStream file = InputFile.Open(path);
        try
        {
            // "c" keeps the strips as they are stored.
            using Tiff tiff = Tiff.ClientOpen(path, "rc", file, new TiffStream()) ?? throw Damaged(path, "its first page is unreadable");
            read(tiff);
        }
        catch (Exception error) when (error is not (InputException or OperationCanceledException or IOException))
        {
            throw ImageFiles.Damaged(path, "TIFF", "its tags contradict each other", error);
        }
    }

    /// <summary>Starts a little-endian file, which leaves the stream open.</summary>
    public static Tiff Create(string path, Stream stream, bool isBig) => Tiff.ClientOpen(path, isBig ? "w8l" : "wl", stream, new KeptOpen());

    public static InputException Damaged(string name, string evidence) => ImageFiles.Damaged(name, "TIFF", evidence);

    private sealed class KeptOpen : TiffStream
    {
        public override void Close(object clientData)
        {
        }
    }

    private sealed class Silence : TiffErrorHandler
    {
        public override void ErrorHandler(Tiff tif, string method, string format, params object[] args)
        {
        }

        public override void WarningHandler(Tiff tif, string method, string format, params object[] args)
        {
        }
    }
}
