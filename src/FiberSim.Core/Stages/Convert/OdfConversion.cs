using FiberSim.Core.Formats.Hdf5;
using FiberSim.Core.Formats.Nifti;
using FiberSim.Core.Importing;
using FiberSim.Core.Orientation;
using FiberSim.Core.Storage;

namespace FiberSim.Core.Stages;

/// <summary>One level of an odf as a NIfTI for MRtrix3 and DIPY, and such a file as an odf again.</summary>
internal sealed class OdfConversion : IConversion
{
    public string Formats => "an odf (to .nii or .nii.gz, and back)";

    public bool Accepts(ProbedFile firstInput, ConvertStage stage)
    {
        using var files = new ImageFiles();
        return firstInput.Kind == FileKind.Odf || (!firstInput.IsHdf5 && OdfExport.Open(firstInput.Path, files) is not null);
    }

    public void Convert(StageRun run, ConvertStage stage)
    {
        if (run.Inputs.Count > 1)
            throw new InputException($"{run.Inputs[1]}: one odf is converted at a time; give {run.Inputs[0]} alone");
        using var files = new ImageFiles();
        if (files.Hdf5(run.Input) is not { } reader)
        {
            Import(run, files);
            return;
        }
        if (!NiftiWriter.IsNifti(run.Output))
            throw new InputException($"{run.Output}: an odf is written as NIfTI; end the name in .nii or .nii.gz");
        var file = new OdfFile(reader);
        if (!file.IsSigned)
        {
            run.Warn(
                "inclination-unsigned", "the inclination had no sign, so each lobe has a mirror image in the section's plane");
        }

        OdfLevel level = file.Read(file.WindowOf(OdfLevels.In(file, stage.Level) ?? 0));
        OdfExport.WriteNifti(run.Output, level, stage.Normalizes, file.IsSigned);
        run.Report("grid", level.Grid.ToString());
        run.Report("degree", level.Degree);
    }

    private static void Import(StageRun run, ImageFiles files)
    {
        if (!FormatTable.Hdf5.Claims(run.Output))
            throw new InputException($"{run.Output}: an exported odf is read back into HDF5; end the name in .h5");
        (OdfSource source, int degree) = OdfExport.Open(run.Input, files)!.Value;
        files.Scratch.Unpack(run.Context);
        var settings = new OdfSettings { Degree = degree, Block = source.Grid.Block };
        using Hdf5Writer output = Hdf5Writer.Create(run.Output, FileKind.Odf, run.HistoryAfter(History.Empty));
        new OdfPyramid(source, settings, null)
            .Run(run.Context, new OdfWriter(output, source, settings, hasReference: false).Write);
        output.Commit();
        run.Report("grid", source.Grid.ToString());
        run.Report("degree", degree);
    }
}
