using FiberSim.Core.Fibers;
using FiberSim.Core.Files;
using FiberSim.Core.Formats.Hdf5;
using FiberSim.Core.Importing;
using FiberSim.Core.Storage;

namespace FiberSim.Core.Stages;

/// <summary>One side of a comparison. A model in another format stands in a temporary HDF5 file meanwhile.</summary>
internal sealed class ComparableFile : IDisposable
{
    private readonly DirectoryInfo? _scratch;

    public ComparableFile(string path)
    {
        if (!Hdf5Reader.IsHdf5(path) && !InputFile.HasExtension(path, ".h5", ".hdf5"))
        {
            (FiberModel model, History history) = ModelFiles.Read(path);
            _scratch = Directory.CreateTempSubdirectory("fibersim-");
            path = Path.Join(_scratch.FullName, Path.GetFileName(path));
            FibersFile.Write(path, model, history);
        }

        Reader = Hdf5Reader.Open(path);
    }

    public Hdf5Reader Reader { get; }

    public void Dispose()
    {
        Reader.Dispose();
        _scratch?.Delete(recursive: true);
    }
}
