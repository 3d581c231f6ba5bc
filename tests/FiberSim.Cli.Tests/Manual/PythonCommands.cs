using System.Text;
using FiberSim.Cli.Commands;
using FiberSim.Cli.Frame;
using FiberSim.Studies.Settings;

namespace FiberSim.Cli.Tests.Manual;

/// <summary>The functions of the Python package, from the definitions of the commands and their options.</summary>
internal static class PythonCommands
{
    private const int Width = 120;

    private static IEnumerable<Command> Commands => CommandList.All.Where(command => command is not CompletionCommand);

    public static string Text()
    {
        var module = new StringBuilder($""""
            """A function for each command.

            Generated from the option definitions: FIBERSIM_UPDATE=1 dotnet test -c Release --filter InterfaceTests
            """

            from __future__ import annotations

            from collections.abc import Sequence
            from typing import Any, Literal

            from ._outcomes import Result
            from ._process import Call, Fields, File, Files

            __all__ = [
            {Wrapped(string.Join(' ', Commands.Select(command => $"\"{command.Name}\",")), "    ")}
            ]

            """");
        foreach (Command command in Commands)
            AppendFunction(module, command);
        return module.ToString();
    }

    private static void AppendFunction(StringBuilder module, Command command)
    {
        Setting[] settings =
            [.. command.CreateValues()
                .Settings.Where(setting => setting != CommonSettings.Json && setting != CommonSettings.LogJson)];
        (string operands, string inputs) = command.Operands switch
        {
            { Least: 2, Most: 2 } => ("result: File, reference: File", "[result, reference]"),
            { Most: > 1 } => ("inputs: Files", "inputs"),
            { Least: 0 } => ("name: str | None = None", "[] if name is None else name"),
            { IsStudy: true } => ("study: File", "study"),
            _ => ("input: File", "input"),
        };
        string output = command.Output is null ? "" : command.Output.IsOptional ? " output: File | None = None,"
            : " output: File,";
        (string returns, string reading) = !command.Settings.Contains(CommonSettings.Json) ? ("str", "text")
            : command.Output is null ? ("dict[str, Any]", "json")
            : ("Result", "result");

        string Keywords(Func<Setting, bool> isMeant) =>
            string.Join(", ",
                settings.Where(setting => setting.IsRepeated && isMeant(setting)).Select(setting => $"\"{KeywordOf(setting)}\""));

        module.Append($"\n\ndef {command.Name}(\n    {operands},{output} *,\n")
            .AppendJoin("", settings.Select(setting => $"    {KeywordOf(setting)}: {TypeOf(setting)} | None = None,\n"))
            .Append($") -> {returns}:\n    \"\"\"{command.Summary}\n\n")
            .Append($"{Wrapped($"It reads {command.Operands.Help}.", "    ")}\n\n")
            .AppendJoin("", settings.Select(setting => $"{Wrapped(HelpOf(setting), "        ")[4..]}\n"))
            .Append("    \"\"\"\n")
            .Append($"    return Call(\"{command.Name}\", {inputs}, {(command.Output is null ? "None" : "output")}, dict(\n")
            .Append(Wrapped(string.Join(' ', settings.Select(setting => $"{KeywordOf(setting)}={KeywordOf(setting)},")),
                "        "))
            .Append($"\n    ), [{Keywords(setting => !HasFields(setting))}], [{Keywords(HasFields)}]).{reading}()\n");
    }

    private static string KeywordOf(Setting setting) => setting.Name.Replace('-', '_');

    private static bool HasFields(Setting setting) => setting.Placeholder.Contains(',');

    private static string HelpOf(Setting setting) =>
        $"{KeywordOf(setting)}: {(HasFields(setting) ? $"{setting.Placeholder}: " : "")}{setting.Help}" +
        $"{(setting.IsRepeated ? "; may be a list" : "")}{(setting.DefaultInWords is { } words ? $" (default: {words})" : "")}";

    private static string TypeOf(Setting setting)
    {
        string one = setting switch
        {
            Setting<bool> => "bool",
            Setting<int> or Setting<long> => "int",
            Setting<double> => "float",
            { IsInputFile: true } or { Placeholder: "FILE" or ['F', '.', ..] } => "File",
            { Choices.Count: > 0 } => $"Literal[{string.Join(", ", setting.Choices.Select(choice => $"\"{choice}\""))}]",
            _ when HasFields(setting) => "Fields",
            Setting<string> => "str",
            _ => "float | str",
        };
        return setting.IsRepeated ? $"{one} | Sequence[{one}]" : one;
    }

    private static string Wrapped(string text, string indent)
    {
        List<string> lines = [indent];
        foreach (string word in text.Split(' '))
        {
            if (lines[^1].Length + word.Length > Width)
                lines.Add(indent);
            lines[^1] += $"{word} ";
        }

        return string.Join('\n', lines.Select(line => line.TrimEnd()));
    }
}
