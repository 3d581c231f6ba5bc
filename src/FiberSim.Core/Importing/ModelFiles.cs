using FiberSim.Core.Fibers;
using FiberSim.Core.Formats;
using FiberSim.Core.Formats.FastPli;
using FiberSim.Core.Formats.Hdf5;
using FiberSim.Core.Formats.Models;
using FiberSim.Core.Storage;

namespace FiberSim.Core.Importing;

/// <summary>Reads and writes fiber models in the format that a file's extension names.</summary>
internal static class ModelFiles
{
    /// <summary>The format that an output's name asks for.</summary>
    public static ModelFormat FormatToWrite(string path) => FormatTable.ModelOf(path)
        ?? throw new InputException($"{path}: no model has this extension; end it in {FileFormat.List(FormatTable.Models)}");

    /// <summary>Whether the extension is that of a model in another format than HDF5.</summary>
    public static bool IsForeign(string path) => FormatTable.ModelOf(path) is { } format && format != FormatTable.Hdf5;

    /// <summary>Whether the file's extension, its kind or its layout is that of a model.</summary>
    public static bool IsModel(string path)
    {
        if (IsForeign(path))
            return true;
        if (!Hdf5Reader.IsHdf5(path))
            return false;
        using Hdf5Reader file = Hdf5Reader.Open(path);
        return file.Kind is { } kind
            ? kind == FileKind.Fibers
            : FastPliModelFile.HoldsFibers(file) || FaConstructorFile.HoldsFibers(file);
    }

    /// <param name="path">The file.</param>
    /// <param name="import">What it leaves open.</param>
    public static (FiberModel Model, History History) Read(string path, ModelImport? import = null)
    {
        import ??= new ModelImport();
        ModelFormat format = FormatTable.ModelOf(path) ?? FormatTable.Hdf5;
        if (format == FormatTable.Hdf5)
            return ReadHdf5(path, import);
        if (import.Group is not null && !format.HasGroups)
            throw new InputException($"{path}: only an HDF5 file has groups; leave out `group`");
        if (format.Read is null)
        {
            throw new InputException($"{path}: FiberSim writes this format but does not read it; " +
                $"give {FileFormat.List(FormatTable.Models.Where(other => other.Read is not null))}");
        }
        List<StageWarning> doubts = [];
        FiberModel model = format.Read(path, import with { UnitScale = import.UnitScale ?? format.Unit, Warn = doubts.Add });
        return (model, History.Empty with { Untold = doubts });
    }

    /// <summary>Writes another program's format; for HDF5, that is fastPLI's.</summary>
    public static void Export(string path, ModelFormat format, FiberModel model, ModelExport export)
    {
        double unit = export.UnitScale ?? format.Unit ?? 1;
        if (unit != 1)
            model = model.Map(point => new FiberPoint(point.Position / unit, point.Radius / unit));
        format.Write(path, model, export);
    }

    private static (FiberModel, History) ReadHdf5(string path, ModelImport import)
    {
        using Hdf5Reader file = Hdf5Reader.Open(path);
        if (file.Kind is null && FaConstructorFile.HoldsFibers(file))
            return (FaConstructorFile.Read(file, import), History.Empty);
        if (file.Kind is null)
            return (FastPliModelFile.Read(file, import), History.Empty);
        if (import.Group is not null || import.UnitScale is not (null or 1))
        {
            throw new InputException(
                $"{path}: FiberSim's own files are in µm and have no groups; leave out `unit-scale` and `group`");
        }
        FiberModel model = FibersFile.Read(file);
        if (import.Radius is { } radius)
            model = model.Map(point => point with { Radius = radius }) with { Cells = model.Cells };
        return (model, file.History);
    }
}
