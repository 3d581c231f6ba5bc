using System.Text.Json.Nodes;
using FiberSim.Core;
using FiberSim.Core.Fibers.Design;
using FiberSim.Core.Stages;
using FiberSim.Studies.Reading;
using FiberSim.Studies.Settings;
using FiberSim.Studies.Toml;

namespace FiberSim.Cli.Commands;

/// <summary>The [[bundle]] and [[cells]] tables of a study, with their keys checked.</summary>
internal sealed class ModelTables
{
    private readonly (string Origin, SettingValues Values)[] _bundles, _cells;
    private readonly bool _isPeriodic;

    public ModelTables(Study study)
    {
        _bundles = [.. study.Tables("bundle").Select(table => (OriginOf(table), BundleKeys.ValuesOf(table)))];
        _cells = [.. study.Tables("cells").Select(table => (OriginOf(table), table.Read(CellKeys.All)))];
        _isPeriodic = study.Table("solve")?.Entries.ContainsKey(SolveOptions.Period.Name) == true;
        if (_bundles.Length == 0)
            throw new InputException($"{study.Path}: the study has no fibers; add a [[bundle]] table, as docs/models.md shows");
        HashSet<string> names = [];
        foreach ((_, SettingValues values) in _bundles)
        {
            if (values.Optional(BundleKeys.Name) is { } name && !names.Add(name))
                throw values.Invalid(BundleKeys.Name, $"an earlier bundle is called '{name}' too; choose another name");
        }
    }

    /// <summary>The files from which bundles are read.</summary>
    public IEnumerable<string> InputFiles => _bundles.SelectMany(bundle => bundle.Values.InputFiles);

    /// <summary>Reads the files that bundles name, and names the line of a key whose value does not fit.</summary>
    public ModelDesign ToDesign()
    {
        static ModelDesign Checked(SettingValues values, Func<ModelDesign> read) => values.Explaining(() =>
        {
            var stage = new GenerateStage(read());
            stage.Check();
            return stage.Design;
        }, asKeys: true);

        return new ModelDesign([.. _bundles.SelectMany(bundle =>
            Checked(bundle.Values, () => new([BundleKeys.Read(bundle.Values) with { Origin = bundle.Origin }])).Bundles)])
        {
            FillsExactly = _isPeriodic,
            Cells = [.. _cells.SelectMany(group =>
                Checked(group.Values, () => new([]) { Cells = [CellKeys.Read(group.Values) with { Origin = group.Origin }] })
                    .Cells)],
        };
    }

    /// <summary>Adds all tables' settings, defaults included, to those of the command.</summary>
    public JsonObject AddTo(JsonObject settings)
    {
        settings["bundle"] = new JsonArray([.. _bundles.Select(bundle => bundle.Values.ToJson())]);
        settings["cells"] = new JsonArray([.. _cells.Select(group => group.Values.ToJson())]);
        if (_isPeriodic)
            settings["periodic"] = true;
        return settings;
    }

    private static string OriginOf(StudyTable table) => $"{table.File}:{table.Line}: {table.Header}";
}
