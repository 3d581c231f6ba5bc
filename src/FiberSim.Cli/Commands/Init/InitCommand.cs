using FiberSim.Cli.Frame;
using FiberSim.Core;
using FiberSim.Core.Files;
using FiberSim.Studies.Settings;

namespace FiberSim.Cli.Commands;

internal sealed class InitCommand : Command
{
    private static readonly Setting<bool> Force = Define.Switch("force", "replace files that differ from the sample's");

    public override string Summary => "Writes a sample study to start from.";
    public override string Example => "fibersim init optic-chiasm";
    public override Operands Operands => new("[NAME]", "a sample; without one, all are listed", Least: 0);
    public override Output Output =>
        new("DIR", "where it goes (default: the current folder)") { IsFolder = true, IsOptional = true };
    public override IReadOnlyList<Setting> Settings => [Force];

    public override IEnumerable<string> OperandChoices => Sample.All().Select(sample => sample.Name);

    public override ExitCode Run(Invocation call)
    {
        IReadOnlyList<Sample> samples = Sample.All();
        if (call.Inputs.Count == 0)
        {
            int width = samples.Max(sample => sample.Name.Length) + 2;
            call.Out.WriteLine(string.Join('\n', samples.Select(sample => sample.Name.PadRight(width) + sample.Description)));
            return ExitCode.Done;
        }

        string name = Path.GetFileNameWithoutExtension(call.Input);
        Sample chosen = samples.FirstOrDefault(sample => sample.Name == name) ?? throw new InputException(
            $"there is no sample '{name}'; {Spelling.Suggest(name, samples.Select(sample => sample.Name))}");
        (string Path, string Text)[] files =
            [.. chosen.Files.Select(file => (Path.Join(call.OptionalOutput, file.Name), file.Text))];
        if (!call.Values.Get(Force) && files.FirstOrDefault(
            file => File.Exists(file.Path) && File.ReadAllText(file.Path) != file.Text).Path is { } edited)
        {
            throw new InputException(
                $"{edited}: it exists and differs from the sample; choose a folder with -o, or replace it with --force");
        }

        foreach ((string path, string text) in files)
        {
            WholeFiles.WriteText(path, text);
            if (text.StartsWith("#!", StringComparison.Ordinal) && !OperatingSystem.IsWindows())
                File.SetUnixFileMode(path, File.GetUnixFileMode(path) | UnixFileMode.UserExecute);
            call.Out.WriteLine(path);
        }
        return ExitCode.Done;
    }
}
