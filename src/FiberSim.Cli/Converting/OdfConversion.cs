using FiberSim.Cli.Frame;
using FiberSim.Cli.Options;
using FiberSim.Cli.Settings;
using FiberSim.Core;
using FiberSim.Core.Formats.Hdf5;
using FiberSim.Core.Formats.Nifti;
using FiberSim.Core.Importing;
using FiberSim.Core.Orientation;
using FiberSim.Core.Storage;

namespace FiberSim.Cli.Converting;

/// <summary>One level of an odf as a NIfTI for MRtrix3 and DIPY.</summary>
internal sealed class OdfConversion : IConversion
{
    private static readonly Setting<bool> Normalize =
        Define.Switch("normalize", "scale each of an odf's distributions to an integral of 1, in place of its count");

    public string Formats => "an odf (to .nii or .nii.gz)";
    public IReadOnlyList<Setting> Settings => [OdfOptions.Level, Normalize];

    public bool Accepts(ProbedFile firstInput, Invocation call) => firstInput.Kind == FileKind.Odf;

    public void Convert(Invocation call)
    {
        if (call.Inputs.Count > 1)
            throw new InputException($"{call.Inputs[1]}: one odf is converted at a time; give {call.Input} alone");
        if (!NiftiWriter.IsNifti(call.Output))
            throw new InputException($"{call.Output}: an odf is written as NIfTI; end the name in .nii or .nii.gz");
        using Hdf5Reader reader = Hdf5Reader.Open(call.Input);
        var file = new OdfFile(reader);
        if (!file.IsSigned)
            call.Log.Warning("the inclination had no sign, so each lobe has a mirror image in the section's plane");
        OdfLevel level = file.Read(file.WindowOf(OdfOptions.LevelIn(file, call.Values) ?? 0));
        OdfExport.WriteNifti(call.Output, level, call.Values.Get(Normalize));
        call.Report("grid", level.Grid.ToString());
        call.Report("degree", level.Degree);
    }
}
