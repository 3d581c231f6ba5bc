using System.Text;
using FiberSim.Cli.Commands;
using FiberSim.Cli.Frame;
using FiberSim.Studies.Reading;
using FiberSim.Studies.Settings;

namespace FiberSim.Cli.Tests.Manual;

/// <summary>docs/reference.md, from the definitions of the commands and their options.</summary>
internal static class ReferencePage
{
    public static IReadOnlyList<(string Table, IReadOnlyList<Setting> Keys)> StudyTables { get; } =
        [("top", Study.TopSettings), ("[[bundle]]", BundleKeys.All), ("[[cells]]", CellKeys.All)];

    public static string Text()
    {
        var page = new StringBuilder($"""
            # Commands and study keys

            <!-- Generated from the option definitions: FIBERSIM_UPDATE=1 dotnet test -c Release --filter InterfaceTests -->

            Each option of a command is also a key of that command's table in a [study](studies.md), without the dashes.

            | Command | |
            | --- | --- |
            {string.Join(
                '\n', CommandList.All.Select(command => $"| [`{command.Name}`](#{command.Name}) | {Cell(command.Summary)} |"))}

            ## Options of all commands

            """);
        AppendTable(page, CommonSettings.All, "--");
        foreach (Command command in CommandList.All)
        {
            page.Append(
                $"\n## {command.Name}\n\n{command.Summary}\n\n```text\n{HelpText.Usage(command)}\n{command.Example}\n```\n\n");
            page.Append($"- `{command.Operands.Placeholder}`: {command.Operands.Help}\n");
            if (command.Output is { } output)
                page.Append($"- `-o {output.Placeholder}`: {output.Help}\n");
            AppendTable(page, command.Settings, "--");
        }
        foreach ((string table, IReadOnlyList<Setting> keys) in StudyTables)
        {
            page.Append(table == "top" ? "\n## Keys at the top of a study\n" : $"\n## Keys of `{table}`\n");
            AppendTable(page, keys, "");
        }
        return page.ToString();
    }

    private static string Cell(string text) => text.Replace("|", "\\|");

    private static void AppendTable(StringBuilder page, IReadOnlyList<Setting> settings, string dashes)
    {
        if (settings.Count > 0)
            page.Append($"\n| {(dashes == "" ? "Key" : "Option")} | Meaning | Default |\n| --- | --- | --- |\n");
        foreach (Setting setting in settings)
        {
            string term = $"{dashes}{setting.Name} {setting.Placeholder}".TrimEnd(), repeated = setting.IsRepeated
                ? "; may be repeated"
                : "";
            page.Append($"| `{Cell(term)}` | {Cell(setting.Help).Replace("*", "\\*")}{repeated} | " +
                $"{Cell(setting.DefaultInWords ?? "")} |\n");
        }
    }
}
