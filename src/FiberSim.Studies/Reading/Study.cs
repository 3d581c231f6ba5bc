using FiberSim.Core;
using FiberSim.Studies.Settings;
using FiberSim.Studies.Toml;

namespace FiberSim.Studies.Reading;

/// <summary>
/// A study file: a table for each stage, the bundles and cells of its model, and settings for all stages at its top.
/// </summary>
public sealed class Study
{
    public static readonly Setting<string> Title =
        Define.Text("title", "TEXT", "the heading of the report") with { Otherwise = "the study's file name" };

    public static readonly Setting<string> Input =
        Define.InputFile(
            "input", "the model, tissue or measurement to start from, in place of [[bundle]] tables") with
        { IsRepeated = true };

    private readonly IReadOnlyList<ICommandTable> _commands;

    private Study(StudyTable root, IReadOnlyList<ICommandTable> commands)
    {
        (Root, _commands) = (root, commands);
        Stages = [.. commands.OfType<IStudyStage>().Where(stage => stage.Place is not null)
            .OrderBy(stage => stage.Place!.IsPicture)];
        string[] known =
        [
            .. TopSettings.Select(setting => setting.Name), .. Stages.SelectMany(stage => stage.Place!.Tables), "sweep", "slurm",
            .. commands.Select(command => command.Name),
        ];
        foreach ((string key, StudyValue value) in root.Entries.Where(entry => !known.Contains(entry.Key)))
        {
            string what = value is StudyScalar ? "key at its top" : "table";
            throw new InputException($"{Path}:{value.Line}: a study has no {what} '{key}'; {Spelling.Suggest(key, known)}");
        }
        Top = new SettingValues(TopSettings, Path);
        root.CopyTo(Top, TopSettings, KeysAmong(TopSettings));
    }

    public static IReadOnlyList<Setting> TopSettings { get; } =
        [Title, Input, .. CommonSettings.OfStudies, CommonSettings.Strict];

    /// <summary>All stages that a study may name, in the order in which they run.</summary>
    public IReadOnlyList<IStudyStage> Stages { get; }

    public StudyTable Root { get; }
    public SettingValues Top { get; }
    public string Path => Root.File;
    public string Heading => Top.Optional(Title) ?? System.IO.Path.GetFileNameWithoutExtension(Path);

    /// <param name="path">The study file.</param>
    /// <param name="commands">All that may have a table in it, with the stages in the order in which they run.</param>
    public static Study Load(string path, IReadOnlyList<ICommandTable> commands) =>
        new(TomlReader.Read(path),
            [.. commands, .. commands.OfType<IStudyStage>().Select(stage => stage.Twin).OfType<IStudyStage>()]);

    /// <summary>The study with other contents.</summary>
    public Study With(StudyTable root) => new(root, _commands);

    /// <summary>The table [name], if the study has it.</summary>
    public StudyTable? Table(string name) => Root.Entries.GetValueOrDefault(name) switch
    {
        null => null,
        StudyTable table => table,
        var other => throw new InputException($"{Path}:{other.Line}: '{name}' must be one table; write [{name}] above its keys"),
    };

    /// <summary>The tables [[name]], in order.</summary>
    public IReadOnlyList<StudyTable> Tables(string name) => Root.Entries.GetValueOrDefault(name) switch
    {
        null => [],
        StudyTable table => [table],
        StudyArray array when array.Items.All(item => item is StudyTable) => [.. array.Items.Cast<StudyTable>()],
        var other =>
            throw new InputException($"{Path}:{other.Line}: '{name}' must be tables; write [[{name}]] above the keys of each"),
    };

    /// <summary>A command's settings: the study's top, overridden by the command's table.</summary>
    public SettingValues ValuesFor(ICommandTable command)
    {
        SettingValues values = CommonSettings.ValuesOf(command.Name, command.Settings);
        Setting[] inherited =
            [.. CommonSettings.OfStudies, .. command.Settings.Where(setting => setting == CommonSettings.Strict)];
        Root.CopyTo(values, inherited, KeysAmong(inherited));
        if (Table(command.Name) is { } table)
            table.CopyTo(values, [.. command.Settings, .. CommonSettings.OfStudies], table.Entries.Keys);
        return values;
    }

    private IEnumerable<string> KeysAmong(IReadOnlyList<Setting> settings) =>
        settings.Select(setting => setting.Name).Where(Root.Entries.ContainsKey);
}
