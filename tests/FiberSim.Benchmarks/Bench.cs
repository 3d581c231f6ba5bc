using System.Diagnostics;
using System.Globalization;

namespace FiberSim.Benchmarks;

/// <summary>The median wall-clock time of a command, its largest resident memory, and its last stdout.</summary>
internal sealed record Timing(double Seconds, double PeakMegabytes, string Output)
{
    /// <summary>The number that the command reported under this name.</summary>
    public double Figure(string name) => double.Parse(
        Output.Split('\n').Select(line => line.Split(": ")).First(parts => parts[0] == name)[1].Split(' ')[0],
        CultureInfo.InvariantCulture);
}

/// <summary>A scratch folder in which the executable is timed, start-up and file access included.</summary>
/// <param name="input">The file that the user gave in place of the workload's own input.</param>
/// <param name="repeats">How often a command runs, unless it is slow.</param>
internal sealed class Bench(string? input, int repeats) : TemporaryFolder
{
    private const double SlowSeconds = 10;

    public string? Input => input;

    /// <summary>Variables for the commands, such as DOTNET_EnableAVX512.</summary>
    public Dictionary<string, string> Environment { get; } = [];

    /// <summary>Runs <c>fibersim</c> once, to make an input.</summary>
    public Timing Prepare(params string[] words) => Measure(Repository.Executable, words);

    /// <summary>Times <c>fibersim</c> with these words, and prints a line.</summary>
    public Timing Time(string label, params string[] words) => TimeProgram(label, Repository.Executable, words);

    public Timing TimeProgram(string label, string program, params string[] words)
    {
        List<Timing> runs = [Measure(program, words)];
        while (runs.Count < repeats && runs[0].Seconds < SlowSeconds)
            runs.Add(Measure(program, words));
        double median = runs.Select(run => run.Seconds).Order().ElementAt(runs.Count / 2);
        var timing = new Timing(median, runs.Max(run => run.PeakMegabytes), runs[^1].Output);
        Console.WriteLine($"  {label,-52} {timing.Seconds,9:F3} s {timing.PeakMegabytes,7:F0} MB  (median of {runs.Count})");
        return timing;
    }

    /// <summary>Prints a figure that follows from a timing.</summary>
    public static void Note(string text) => Console.WriteLine($"    {text}");

    private static double ReadPeakMegabytes(Process process)
    {
        try
        {
            process.Refresh();
            return process.PeakWorkingSet64 / 1e6;
        }
        catch (InvalidOperationException)
        {
            return 0;
        }
    }

    private Timing Measure(string program, string[] words)
    {
        var start = new ProcessStartInfo(
            program, words)
        { WorkingDirectory = Root, RedirectStandardOutput = true, RedirectStandardError = true };
        foreach ((string name, string value) in Environment)
            start.Environment[name] = value;
        var clock = Stopwatch.StartNew();
        using Process process = Process.Start(start)!;
        Task<string> output = process.StandardOutput.ReadToEndAsync(), log = process.StandardError.ReadToEndAsync();
        double peak = 0;
        while (!process.WaitForExit(20))
            peak = Math.Max(peak, ReadPeakMegabytes(process));
        double seconds = clock.Elapsed.TotalSeconds;
        return process.ExitCode == 0
            ? new Timing(seconds, peak, output.Result)
            : throw new InvalidOperationException(
                $"{program} {string.Join(' ', words)} ended with {process.ExitCode}:\n{log.Result}");
    }
}
