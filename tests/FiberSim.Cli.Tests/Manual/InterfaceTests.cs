using System.CommandLine.Parsing;
using FiberSim.Cli.Frame;
using FiberSim.Core.Stages;
using FiberSim.Studies.Settings;

namespace FiberSim.Cli.Tests.Manual;

/// <summary>What scripts rely on. With FIBERSIM_UPDATE=1 these tests add what is new; they never remove a line.</summary>
public class InterfaceTests
{
    private static readonly bool Updates = Environment.GetEnvironmentVariable("FIBERSIM_UPDATE") == "1";

    [Fact]
    public void No_command_option_key_default_choice_or_exit_code_is_ever_lost()
    {
        string path = Repository.PathOf("tests/fixtures/interface.txt");
        string[] current = [.. CurrentInterface()];
        if (Updates)
            File.WriteAllLines(path, File.ReadAllLines(path).Union(current).Order(StringComparer.Ordinal));
        string[] promised = File.ReadAllLines(path);

        Assert.Empty(promised.Except(current));
        Assert.True(
            !current.Except(promised).Any(), "the interface has grown; record it by running this test with FIBERSIM_UPDATE=1");
    }

    [Fact]
    public void The_reference_page_follows_the_definitions() => AssertGenerated("docs/reference.md", ReferencePage.Text());

    [Fact]
    public void The_python_functions_follow_the_definitions() =>
        AssertGenerated("src/python/fibersim/_commands.py", PythonCommands.Text());

    [Fact]
    public void Each_command_has_help_with_its_defaults_and_an_example_that_parses()
    {
        using var here = new Workspace();
        Assert.Equal($"{Stage.Version}\n", here.Run("--version").Output);
        string study = here.Write("study.toml", "");
        foreach (Command command in CommandList.All)
        {
            Assert.Contains($"Example:\n  {command.Example}\n", here.Run($"{command.Name} --help").Output);
            string[] words = [.. CommandLineParser.SplitCommandLine(command.Example).TakeWhile(word => word != ">").Skip(2)];
            SettingValues values = CommandLine.Parse(
                command, [.. words.Select(word => word.EndsWith(".toml", StringComparison.Ordinal) ? study : word)],
                CommandList.All).Values;
            Assert.Equal(values.Settings.Count, values.Settings.DistinctBy(setting => setting.Name).Count());
            Assert.NotNull(values.ToJson()["seed"]);
        }
    }

    [Needs("bash", "shellcheck")]
    public void Bash_completes_commands_options_choices_and_samples()
    {
        using var here = new Workspace();
        here.RunProgram("shellcheck", here.Write("completion.bash", here.Run("completion bash").Output)).Expect(0);
        string Complete(string line) => here.RunProgram("bash", "-c",
            $"source completion.bash; COMP_WORDS=({line}); COMP_CWORD=$((${{#COMP_WORDS[@]}} - 1)); _fibersim; " +
            $"echo ${{COMPREPLY[*]}}").Output.Trim();

        Assert.Equal("simulate", Complete("fibersim sim"));
        Assert.Equal("--wavelength", Complete("fibersim simulate a.h5 --wav"));
        Assert.Equal("jones mueller wave", Complete("fibersim simulate --calculus ''"));
        Assert.Equal("inclination inclination_ci", Complete("fibersim render maps.h5 --show incl"));
        Assert.Contains("simulate:--wavelength:*", File.ReadLines(here["completion.bash"]).First(line =>
            line.Contains("simulate:--") && line.EndsWith("offers='' files='' ;;", StringComparison.Ordinal)));
        Assert.Equal("optic-chiasm", Complete("fibersim init opt"));
    }

    private static void AssertGenerated(string file, string text)
    {
        if (Updates)
            File.WriteAllText(Repository.PathOf(file), text);
        Assert.True(text == File.ReadAllText(Repository.PathOf(file)),
            $"{file} is out of date; run this test with FIBERSIM_UPDATE=1");
    }

    private static IEnumerable<string> CurrentInterface()
    {
        static IEnumerable<string> Promises(string owner, IEnumerable<Setting> settings) =>
            settings.SelectMany(setting => (string?[])
        [
            $"{owner} {setting.Name} {(setting.IsSwitch ? "is a switch" : "takes a value")}",
            setting.IsRepeated ? $"{owner} {setting.Name} repeats" : null,
            setting is { IsSwitch: false, Default: { } text } ? $"{owner} {setting.Name} defaults to {text}" : null,
            .. setting.Choices.Select(choice => $"{owner} {setting.Name} takes {choice}"),
        ]).OfType<string>();

        return
        [
            .. Enum.GetValues<ExitCode>().Select(code => $"exit code {(int)code} is {code}"),
            .. Promises("all", CommonSettings.All),
            .. SettingNameTests.WarningCodes.Select(code => $"warning {code}"),
            .. CommandList.All.SelectMany(command => Promises(command.Name, command.Settings)),
            .. CommandList.All.Select(command => $"{command.Name} is a command{(command.Output is null ? "" : " with -o")}"),
            .. ReferencePage.StudyTables.SelectMany(table => Promises(table.Table, table.Keys)),
        ];
    }
}
