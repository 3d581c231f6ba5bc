using System.CommandLine.Parsing;
using System.Diagnostics;
using System.Globalization;
using FiberSim.Core.Formats.Hdf5;
using FiberSim.Core.Storage;

namespace FiberSim.Cli.Tests.Support;

internal sealed record Outcome(int ExitCode, string Output, string Log)
{
    /// <summary>The number on the line "name: 0.72 unit" of stdout.</summary>
    public double Figure(string name)
    {
        string line = Assert.Single(Output.Split('\n'), line => line.StartsWith($"{name}: ", StringComparison.Ordinal));
        return double.Parse(line[(name.Length + 2)..].Split(' ')[0].TrimEnd('°'), CultureInfo.InvariantCulture);
    }

    public Outcome Expect(int exitCode)
    {
        Assert.True(ExitCode == exitCode, $"exit code {ExitCode}, not {exitCode}\n{Output}{Log}");
        return this;
    }
}

/// <summary>A process that is still running.</summary>
internal sealed class Job(Process process) : IDisposable
{
    private readonly Task<string> _output = Drain(process.StandardOutput), _log = Drain(process.StandardError);

    public bool HasExited => process.HasExited;

    /// <summary>Sends a signal such as "TERM" as soon as the condition holds.</summary>
    public void SignalWhen(string signal, Func<bool> condition)
    {
        var clock = Stopwatch.StartNew();
        while (!condition())
        {
            Assert.False(process.HasExited || clock.Elapsed.TotalMinutes > 2, $"the moment for SIG{signal} never came");
            Thread.Sleep(5);
        }
        Process.Start("sh", ["-c", $"kill -{signal} {process.Id}"]).WaitForExit();
    }

    public Outcome Wait()
    {
        Assert.True(process.WaitForExit(TimeSpan.FromMinutes(10)), "the process hangs");
        return new Outcome(process.ExitCode, _output.Result, _log.Result);
    }

    public void Dispose()
    {
        process.Kill(entireProcessTree: true);
        process.Dispose();
    }

    // Tests block the pool's threads while they wait, so a pipe gets its own.
    private static Task<string> Drain(StreamReader pipe) =>
        Task.Factory.StartNew(pipe.ReadToEnd, TaskCreationOptions.LongRunning);
}

/// <summary>An empty folder in which the real executable runs.</summary>
internal sealed class Workspace : TemporaryFolder
{
    public Dictionary<string, string?> Environment { get; } = new()
    {
        // Hundreds of short processes start sooner without the runtime's debugger pipes and doubly mapped code.
        ["DOTNET_EnableDiagnostics"] = "0",
        ["DOTNET_EnableWriteXorExecute"] = "0",
    };

    /// <summary>Runs <c>fibersim</c> with these words, split as a shell would, and expects exit code 0.</summary>
    public Outcome Run(string words) => Try(words).Expect(0);

    public Outcome Try(string words)
    {
        using Job job = Start(words);
        return job.Wait();
    }

    /// <summary>
    /// Expects bad input: exit code 2, one error line with all these fragments, no stack trace and no new file.
    /// </summary>
    public void Refuses(string words, params string[] fragments)
    {
        string[] before = Files();
        Outcome outcome = Try(words).Expect(2);
        string error = Assert.Single(outcome.Log.Split('\n'), line => line.StartsWith("error: ", StringComparison.Ordinal));
        Assert.All(fragments, fragment => Assert.Contains(fragment, error));
        Assert.DoesNotContain("   at ", outcome.Log);
        Assert.Equal(before, Files());
    }

    public Job Start(string words) => StartProgram(Repository.Executable, [.. CommandLineParser.SplitCommandLine(words)]);

    /// <summary>Runs another program in this folder, with <c>fibersim</c> on its path.</summary>
    public Outcome RunProgram(string program, params string[] words)
    {
        using Job job = StartProgram(program, words);
        return job.Wait();
    }

    public Job StartProgram(string program, params string[] words)
    {
        var start = new ProcessStartInfo(
            program, words)
        { WorkingDirectory = Root, RedirectStandardOutput = true, RedirectStandardError = true };
        start.Environment["PATH"] = Path.GetDirectoryName(Repository.Executable) + Path.PathSeparator + start.Environment["PATH"];
        foreach ((string name, string? value) in Environment)
            start.Environment[name] = value;
        return new Job(Process.Start(start)!);
    }

    public double[] Dataset(string file, string name)
    {
        using Hdf5Reader reader = Hdf5Reader.Open(this[file]);
        return reader.Array(name).ReadAll<double>();
    }
}
