using FiberSim.Core.Files;
using FiberSim.Core.Formats;
using FiberSim.Core.Formats.FastPli;
using FiberSim.Core.Formats.Images;
using FiberSim.Core.Formats.Meshes;
using FiberSim.Core.Formats.Models;
using FiberSim.Core.Formats.Nifti;
using FiberSim.Core.Formats.Png;
using FiberSim.Core.Formats.Text;
using FiberSim.Core.Formats.Tiff;
using FiberSim.Core.Formats.Tractograms;
using FiberSim.Core.Formats.Zarr;

namespace FiberSim.Core.Importing;

/// <summary>All formats of models and images. A new one is its reader or writer, and one row here.</summary>
internal static class FormatTable
{
    /// <summary>FiberSim's own files have these extensions too, and their root attribute <c>kind</c> tells them apart.</summary>
    public static ModelFormat Hdf5 { get; } = new("HDF5", [".h5"])
    {
        Aliases = [".hdf5", ".hdf"],
        Read = FastPliModelFile.Read,
        Write = (path, model, export) => FastPliModelFile.Write(path, model, export.Group ?? "/"),
        HasGroups = true,
    };

    public static IReadOnlyList<ModelFormat> Models { get; } =
    [
        Hdf5,
        new("fastPLI's text", [".dat"])
        {
            Aliases = [".txt"],
            Read = PointTableReader.Read,
            Write = (path, model, _) => OutputFile.Write(path, stream => PointTableWriter.WriteDat(stream, model)),
        },
        new("CSV", [".csv"])
        {
            Aliases = [".tsv"],
            Read = PointTableReader.Read,
            Write = (path, model, _) => OutputFile.Write(
                path, stream => PointTableWriter.WriteCsv(stream, model, InputFile.HasExtension(path, ".tsv") ? '\t' : ',')),
        },
        new("MRtrix's tracks", [".tck"])
        {
            Read = TckFile.Read,
            Write = (path, model, _) => OutputFile.Write(path, stream => TckFile.Write(stream, model)),
            Unit = Units.Millimeter,
            Holds = ModelParts.None,
        },
        new("TrackVis's tracks", [".trk"])
        {
            Read = TrkFile.Read,
            Write = (path, model, _) => OutputFile.Write(path, stream => TrkFile.Write(stream, model)),
            Unit = Units.Millimeter,
        },
        new("SWC", [".swc"])
        {
            Read = SwcFile.Read,
            Write = SwcFile.Write,
            Holds = ModelParts.Radii | ModelParts.Cells,
            HasSpheres = true,
        },
        new("VTK's poly data", [".vtp"])
        {
            Write = (path, model, _) => OutputFile.Write(path, stream => VtpFile.Write(stream, model)),
        },
        new("PLY", [".ply"]) { Write = MeshFiles.WritePly, HasTubes = true },
        new("STL", [".stl"]) { Write = MeshFiles.WriteStl, HasTubes = true },
    ];

    /// <summary>HDF5 is not among them, since its images are datasets that have to be chosen.</summary>
    public static IReadOnlyList<ImageFormat> Images { get; } =
    [
        new("TIFF", [".tif"])
        {
            Aliases = [".tiff", ".btf", ".tf8"],
            HasSignature = start => start is [(byte)'I', (byte)'I', 42 or 43, 0] or [(byte)'M', (byte)'M', 0, 42 or 43],
            Open = TiffImages.Open,
            Write = TiffWriter.Write,
            FillsFolders = true,
        },
        new("PNG", [".png"])
        {
            HasSignature = start => start is [0x89, (byte)'P', (byte)'N', (byte)'G'],
            Open = PngImage.Open,
            FillsFolders = true,
        },
        new("NIfTI", NiftiWriter.Extensions)
        {
            HasSignature = NiftiImages.HasSignature,
            Open = NiftiImages.Open,
            Write = NiftiPictures.Write,
        },
        new("OME-Zarr", [".ome.zarr"]) { Aliases = [".zarr", ".zarr/"], Write = ZarrWriter.Write },
    ];

    public static ModelFormat? ModelOf(string path) => Models.FirstOrDefault(format => format.Claims(path));

    public static ImageFormat? ImageOf(string path) => Images.FirstOrDefault(format => format.Claims(path));

    /// <summary>Whether the name promises a model or images in another format than HDF5.</summary>
    public static bool NamesOtherThanHdf5(string path) =>
        !Hdf5.Claims(path) && (ModelOf(path), ImageOf(path)) is not (null, null);
}
