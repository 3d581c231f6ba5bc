using FiberSim.Core.Formats.Hdf5;
using FiberSim.Core.Importing;
using FiberSim.Core.Storage;

namespace FiberSim.Cli.Comparing;

/// <summary>An operand of <c>compare</c>. A model in another format stands in a temporary HDF5 file meanwhile.</summary>
internal sealed class ComparableFile : IDisposable
{
    private readonly DirectoryInfo? _scratch;

    public ComparableFile(string path, bool isFolder)
    {
        Path = path;
        if (isFolder || Hdf5Reader.IsHdf5(path))
            return;
        var (model, history) = ModelFiles.Read(path);
        _scratch = Directory.CreateTempSubdirectory("fibersim-");
        Path = System.IO.Path.Join(_scratch.FullName, System.IO.Path.GetFileName(path));
        FibersFile.Write(Path, model, history);
    }

    public string Path { get; }

    public void Dispose() => _scratch?.Delete(recursive: true);
}
