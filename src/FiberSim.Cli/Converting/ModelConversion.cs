using FiberSim.Cli.Frame;
using FiberSim.Cli.Options;
using FiberSim.Cli.Settings;
using FiberSim.Core.Fibers;
using FiberSim.Core.Formats;
using FiberSim.Core.Formats.Models;
using FiberSim.Core.Importing;
using FiberSim.Core.Storage;

namespace FiberSim.Cli.Converting;

/// <summary>Fiber models from any format into any other. Several inputs become the bundles of one model.</summary>
internal sealed class ModelConversion : IConversion
{
    private static readonly Setting<Layout> ModelLayout =
        Define.Choice<Layout>("model-layout", "whose layout a model's .h5 output has") with
        {
            Otherwise = "fibersim, or fastpli with --output-group",
        };

    private static readonly Setting<string> Group =
        Define.Text("output-group", "PATH", "the HDF5 group that takes the bundles in fastPLI's layout") with
        {
            Otherwise = "the root",
        };

    private static readonly Setting<double> UnitScale =
        Define.Number("output-unit-scale", "S", "the unit of length of a model's output, in µm", Interval.Positive) with
        {
            Otherwise = ModelInputOptions.UnitScale.Otherwise,
        };

    private static readonly Setting<int> TubeSides =
        Define.Integer(
            "tube-sides", "N", "the corners of a tube's cross-section in .ply and .stl", 3, 256, new ModelExport().TubeSides);

    private enum Layout { Fibersim, Fastpli }

    public string Formats =>
        $"models (.h5, also fastPLI's, {Extensions(format => format.Read is not null && format != FormatTable.Hdf5)}; " +
        $"as output also {Extensions(format => format.Read is null)})";

    public IReadOnlyList<Setting> Settings => [.. ModelInputOptions.All, ModelLayout, Group, UnitScale, TubeSides];

    public bool Accepts(ProbedFile firstInput, Invocation call) =>
        !Directory.Exists(firstInput.Path) && ModelFiles.IsModel(firstInput.Path);

    public void Convert(Invocation call)
    {
        SettingValues values = call.Values;
        ModelFormat format = ModelFiles.FormatToWrite(call.Output);
        bool isOwn = format == FormatTable.Hdf5
            && (values.Optional(ModelLayout) ?? (values.Has(Group) ? Layout.Fastpli : Layout.Fibersim)) == Layout.Fibersim;
        RefuseIdle(values, ModelLayout, format != FormatTable.Hdf5);
        RefuseIdle(values, Group, !format.HasGroups || isOwn);
        RefuseIdle(values, UnitScale, isOwn);
        RefuseIdle(values, TubeSides, !format.HasTubes);

        (FiberModel Model, History History)[] inputs =
            [.. call.Inputs.Select(input => ModelFiles.Read(input, ModelInputOptions.ImportFrom(values)))];
        var model = new FiberModel([.. inputs.SelectMany(input => input.Model.Bundles)])
        {
            Cells = [.. inputs.SelectMany(input => input.Model.Cells)],
        };
        ModelInputOptions.RequireFibers(model, null, call);
        if (isOwn)
        {
            FibersFile.Write(call.Output, model, call.HistoryAfter(inputs[0].History));
        }
        else
        {
            var export = new ModelExport
            {
                UnitScale = values.Optional(UnitScale),
                Group = values.Optional(Group) ?? "/",
                TubeSides = values.Get(TubeSides),
            };
            ModelFiles.Export(call.Output, format, model, export);
            if (format.Losses(model).ToArray() is [_, ..] lost)
                call.Log.Warning("{Output} cannot hold the model's {Lost}", call.Output, string.Join(", ", lost));
        }
        call.Report("bundles", model.Bundles.Count);
        call.Report("fibers", model.FiberCount);
        call.Report("points", model.PointCount);
    }

    private static string Extensions(Func<ModelFormat, bool> isListed) =>
        FileFormat.List(FormatTable.Models.Where(isListed), ", ");

    private static void RefuseIdle(SettingValues values, Setting setting, bool isIdle)
    {
        if (isIdle && values.Has(setting))
            throw values.Invalid(setting, $"does not apply to this output; it is {setting.Help}");
    }
}
