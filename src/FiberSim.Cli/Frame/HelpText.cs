using System.Text;
using FiberSim.Studies.Settings;

namespace FiberSim.Cli.Frame;

/// <summary>The text of <c>--help</c>, from the commands' declarations.</summary>
internal static class HelpText
{
    private const int Width = 110, Indent = 32;

    public static string Overview(IEnumerable<Command> commands)
    {
        var text = new StringBuilder(
            "FiberSim builds nerve fiber models, and simulates and analyses 3D polarized light imaging.\n\n");
        text.Append("Usage: fibersim COMMAND [options]\n\nCommands:\n");
        foreach (Command command in commands)
            AppendEntry(text, command.Name, command.Summary, indent: 15);
        return text.Append(
            "\n'fibersim COMMAND --help' lists a command's options, and 'fibersim --version' prints the version.\n")
            .Append("\nExample:\n  fibersim init optic-chiasm && fibersim run optic-chiasm.toml -o chiasm\n").ToString();
    }

    public static string For(Command command)
    {
        var text = new StringBuilder($"{command.Summary}\n\nUsage: {Usage(command)}\n\n");
        AppendEntry(text, command.Operands.Placeholder, command.Operands.Help);
        if (command.Output is { } output)
            AppendEntry(text, $"-o, --output {output.Placeholder}", output.Help);
        AppendSettings(text, "Options", command.Settings);
        AppendSettings(text, "Options of all commands", CommonSettings.All);
        return text.Append($"\nExample:\n  {command.Example}\n").ToString();
    }

    public static string Usage(Command command)
    {
        string output = command.Output switch
        {
            null => "",
            { IsOptional: true } => $" [-o {command.Output.Placeholder}]",
            _ => $" -o {command.Output.Placeholder}",
        };
        return $"fibersim {command.Name} {command.Operands.Placeholder}{output} [options]";
    }

    private static void AppendSettings(StringBuilder text, string heading, IReadOnlyList<Setting> settings)
    {
        if (settings.Count > 0)
            text.Append($"\n{heading}:\n");
        foreach (Setting setting in settings)
        {
            string repeated = setting.IsRepeated ? "; may be repeated" : "";
            string fallback = setting.DefaultInWords is { } words ? $" (default: {words})" : "";
            AppendEntry(text, $"{setting.Flag} {setting.Placeholder}".TrimEnd(), setting.Help + repeated + fallback);
        }
    }

    private static void AppendEntry(StringBuilder text, string term, string description, int indent = Indent)
    {
        text.Append("  ").Append(term);
        int column = term.Length + 2;
        bool isLineFull = column + 2 > indent;
        foreach (string word in description.Split(' '))
        {
            if (isLineFull || column + 1 + word.Length > Width)
            {
                text.Append('\n');
                (column, isLineFull) = (0, false);
            }
            int gap = Math.Max(1, indent - column);
            text.Append(' ', gap).Append(word);
            column += gap + word.Length;
        }
        text.Append('\n');
    }
}
