using System.CommandLine.Parsing;
using FiberSim.Cli.Frame;
using FiberSim.Core;
using Serilog.Core;

namespace FiberSim.Cli.Tests.Support;

/// <summary>Runs a command in the tests' own process, which saves the start of the executable.</summary>
internal static class InProcess
{
    /// <param name="here">The folder that a word's leading "@" stands for.</param>
    /// <param name="words">They are split as a shell would.</param>
    /// <param name="context">For a test that stops the command.</param>
    /// <returns>Its log holds only the codes of the warnings, or else the error.</returns>
    public static Outcome Call(this Workspace here, string words, RunContext? context = null)
    {
        string[] all =
            [.. CommandLineParser.SplitCommandLine(words)
                .Select(word => word is ['@', .. var name] ? Path.Join(here.Root, name) : word)];
        Command command = CommandList.Find(all[0])!;
        using var output = new StringWriter { NewLine = "\n" };
        try
        {
            var line = CommandLine.Parse(command, all[1..], CommandList.All);
            var call = new Invocation(command, line.Inputs, line.Output, line.Values, line.Study)
            {
                Commands = CommandList.All,
                Log = Logger.None,
                Out = output,
                Context = context ?? new RunContext(),
            };
            return new Outcome((int)call.Run(), $"{output}", string.Join('\n', call.Warnings.Select(warning => warning.Code)));
        }
        catch (InputException error)
        {
            return new Outcome((int)ExitCode.BadInput, $"{output}", error.Message);
        }
    }

    /// <summary>Copies a folder as <c>cp -r</c> does, so that its files have new times.</summary>
    public static void CopyFolder(this Workspace here, string from, string to)
    {
        foreach (string file in Directory.GetFiles(here[from], "*", SearchOption.AllDirectories))
        {
            string copy = here[Path.Join(to, Path.GetRelativePath(here[from], file))];
            Directory.CreateDirectory(Path.GetDirectoryName(copy)!);
            File.WriteAllBytes(copy, File.ReadAllBytes(file));
        }
    }
}
