using FiberSim.Cli.Frame;
using FiberSim.Cli.Settings;
using FiberSim.Cli.Slurm;
using FiberSim.Core;
using FiberSim.Core.Storage;
using Serilog;
using Serilog.Events;

namespace FiberSim.Cli;

internal static class Program
{
    private static int Main(string[] words)
    {
        var terminal = new Terminal();
        if (Answer(words) is { } answer)
        {
            terminal.Out.Write(answer);
            return (int)(words.Length == 0 ? ExitCode.BadInput : ExitCode.Done);
        }

        using var signals = new Signals();
        ILogger? log = null;
        ILogger Log() => log ??= terminal.CreateLog(LogEventLevel.Information, words.Contains(CommonSettings.LogJson.Flag));
        try
        {
            Invocation call = Prepare(words, terminal, signals.Cancellation) with { Signals = signals };
            log = call.Log;
            return (int)call.Run();
        }
        catch (Exception) when (signals.Received is { } signal)
        {
            Log().Warning("stopped by {Signal}",
                signals.IsTimeLimitNear ? "SIGUSR1" : signal == ExitCode.Interrupted ? "SIGINT" : "SIGTERM");
            if (signals.IsTimeLimitNear && Launch.Requeue() is { } obstacle)
                Log().Warning("the job was not requeued: {Obstacle}", obstacle);
            return (int)signal;
        }
        catch (InputException error)
        {
            Log().Error("{Problem}", error.Message);
            return (int)ExitCode.BadInput;
        }
        catch (Exception error)
        {
            Log().Error(Log().IsEnabled(LogEventLevel.Debug) ? error : null, "{Problem}", Describe(error));
            return (int)ExitCode.Failed;
        }
        finally
        {
            terminal.ClearStatus();
        }
    }

    /// <summary>The help or the version, if that is all that was asked for.</summary>
    private static string? Answer(string[] words) => words switch
    {
        [] or ["--help" or "-h" or "help"] => HelpText.Overview(),
        ["--version"] => $"{History.Version}\n",
        ["help", var name] when CommandList.Find(name) is { } command => HelpText.For(command),
        [var name, .. var rest] when (rest.Contains("--help") || rest.Contains("-h")) && CommandList.Find(name) is { } command =>
            HelpText.For(command),
        _ => null,
    };

    private static Invocation Prepare(string[] words, Terminal terminal, CancellationToken cancellation)
    {
        Command command = CommandList.Find(words[0])
            ?? throw new InputException($"fibersim has no command '{words[0]}'; {Words.Suggest(words[0], CommandList.Names)}");
        if (command.WarmUp is { } warmUp && Environment.ProcessorCount > 1)
            new Thread(warmUp.Invoke) { IsBackground = true }.Start();
        var line = CommandLine.Parse(command, words[1..]);
        bool isQuiet = line.Values.Get(CommonSettings.Quiet), isVerbose = line.Values.Get(CommonSettings.Verbose);
        LogEventLevel level = isQuiet ? LogEventLevel.Warning : isVerbose ? LogEventLevel.Debug : LogEventLevel.Information;
        ILogger log = terminal.CreateLog(level, line.Values.Get(CommonSettings.LogJson));
        return new Invocation(command, line.Inputs, line.Output, line.Values, line.Study)
        {
            Log = log,
            Out = terminal.Out,
            Context = new RunContext
            {
                Threads = line.Values.Optional(CommonSettings.Threads) ?? CommonSettings.GrantedCpus,
                Progress = isQuiet ? null : new ProgressDisplay(terminal, log),
                Cancellation = cancellation,
            },
        };
    }

    public static string Describe(Exception error) => error.GetBaseException() switch
    {
        OutOfMemoryException => "the memory ran out; make the job smaller, split it with --part, or ask for more",
        IOException or UnauthorizedAccessException =>
            $"{error.GetBaseException().Message.TrimEnd('.')}; older outputs are unchanged",
        var cause => $"unexpected failure: {cause.Message.TrimEnd('.')} ({cause.GetType().Name}); --verbose shows where",
    };
}
