using FiberSim.Cli.Frame;
using FiberSim.Cli.Options;
using FiberSim.Cli.Settings;
using FiberSim.Core;
using FiberSim.Core.Files;
using FiberSim.Core.Formats.Hdf5;
using FiberSim.Core.Storage;

namespace FiberSim.Cli.Converting;

/// <summary>fastPLI's voxels, or a volume written by hand, as a compressed tissue file.</summary>
internal sealed class TissueConversion : IConversion
{
    private static readonly Setting<double> Voxel =
        TissueOptions.Voxel with { Help = "the edge of a volume's voxels, in µm", Otherwise = "the file's" };

    public string Formats => "volumes (fastPLI's tissue/; beside its images, choose it with --dataset tissue)";
    public IReadOnlyList<Setting> Settings => [Voxel];

    public bool Accepts(ProbedFile firstInput, Invocation call)
    {
        if (!firstInput.IsHdf5 || firstInput.Kind is not null)
            return firstInput.Kind == FileKind.Tissue;
        using Hdf5Reader file = Hdf5Reader.Open(firstInput.Path);
        return TissueFile.IsFastPli(file) && (call.Values.All(SectionOptions.Dataset) is [var dataset, ..]
            ? dataset.Trim('/').Split('/')[0] == "tissue"
            : call.Values.Has(Voxel) || !(file.Has("simulation") || file.Has("analysis")));
    }

    public void Convert(Invocation call)
    {
        if (call.Inputs.Count > 1 || !InputFile.HasExtension(call.Output, ".h5", ".hdf5"))
            throw new InputException($"{call.Output}: one volume becomes one HDF5 file; give one input, and end the name in .h5");
        using Hdf5Reader file = Hdf5Reader.Open(call.Input);
        var volume = new TissueFile(file, call.Values.Optional(Voxel));
        var writer = new TissueWriter(volume);
        writer.Write(call.Output, call.HistoryAfter(file.History), call.Context, writer.Estimate(call.Context).Bytes);
        call.Report("voxels", $"{volume.Grid} of {Figure.Format(volume.Grid.VoxelSize)} µm");
        call.Report("labels", volume.Materials.Count);
    }
}
