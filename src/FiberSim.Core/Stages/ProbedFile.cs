using FiberSim.Core.Formats.Hdf5;
using FiberSim.Core.Importing;
using FiberSim.Core.Storage;

namespace FiberSim.Core.Stages;

/// <summary>What kind of thing lies at a path, as far as a first look tells.</summary>
public sealed class ProbedFile
{
    private ProbedFile(string path, bool isHdf5, string? kind) => (Path, IsHdf5, Kind) = (path, isHdf5, kind);

    /// <summary>The root attribute <c>kind</c>, such as "maps", if it is one of FiberSim's own files.</summary>
    public string? Kind { get; }

    /// <summary>Whether it is a fiber model, in any format.</summary>
    public bool IsModel => !Directory.Exists(Path) && ModelFiles.IsModel(Path);

    internal string Path { get; }

    internal bool IsHdf5 { get; }

    /// <summary>Looks at a file or a folder.</summary>
    /// <exception cref="InputException">It cannot be read.</exception>
    public static ProbedFile Of(string path)
    {
        if (Directory.Exists(path) || !Hdf5Reader.IsHdf5(path))
            return new ProbedFile(path, false, null);
        using Hdf5Reader file = Hdf5Reader.Open(path);
        return new ProbedFile(path, true, file.Kind);
    }
}
