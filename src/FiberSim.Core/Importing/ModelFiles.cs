using FiberSim.Core.Fibers;
using FiberSim.Core.Files;
using FiberSim.Core.Formats;
using FiberSim.Core.Formats.FastPli;
using FiberSim.Core.Formats.Hdf5;
using FiberSim.Core.Formats.Meshes;
using FiberSim.Core.Formats.Text;
using FiberSim.Core.Formats.Tractograms;
using FiberSim.Core.Storage;

namespace FiberSim.Core.Importing;

internal enum ModelFormat { Hdf5, Dat, Csv, Tck, Trk, Vtp, Ply, Stl }

/// <summary>Reads and writes fiber models in the format that a file's extension names.</summary>
internal static class ModelFiles
{
    public static ModelFormat? FormatOf(string path) => Path.GetExtension(path).ToLowerInvariant() switch
    {
        ".h5" or ".hdf5" or ".hdf" => ModelFormat.Hdf5,
        ".dat" or ".txt" => ModelFormat.Dat,
        ".csv" or ".tsv" => ModelFormat.Csv,
        ".tck" => ModelFormat.Tck,
        ".trk" => ModelFormat.Trk,
        ".vtp" => ModelFormat.Vtp,
        ".ply" => ModelFormat.Ply,
        ".stl" => ModelFormat.Stl,
        _ => null,
    };

    /// <summary>Whether the file's extension, its kind or its layout is that of a model.</summary>
    public static bool IsModel(string path)
    {
        if (FormatOf(path) is not (null or ModelFormat.Hdf5))
            return true;
        if (!Hdf5Reader.IsHdf5(path))
            return false;
        using Hdf5Reader file = Hdf5Reader.Open(path);
        return file.Kind is { } kind ? kind == FileKind.Fibers : FastPliModelFile.HoldsFibers(file);
    }

    /// <param name="path">The file.</param>
    /// <param name="import">What it leaves open.</param>
    /// <param name="keep">Chooses among the fibers. Of FiberSim's own files, no others are ever held in memory.</param>
    public static (FiberModel Model, History History) Read(string path, ModelImport? import = null, FiberSelector? keep = null)
    {
        import ??= new ModelImport();
        ModelFormat format = FormatOf(path) ?? ModelFormat.Hdf5;
        if (format == ModelFormat.Hdf5)
            return ReadHdf5(path, import, keep);
        if (import.Group is not null)
            throw new InputException($"{path}: only an HDF5 file has groups; leave out 'group'");
        FiberModel model = format switch
        {
            ModelFormat.Dat or ModelFormat.Csv => PointTableReader.Read(path, import),
            ModelFormat.Tck => TckFile.Read(path, import),
            ModelFormat.Trk => TrkFile.Read(path, import),
            _ => throw new InputException(
                $"{path}: FiberSim writes this format but does not read it; give .h5, .dat, .csv, .tck or .trk"),
        };
        return (Keep(model, keep), History.Empty);
    }

    /// <summary>Writes another program's format; for HDF5, that is fastPLI's.</summary>
    public static void Export(string path, ModelFormat format, FiberModel model, ModelExport export)
    {
        double unit = export.UnitScale ?? (format is ModelFormat.Tck or ModelFormat.Trk ? Units.Millimeter : 1);
        if (unit != 1)
            model = model.Map(point => new FiberPoint(point.Position / unit, point.Radius / unit));
        if (format == ModelFormat.Hdf5)
        {
            FastPliModelFile.Write(path, model, export.Group);
            return;
        }
        using var output = new OutputFile(path);
        Action write = format switch
        {
            ModelFormat.Dat => () => PointTableWriter.WriteDat(output.Stream, model),
            ModelFormat.Csv =>
                () => PointTableWriter.WriteCsv(output.Stream, model, InputFile.HasExtension(path, ".tsv") ? '\t' : ','),
            ModelFormat.Tck => () => TckFile.Write(output.Stream, model),
            ModelFormat.Trk => () => TrkFile.Write(output.Stream, model),
            ModelFormat.Vtp => () => VtpFile.Write(output.Stream, model),
            ModelFormat.Ply => () => MeshFiles.WritePly(output, model, export.TubeSides),
            _ => () => MeshFiles.WriteStl(output, model, export.TubeSides),
        };
        write();
        output.Commit();
    }

    private static (FiberModel, History) ReadHdf5(string path, ModelImport import, FiberSelector? keep)
    {
        using Hdf5Reader file = Hdf5Reader.Open(path);
        if (file.Kind is null)
            return (Keep(FastPliModelFile.Read(file, import), keep), History.Empty);
        if (import.Group is not null || import.UnitScale is not (null or 1))
        {
            throw new InputException(
                $"{path}: FiberSim's own files are in µm and have no groups; leave out 'unit-scale' and 'group'");
        }
        if (import.Radius is not { } radius)
            return (FibersFile.Read(file, keep), file.History);
        FiberModel model = FibersFile.Read(file);
        return (Keep(model.Map(point => point with { Radius = radius }) with { Cells = model.Cells }, keep), file.History);
    }

    private static FiberModel Keep(FiberModel model, FiberSelector? keep) => keep is null
        ? model
        : model with
        {
            Bundles = [.. model.Bundles.Select(bundle => bundle with
        {
            Fibers = [.. bundle.Fibers.SelectMany(fiber => keep(fiber, bundle.Layers))],
        })]
        };
}
