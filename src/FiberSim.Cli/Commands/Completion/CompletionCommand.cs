using FiberSim.Cli.Frame;
using FiberSim.Core;
using FiberSim.Studies.Settings;

namespace FiberSim.Cli.Commands;

internal sealed class CompletionCommand : Command
{
    private static readonly string[] Shells = ["bash", "zsh", "fish"];

    public override string Summary => "Prints a script that completes commands, options and choices in a shell.";
    public override string Example => "fibersim completion bash > ~/.local/share/bash-completion/completions/fibersim";
    public override Operands Operands => new("bash|zsh|fish", "the shell");

    public override IEnumerable<string> OperandChoices => Shells;

    public override ExitCode Run(Invocation call)
    {
        call.Out.Write(call.Input switch
        {
            "bash" => Bash(call.Commands),
            "zsh" => $"autoload -U +X compinit bashcompinit && compinit && bashcompinit\n{Bash(call.Commands)}",
            "fish" => string.Concat(call.Commands.SelectMany(Fish)),
            _ => throw new InputException($"there is no completion for '{call.Input}'; {Spelling.Suggest(call.Input, Shells)}"),
        });
        return ExitCode.Done;
    }

    private static IEnumerable<Setting> SettingsOf(Command command) => command.CreateValues().Settings;

    private static bool TakesFile(Setting setting) => setting.IsInputFile || setting.Placeholder is "FILE" or ['F', '.', ..];

    private static string Bash(IReadOnlyList<Command> commands)
    {
        static IEnumerable<string> Cases(Command command)
        {
            foreach (IGrouping<string,
                Setting> alike in SettingsOf(command).Where(setting => !setting.IsSwitch && !TakesFile(setting))
                .GroupBy(setting => string.Join(' ', setting.Offers)))
            {
                string patterns = string.Join('|', alike.Select(setting => $"{command.Name}:{setting.Flag}:*"));
                yield return $"{patterns}) offers='{alike.Key}' files='' ;;";
            }

            string flags = string.Join(' ', SettingsOf(command).Select(setting => setting.Flag));
            yield return $"{command.Name}:*:-*) offers='{flags}{(command.Output is null ? "" : " --output")} --help' ;;";
            if (command.OperandChoices.Any())
                yield return $"{command.Name}:{command.Name}:*) offers='{string.Join(' ', command.OperandChoices)}' ;;";
        }

        string names = string.Join(' ', commands.Select(command => command.Name));
        return $$"""
            # shellcheck shell=bash
            _fibersim() {
              local word=${COMP_WORDS[COMP_CWORD]} offers='' files=yes
              case ${COMP_WORDS[1]}:${COMP_WORDS[COMP_CWORD - 1]}:$word in
                {{string.Join("\n    ", commands.SelectMany(Cases))}}
              esac
              if ((COMP_CWORD == 1)); then offers='{{names}} --help --version'; fi
              if [[ -z $files ]]; then compopt +o default 2>/dev/null; fi
              # shellcheck disable=SC2207 # The offers are single words, and zsh has no mapfile.
              COMPREPLY=($(compgen -W "$offers" -- "$word"))
            }
            complete -o default -F _fibersim fibersim

            """;
    }

    private static IEnumerable<string> Fish(Command command)
    {
        static string Quoted(string text) => $"'{text.Replace(@"\", @"\\").Replace("'", @"\'")}'";

        string within = $"complete -c fibersim -n '__fish_seen_subcommand_from {command.Name}'";
        yield return $"complete -c fibersim -f -n __fish_use_subcommand -a {command.Name} -d {Quoted(command.Summary)}\n";
        if (command.OperandChoices.Any())
            yield return $"{within} -f -a '{string.Join(' ', command.OperandChoices)}'\n";
        if (command.Output is { } output)
            yield return $"{within} -s o -l output -r -d {Quoted(output.Help)}\n";
        foreach (Setting setting in SettingsOf(command))
        {
            string value =
                setting.IsSwitch ? "" : TakesFile(setting) ? " -r" : $" -x -a '{string.Join(' ', setting.Offers)}'";
            yield return $"{within} -l {setting.Name}{value} -d {Quoted(setting.Help)}\n";
        }
    }
}
