using System.CommandLine;
using System.CommandLine.Parsing;
using FiberSim.Core;
using FiberSim.Core.Files;
using FiberSim.Studies.Reading;
using FiberSim.Studies.Settings;

namespace FiberSim.Cli.Frame;

/// <summary>The words after a command's name, checked against its declaration and merged with its study.</summary>
internal sealed record CommandLine(IReadOnlyList<string> Inputs, string? Output, SettingValues Values, Study? Study)
{
    public static CommandLine Parse(Command command, string[] words, IReadOnlyList<Command> all)
    {
        Setting[] settings = [.. command.Settings, .. CommonSettings.All];
        Option[] options = Array.ConvertAll(settings, OptionFor);
        var operands = new Argument<string[]>(command.Operands.Placeholder) { Arity = ArgumentArity.ZeroOrMore };
        var output = new Option<string>("--output", "-o");
        var syntax = new System.CommandLine.Command(command.Name) { operands };
        foreach (Option option in command.Output is null ? options : [.. options, output])
            syntax.Options.Add(option);

        // The parser would take a first word that equals the command's name for that name.
        ParseResult result = syntax.Parse([command.Name, .. words], new ParserConfiguration { ResponseFileTokenReplacer = null });
        string[] inputs = Array.ConvertAll(TextsOf(result.GetResult(operands)), WholeFiles.Unambiguous);
        if (inputs.Intersect(words.TakeWhile(word => word != "--")).FirstOrDefault(word => word is ['-', _, ..]) is { } unknown)
        {
            string flag = unknown.Split('=')[0];
            throw new InputException(
                $"{command.Name} has no option '{flag}'; {Spelling.Suggest(flag, syntax.Options.Select(option => option.Name))}");
        }
        if (result.Errors is [var error, ..])
            throw Misuse(command, error.Message.TrimEnd('.'));
        if (inputs.Length < command.Operands.Least || inputs.Length > command.Operands.Most)
        {
            throw Misuse(command, $"{command.Operands.Placeholder} is expected, " +
                $"and {(inputs.Length == 0 ? "nothing" : $"'{string.Join(' ', inputs)}'")} was given");
        }

        string? outputPath = TextsOf(result.GetResult(output)).Select(WholeFiles.Unambiguous).FirstOrDefault();
        if (outputPath is null && command.Output is { IsOptional: false })
            throw Misuse(command, $"-o {command.Output.Placeholder} is missing");

        string? studyPath = TextsOf(result.GetResult(CommonSettings.Config.Flag)).Select(WholeFiles.Unambiguous).FirstOrDefault()
            ?? (command.Operands.IsStudy ? inputs[0] : null);
        Study? study = studyPath is null ? null : Study.Load(studyPath, all);
        SettingValues values = study?.ValuesFor(command) ?? command.CreateValues();
        foreach ((Setting setting, Option option) in settings.Zip(options))
        {
            if (result.GetResult(option) is { Implicit: false } given)
                values.Set(setting, setting.IsSwitch && given.Tokens.Count == 0 ? ["true"] : TextsOf(given), setting.Flag);
        }
        return new CommandLine(
            inputs, outputPath, values, command.Operands.IsStudy && studyPath != inputs[0] ? Study.Load(inputs[0], all) : study);
    }

    private static Option OptionFor(Setting setting) =>
        setting.IsSwitch
            ? new Option<bool>(setting.Flag)
            : new Option<string[]>(setting.Flag) { Arity = ArgumentArity.OneOrMore };

    private static string[] TextsOf(SymbolResult? result) =>
        result is null ? [] : [.. result.Tokens.Select(token => token.Value)];

    private static InputException Misuse(Command command, string problem) =>
        new($"{command.Name}: {problem}; as in '{command.Example}'");
}
