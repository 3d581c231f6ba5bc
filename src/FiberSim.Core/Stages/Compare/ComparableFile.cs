using System.Text.Json.Nodes;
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
        Path = path;
        if (!Hdf5Reader.IsHdf5(path) && !InputFile.HasExtension(path, ".h5", ".hdf5"))
        {
            (FiberModel model, History history) = ModelFiles.Read(path);
            _scratch = Directory.CreateTempSubdirectory("fibersim-");
            path = System.IO.Path.Join(_scratch.FullName, System.IO.Path.GetFileName(path));
            FibersFile.Write(path, model, history);
        }

        Reader = Hdf5Reader.Open(path);
    }

    public string Path { get; }

    public Hdf5Reader Reader { get; }

    /// <summary>The stage that computed it; null unless FiberSim wrote it.</summary>
    public string? Maker => Release is null
        ? null
        : Reader.History.Stages().Select(entry => $"{(entry as JsonObject)?["stage"]}")
            .LastOrDefault(stage => stage != "merge", "");

    private Version? Release =>
        _scratch is null && Version.TryParse(Reader.Text("fibersim_version"), out Version? version) ? version : null;

    /// <summary>
    /// For something that only this file has: a remark if the other is of an earlier release, which could not write it.
    /// </summary>
    public Finding? AddedSince(ComparableFile other, FilePair files, string name) =>
        other.Release is { } earlier && earlier < Release
        ? new Finding(files, name, true, $"not compared, since FiberSim {Release} writes it and {earlier} did not")
        : null;

    public void Dispose()
    {
        Reader.Dispose();
        _scratch?.Delete(recursive: true);
    }
}
