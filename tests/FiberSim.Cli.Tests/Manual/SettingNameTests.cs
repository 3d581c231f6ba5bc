using System.Text.RegularExpressions;
using FiberSim.Cli.Staging;
using FiberSim.Core.Stages;
using FiberSim.Studies.Settings;

namespace FiberSim.Cli.Tests.Manual;

/// <summary>The library and the command line speak of the same settings and warnings.</summary>
public partial class SettingNameTests
{
    private static readonly string Source = string.Concat(Directory
        .EnumerateFiles(Repository.PathOf("src"), "*.cs", SearchOption.AllDirectories)
        .Where(path => !path.Contains("/obj/", StringComparison.Ordinal)).Select(File.ReadAllText));

    /// <summary>Those of the manual, which must list all.</summary>
    public static IEnumerable<string> WarningCodes =>
        ListedCode().Matches(Page.Text("docs/warnings.md")).Select(match => match.Groups[1].Value);

    [Fact]
    public void A_stage_that_writes_a_history_lists_exactly_the_options_that_shape_its_result()
    {
        foreach (StageCommand command in CommandList.All.OfType<StageCommand>().Where(command => !command.Operands.IsStudy))
        {
            Stage stage = command.StageOf(command.CreateValues(), null);
            string[] options = [.. command.Settings.Where(setting => setting.AffectsResult).Select(setting => setting.Name)];
            string[] listed = [.. stage.List().Json.Select(setting => setting.Key).Where(name => name != "seed")];
            Assert.Equal(command.Name, stage.Name);
            Assert.Empty(listed.Except(options));
            Assert.Empty(command.Place is { IsPicture: true } ? [] : options.Except(listed));
        }
    }

    [Fact]
    public void Every_setting_that_a_message_names_is_an_option_or_a_key()
    {
        IEnumerable<Setting> all = CommandList.All.SelectMany(command => command.CreateValues().Settings)
            .Concat(ReferencePage.StudyTables.SelectMany(table => table.Keys));
        Assert.Empty(
            NamedSetting().Matches(Source).Select(match => match.Groups[1].Value).Except(all.Select(setting => setting.Name)));
    }

    [Fact]
    public void The_manual_lists_every_warning_and_no_other()
    {
        Assert.Empty(GivenCode().Matches(Source).Select(match => match.Groups[1].Value).Except(WarningCodes));
        Assert.All(WarningCodes, code => Assert.Contains($"\"{code}\"", Source));
    }

    [GeneratedRegex(@"(?:`|OfSetting\(\s*"")([a-z][a-z-]*)(?:`|"",)")]
    private static partial Regex NamedSetting();

    [GeneratedRegex(@"(?:Warn\(|StageWarning\(|Warnings\.Add\(new\(|WarnOrRefuse\(new\()\s*""([a-z0-9-]+)""")]
    private static partial Regex GivenCode();

    [GeneratedRegex(@"^\| `([a-z0-9-]+)` \|", RegexOptions.Multiline)]
    private static partial Regex ListedCode();
}
