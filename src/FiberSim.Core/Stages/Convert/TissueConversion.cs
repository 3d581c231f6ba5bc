using FiberSim.Core.Files;
using FiberSim.Core.Formats.Hdf5;
using FiberSim.Core.Storage;

namespace FiberSim.Core.Stages;

/// <summary>fastPLI's voxels, or a volume written by hand, as a compressed tissue file.</summary>
internal sealed class TissueConversion : IConversion
{
    public string Formats => "volumes (fastPLI's tissue/; beside its images, choose it with `dataset` tissue)";
    public bool Accepts(ProbedFile firstInput, ConvertStage stage)
    {
        if (!firstInput.IsHdf5 || firstInput.Kind is not null)
            return firstInput.Kind == FileKind.Tissue;
        using Hdf5Reader file = Hdf5Reader.Open(firstInput.Path);
        return TissueFile.IsFastPli(file) && (stage.SectionImport.Datasets is [var dataset, ..]
            ? dataset.Trim('/').Split('/')[0] == "tissue"
            : stage.VoxelSize is not null || !(file.Has("simulation") || file.Has("analysis")));
    }

    public void Convert(StageRun run, ConvertStage stage)
    {
        if (run.Inputs.Count > 1 || !InputFile.HasExtension(run.Output, ".h5", ".hdf5"))
            throw new InputException($"{run.Output}: one volume becomes one HDF5 file; give one input, and end the name in .h5");
        using Hdf5Reader file = Hdf5Reader.Open(run.Input);
        var volume = new TissueFile(file, stage.VoxelSize);
        var writer = new TissueWriter(volume);
        writer.Write(run.Output, run.HistoryAfter(file.History), run.Context, writer.Estimate(run.Context).Bytes);
        run.Report("voxels", $"{volume.Grid} of {ResultValue.Format(volume.Grid.VoxelSize)} µm");
        run.Report("labels", volume.Materials.Count);
    }
}
