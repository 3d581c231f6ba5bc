using FiberSim.Core.Fibers;
using FiberSim.Core.Storage.Hdf5;

namespace FiberSim.Core.Storage;

/// <summary>Reads a fiber model from whichever format its file has.</summary>
internal static class ModelFiles
{
    public static (FiberModel Model, History History) Read(string path)
    {
        if (InputFile.HasExtension(path, ".dat", ".txt"))
            return (DatFile.Read(path), History.Empty);
        using Hdf5Reader file = Hdf5Reader.Open(path);
        return (FibersFile.Read(file), file.History);
    }
}
