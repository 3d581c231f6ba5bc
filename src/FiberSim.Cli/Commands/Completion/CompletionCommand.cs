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

    private static string Bash(IReadOnlyList<Command> commands)
    {
        static IEnumerable<string> Cases(Command command)
        {
            foreach (Setting setting in SettingsOf(command).Where(setting => setting.Choices.Count > 0))
                yield return $"{command.Name}:{setting.Flag}:*) offers='{string.Join(' ', setting.Choices)}' ;;";
            string flags = string.Join(' ', SettingsOf(command).Select(setting => setting.Flag));
            yield return $"{command.Name}:*:-*) offers='{flags}{(command.Output is null ? "" : " --output")} --help' ;;";
            if (command.OperandChoices.Any())
                yield return $"{command.Name}:{command.Name}:*) offers='{string.Join(' ', command.OperandChoices)}' ;;";
        }

        string names = string.Join(' ', commands.Select(command => command.Name));
        return $$"""
            # shellcheck shell=bash
            _fibersim() {
              local word=${COMP_WORDS[COMP_CWORD]} offers=''
              case ${COMP_WORDS[1]}:${COMP_WORDS[COMP_CWORD - 1]}:$word in
                {{string.Join("\n    ", commands.SelectMany(Cases))}}
              esac
              if ((COMP_CWORD == 1)); then offers='{{names}} --help --version'; fi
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
                setting.IsSwitch ? "" : setting.Choices.Count > 0 ? $" -x -a '{string.Join(' ', setting.Choices)}'" : " -r";
            yield return $"{within} -l {setting.Name}{value} -d {Quoted(setting.Help)}\n";
        }
    }
}
