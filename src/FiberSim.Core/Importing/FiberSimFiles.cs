using System.Text.Json.Nodes;
using FiberSim.Core.Fibers;
using FiberSim.Core.Formats;
using FiberSim.Core.Formats.Hdf5;
using FiberSim.Core.Importing;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Storage;

/// <summary>
/// Exchanges files with the <c>fibersim</c> command. A file that cannot be read is an <see cref="InputException"/>.
/// </summary>
public static class FiberSimFiles
{
    /// <summary>Reads a model from FiberSim's or fastPLI's HDF5, from .dat or from CSV.</summary>
    public static FiberModel ReadModel(string path) => ModelFiles.Read(path).Model;

    /// <summary>Reads a model from any format, with what that leaves open.</summary>
    public static FiberModel ReadModel(string path, ModelImport import)
    {
        ArgumentNullException.ThrowIfNull(import);
        import.AddTo(new SettingList());
        return ModelFiles.Read(path, import).Model;
    }

    /// <summary>Writes a file of the kind <c>fibers</c>, which appears under its name only when it is whole.</summary>
    public static void WriteModel(string path, FiberModel model) =>
        FibersFile.Write(path, model, History.Empty.Then(nameof(WriteModel), [], new JsonObject()));

    /// <summary>
    /// Reads a numeric dataset of any HDF5 file, such as a measurement's <c>images</c> or a map, with its last axis fastest.
    /// </summary>
    public static (float[] Values, long[] Shape) ReadDataset(string path, string name)
    {
        using Hdf5Reader file = Hdf5Reader.Open(path);
        Hdf5Array dataset = file.Array(name);
        return (dataset.ReadAll<float>(), dataset.Shape);
    }
}
