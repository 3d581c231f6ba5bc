using FiberSim.Core.Formats.Hdf5;
using FiberSim.Core.Storage;

namespace FiberSim.Cli.Frame;

/// <summary>An input, and its <c>kind</c> if it is one of FiberSim's own files.</summary>
internal sealed record ProbedFile(string Path, bool IsHdf5, string? Kind)
{
    public static ProbedFile Of(string path)
    {
        if (Directory.Exists(path) || !Hdf5Reader.IsHdf5(path))
            return new ProbedFile(path, false, null);
        using Hdf5Reader file = Hdf5Reader.Open(path);
        return new ProbedFile(path, true, file.Kind);
    }
}
