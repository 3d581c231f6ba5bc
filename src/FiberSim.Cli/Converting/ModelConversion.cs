using FiberSim.Cli.Frame;
using FiberSim.Cli.Options;
using FiberSim.Cli.Settings;
using FiberSim.Core;
using FiberSim.Core.Fibers;
using FiberSim.Core.Formats;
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

    public string Formats => "models (.h5, also fastPLI's, .dat, .csv, .tck, .trk; as output also .vtp, .ply, .stl)";

    public IReadOnlyList<Setting> Settings => [.. ModelInputOptions.All, ModelLayout, Group, UnitScale, TubeSides];

    public bool Accepts(ProbedFile firstInput, Invocation call) =>
        !Directory.Exists(firstInput.Path) && ModelFiles.IsModel(firstInput.Path);

    public void Convert(Invocation call)
    {
        SettingValues values = call.Values;
        ModelFormat format = ModelFiles.FormatOf(call.Output)
            ?? throw new InputException(
                $"{call.Output}: no model has this extension; end it in .h5, .dat, .csv, .tck, .trk, .vtp, .ply or .stl");
        bool isOwn = format == ModelFormat.Hdf5
            && (values.Optional(ModelLayout) ?? (values.Has(Group) ? Layout.Fastpli : Layout.Fibersim)) == Layout.Fibersim;
        RefuseIdle(values, ModelLayout, format != ModelFormat.Hdf5);
        RefuseIdle(values, Group, format != ModelFormat.Hdf5 || isOwn);
        RefuseIdle(values, UnitScale, isOwn);
        RefuseIdle(values, TubeSides, format is not (ModelFormat.Ply or ModelFormat.Stl));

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
            if (Losses(model, format).ToArray() is [_, ..] lost)
                call.Log.Warning("{Output} cannot hold the model's {Lost}", call.Output, string.Join(", ", lost));
        }
        call.Report("bundles", model.Bundles.Count);
        call.Report("fibers", model.FiberCount);
        call.Report("points", model.PointCount);
    }

    private static void RefuseIdle(SettingValues values, Setting setting, bool isIdle)
    {
        if (isIdle && values.Has(setting))
            throw values.Invalid(setting, $"does not apply to this output; it is {setting.Help}");
    }

    /// <summary>What a later stage would miss. Meshes and poly data are only for looking at.</summary>
    private static IEnumerable<string> Losses(FiberModel model, ModelFormat format)
    {
        (string What, bool IsLost)[] features =
        [
            ("radii", format == ModelFormat.Tck),
            ("division into bundles", format == ModelFormat.Tck && model.Bundles.Count > 1),
            ("cell bodies", model.Cells.Count > 0),
            ("layers", model.Bundles.Any(bundle => bundle.Layers.Count > 0)),
            ("marks on fixed bundles", model.Bundles.Any(bundle => bundle.IsFixed)),
        ];
        return format is ModelFormat.Vtp or ModelFormat.Ply or ModelFormat.Stl
            ? []
            : features.Where(entry => entry.IsLost).Select(entry => entry.What);
    }
}
