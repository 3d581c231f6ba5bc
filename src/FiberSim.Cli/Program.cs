using FiberSim.Cli.Frame;
using FiberSim.Core;
using FiberSim.Core.Stages;
using FiberSim.Studies.Settings;
using FiberSim.Studies.Slurm;
using Serilog;
using Serilog.Events;

namespace FiberSim.Cli;

internal static class Program
{
    private static int Main(string[] words)
    {
        AddressSpace.Economize();
        var terminal = new Terminal();
        int code = Run(words, terminal);
        if (terminal.LostOutput is not { } cause)
            return code;
        terminal.CreateLog(LogEventLevel.Error, words.Contains(CommonSettings.LogJson.Flag)).Error(
            "stdout could not be written ({Cause:l}); the command went on, and the files that it wrote are whole", cause);
        return code == (int)ExitCode.Done ? (int)ExitCode.Failed : code;
    }

    private static int Run(string[] words, Terminal terminal)
    {
        if (Answer(words) is { } answer)
        {
            terminal.Out.Write(answer);
            return (int)(words.Length == 0 ? ExitCode.BadInput : ExitCode.Done);
        }

        using var signals = new Signals();
        Invocation? call = null;
        ILogger? log = null;
        ILogger Log() => log ??= terminal.CreateLog(LogEventLevel.Information, words.Contains(CommonSettings.LogJson.Flag));
        string AfterSignal() => signals.IsTimeLimitNear ? "; the job is not requeued" : "";

        void PrintFailure(string message, string? setting)
        {
            if ((call?.PrintsJson ?? words.Contains(CommonSettings.Json.Flag)) && Launch.IsFirstRank)
                terminal.Out.WriteLine(Json.OfFailure(message, setting, call?.WarningsToJson() ?? []));
        }

        try
        {
            call = Prepare(words, terminal, signals.Cancellation) with { Signals = signals };
            log = call.Log;
            return (int)call.Run();
        }
        catch (Exception error) when (error.GetBaseException() is OperationCanceledException && signals.Received is { } signal)
        {
            Log().Warning("stopped by {Signal:l}",
                signals.IsTimeLimitNear ? "SIGUSR1" : signal == ExitCode.Interrupted ? "SIGINT" : "SIGTERM");
            if (signals.IsTimeLimitNear && Launch.Requeue() is { } obstacle)
                Log().Warning("the job was not requeued: {Obstacle:l}", obstacle);
            return (int)signal;
        }
        catch (InputException error)
        {
            Log().Error("{Problem:l}{Note:l}", error.Message, AfterSignal());
            PrintFailure(error.Message, error.Setting);
            return (int)ExitCode.BadInput;
        }
        catch (Exception error)
        {
            Log().Error(Log().IsEnabled(LogEventLevel.Debug) ? error : null, "{Problem:l}{Note:l}", Failure.Describe(error),
                AfterSignal());
            PrintFailure(Failure.Describe(error), null);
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
        [] or ["--help" or "-h" or "help"] => HelpText.Overview(CommandList.All),
        ["--version"] => $"{Stage.Version}\n",
        ["help", var name] when CommandList.Find(name) is { } command => HelpText.For(command),
        [var name, .. var rest] when (rest.Contains("--help") || rest.Contains("-h")) && CommandList.Find(name) is { } command =>
            HelpText.For(command),
        _ => null,
    };

    private static Invocation Prepare(string[] words, Terminal terminal, CancellationToken cancellation)
    {
        Command command = CommandList.Find(words[0])
            ?? throw new InputException($"fibersim has no command '{words[0]}'; {Spelling.Suggest(words[0], CommandList.Names)}");
        if (command.WarmUp is { } warmUp && Environment.ProcessorCount > 1)
            new Thread(warmUp.Invoke) { IsBackground = true }.Start();
        var line = CommandLine.Parse(command, words[1..], CommandList.All);
        bool isQuiet = line.Values.Get(CommonSettings.Quiet), isVerbose = line.Values.Get(CommonSettings.Verbose);
        LogEventLevel level = isQuiet ? LogEventLevel.Warning : isVerbose ? LogEventLevel.Debug : LogEventLevel.Information;
        ILogger log = terminal.CreateLog(level, line.Values.Get(CommonSettings.LogJson));
        return new Invocation(command, line.Inputs, line.Output, line.Values, line.Study)
        {
            Commands = CommandList.All,
            Log = log,
            Out = terminal.Out,
            Context = line.Values.Explaining(() => new RunContext
            {
                Threads = line.Values.Optional(CommonSettings.Threads) ?? CommonSettings.GrantedCpus,
                Progress = isQuiet ? null : new ProgressDisplay(terminal, log),
                Cancellation = cancellation,
            }, asKeys: false),
        };
    }
}
