using FiberSim.Core.Fibers;
using FiberSim.Core.Formats;
using FiberSim.Core.Formats.Models;
using FiberSim.Core.Importing;
using FiberSim.Core.Storage;

namespace FiberSim.Core.Stages;

/// <summary>Fiber models from any format into any other. Several inputs become the bundles of one model.</summary>
internal sealed class ModelConversion : IConversion
{
    public string Formats =>
        $"models (.h5, also fastPLI's, {Extensions(format => format.Read is not null && format != FormatTable.Hdf5)}; " +
        $"as output also {Extensions(format => format.Read is null)})";

    public bool Accepts(ProbedFile firstInput, ConvertStage stage) => firstInput.IsModel;

    public void Convert(StageRun run, ConvertStage stage)
    {
        void RefuseIdle(bool isIdle, string setting, string meaning) =>
            run.Settings.Refuse(isIdle ? [setting] : [], $"does not apply to this output; it is {meaning}");

        ModelExport export = stage.ModelExport;
        ModelFormat format = ModelFiles.FormatToWrite(run.Output);
        bool isOwn =
            format == FormatTable.Hdf5 && (export.Layout ?? (export.Group is null ? default : ModelLayout.Fastpli)) == default;
        RefuseIdle(format != FormatTable.Hdf5, "model-layout", "the layout of an HDF5 file");
        RefuseIdle(!format.HasGroups || isOwn, "output-group", "the HDF5 group that takes the bundles in fastPLI's layout");
        RefuseIdle(isOwn, "output-unit-scale", "the unit of length of another program's format");
        RefuseIdle(!format.HasTubes, "tube-sides", "the number of corners of a mesh's tubes");
        RefuseIdle(!format.HasSpheres, "sphere-spacing", "the distance between the spheres of an SWC chain");

        (FiberModel Model, History History)[] inputs = [.. run.Inputs.Select(input => ModelFiles.Read(input, stage.ModelImport))];
        var model = new FiberModel([.. inputs.SelectMany(input => input.Model.Bundles)])
        {
            Cells = [.. inputs.SelectMany(input => input.Model.Cells)],
            Period = inputs.All(input => input.Model.Period == inputs[0].Model.Period) ? inputs[0].Model.Period : default,
        };
        ModelResults.RequireFibers(model, null, run.Inputs[0]);
        Array.ForEach(inputs, input => run.WarnOfInput(input.History));
        if (export.Surface == FiberSurface.Inner)
            model = AxonsOf(run, model);
        if (isOwn)
        {
            FibersFile.Write(run.Output, model, run.HistoryAfter(History.OfAll([.. inputs.Select(input => input.History)])));
        }
        else
        {
            if (format.Losses(model).ToArray() is [_, ..] lost)
                run.Warn("export-loses-parts", $"{run.Output} cannot hold the model's {string.Join(", ", lost)}");
            ModelFiles.Export(run.Output, format, model, export);
        }

        run.Report(ModelResults.Counts(model));
    }

    private static FiberModel AxonsOf(StageRun run, FiberModel model)
    {
        if (Axons.CountAssumed(model) is > 0 and int count)
        {
            run.Warn("g-ratio-assumed", $"{count} fibers have no g-ratio, and their axons get {Axons.UsualGRatio} of the " +
                "radius; give their bundles the key g-ratio");
        }
        return Axons.Of(model) is { FiberCount: > 0 } axons
            ? axons
            : throw InputException.OfSetting("surface", "no fiber has an axon, since all g-ratios are 0; give outer");
    }

    private static string Extensions(Func<ModelFormat, bool> isListed) =>
        FileFormat.List(FormatTable.Models.Where(isListed), ", ");
}
