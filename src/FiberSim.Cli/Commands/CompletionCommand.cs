using FiberSim.Cli.Frame;
using FiberSim.Cli.Settings;
using FiberSim.Cli.Studies;
using FiberSim.Core;

namespace FiberSim.Cli.Commands;

internal sealed class CompletionCommand : Command
{
    private static readonly string[] Shells = ["bash", "zsh", "fish"];

    public override string Summary => "Prints a script that completes commands, options and choices in a shell.";
    public override string Example => "fibersim completion bash > ~/.local/share/bash-completion/completions/fibersim";
    public override Operands Operands => new("bash|zsh|fish", "the shell");

    public override ExitCode Run(Invocation call)
    {
        call.Out.Write(call.Input switch
        {
            "bash" => Bash(),
            "zsh" => $"autoload -U +X compinit bashcompinit && compinit && bashcompinit\n{Bash()}",
            "fish" => string.Concat(CommandList.All.SelectMany(Fish)),
            _ => throw new InputException($"there is no completion for '{call.Input}'; {Words.Suggest(call.Input, Shells)}"),
        });
        return ExitCode.Done;
    }

    private static IEnumerable<Setting> SettingsOf(Command command) => command.CreateValues().Settings;

    private static IEnumerable<string> OperandsOf(Command command) => command switch
    {
        InitCommand => Sample.All().Select(sample => sample.Name),
        CompletionCommand => Shells,
        _ => [],
    };

    private static string Bash()
    {
        static IEnumerable<string> Cases(Command command)
        {
            foreach (Setting setting in SettingsOf(command).Where(setting => setting.Choices.Count > 0))
                yield return $"{command.Name}:{setting.Flag}:*) offers='{string.Join(' ', setting.Choices)}' ;;";
            string flags = string.Join(' ', SettingsOf(command).Select(setting => setting.Flag));
            yield return $"{command.Name}:*:-*) offers='{flags}{(command.Output is null ? "" : " --output")} --help' ;;";
            if (OperandsOf(command).Any())
                yield return $"{command.Name}:{command.Name}:*) offers='{string.Join(' ', OperandsOf(command))}' ;;";
        }

        return $$"""
            # shellcheck shell=bash
            _fibersim() {
              local word=${COMP_WORDS[COMP_CWORD]} offers=''
              case ${COMP_WORDS[1]}:${COMP_WORDS[COMP_CWORD - 1]}:$word in
                {{string.Join("\n    ", CommandList.All.SelectMany(Cases))}}
              esac
              if ((COMP_CWORD == 1)); then offers='{{string.Join(' ', CommandList.Names)}} --help --version'; fi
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
        if (OperandsOf(command).Any())
            yield return $"{within} -f -a '{string.Join(' ', OperandsOf(command))}'\n";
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
