using FiberSim.Core.Formats.Hdf5;
using FiberSim.Core.Formats.Nifti;
using FiberSim.Core.Importing;
using FiberSim.Core.Orientation;
using FiberSim.Core.Storage;

namespace FiberSim.Core.Stages;

/// <summary>One level of an odf as a NIfTI for MRtrix3 and DIPY.</summary>
internal sealed class OdfConversion : IConversion
{
    public string Formats => "an odf (to .nii or .nii.gz)";
    public bool Accepts(ProbedFile firstInput, ConvertStage stage) => firstInput.Kind == FileKind.Odf;

    public void Convert(StageRun run, ConvertStage stage)
    {
        if (run.Inputs.Count > 1)
            throw new InputException($"{run.Inputs[1]}: one odf is converted at a time; give {run.Inputs[0]} alone");
        if (!NiftiWriter.IsNifti(run.Output))
            throw new InputException($"{run.Output}: an odf is written as NIfTI; end the name in .nii or .nii.gz");
        using Hdf5Reader reader = Hdf5Reader.Open(run.Input);
        var file = new OdfFile(reader);
        if (!file.IsSigned)
        {
            run.Warn(
                "inclination-unsigned", "the inclination had no sign, so each lobe has a mirror image in the section's plane");
        }

        OdfLevel level = file.Read(file.WindowOf(OdfLevels.In(file, stage.Level) ?? 0));
        OdfExport.WriteNifti(run.Output, level, stage.Normalizes);
        run.Report("grid", level.Grid.ToString());
        run.Report("degree", level.Degree);
    }
}
