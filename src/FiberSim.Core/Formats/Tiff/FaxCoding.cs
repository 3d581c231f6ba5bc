using BitMiracle.LibTiff.Classic;
using LibTiff = BitMiracle.LibTiff.Classic.Tiff;

namespace FiberSim.Core.Formats.Tiff;

/// <summary>
/// Unpacks the CCITT codings of black-and-white images (TIFF 6.0, sections 10 and 11). LibTiff.NET has the decoders, but
/// only for a file, so each block is wrapped in a small one whose sizes have been checked.
/// </summary>
internal static class FaxCoding
{
    static FaxCoding() => LibTiff.SetErrorHandler(new Complaints());

    public static Stream Unpack(Stream packed, TiffDirectory tags, int rows, int columns)
    {
        using MemoryStream block = new(), file = new();
        packed.CopyTo(block);
        var compression = (Compression)tags.Integer(TiffTag.COMPRESSION);
        using (LibTiff writer = LibTiff.ClientOpen(tags.Name, "w", file, new TiffWriter.KeptOpen()))
        {
            writer.SetField(TiffTag.IMAGEWIDTH, columns);
            writer.SetField(TiffTag.IMAGELENGTH, rows);
            writer.SetField(TiffTag.ROWSPERSTRIP, rows);
            writer.SetField(TiffTag.BITSPERSAMPLE, 1);
            writer.SetField(TiffTag.PHOTOMETRIC, Photometric.MINISWHITE);
            writer.SetField(TiffTag.PLANARCONFIG, PlanarConfig.CONTIG);
            writer.SetField(TiffTag.COMPRESSION, compression);
            if (compression == Compression.CCITTFAX3)
                writer.SetField(TiffTag.GROUP3OPTIONS, (int)tags.Integer(TiffTag.GROUP3OPTIONS));
            writer.WriteRawStrip(0, block.GetBuffer(), (int)block.Length);
        }
        file.Position = 0;
        using LibTiff reader =
            LibTiff.ClientOpen(tags.Name, "rc", file, new TiffWriter.KeptOpen()) ?? throw new InvalidDataException();
        byte[] bits = new byte[(long)rows * ((columns + 7) / 8)];
        return reader.ReadEncodedStrip(0, bits, 0, bits.Length) == bits.Length ? new MemoryStream(bits)
            : throw new InvalidDataException();
    }

    /// <summary>The decoders print what is wrong with a line and go on, which would leave a wrong mask.</summary>
    private sealed class Complaints : TiffErrorHandler
    {
        public override void ErrorHandler(LibTiff tif, string method, string format, params object[] args) => Refuse(tif);

        public override void WarningHandler(LibTiff tif, string method, string format, params object[] args) => Refuse(tif);

        private static void Refuse(LibTiff? tiff)
        {
            if (tiff?.GetMode() == 0)
                throw new InvalidDataException();
        }
    }
}
