using System.Runtime.InteropServices;

namespace FiberSim.Cli.Frame;

/// <summary>Turns SIGINT, SIGTERM and SIGUSR1 into a cancellation, so that a stage can save its state and tidy up.</summary>
internal sealed class Signals : IDisposable
{
    private readonly CancellationTokenSource _cancellation = new();
    private readonly PosixSignalRegistration[] _registrations;

    // .NET has no name for SIGUSR1, whose number differs between systems.
    private static readonly PosixSignal TimeLimitSignal = (PosixSignal)(OperatingSystem.IsLinux() ? 10 : 30);

    public Signals() => _registrations =
    [
        .. OperatingSystem.IsWindows() ? [] : new[] { PosixSignalRegistration.Create(TimeLimitSignal, context => Receive(context, ExitCode.Terminated)) },
        PosixSignalRegistration.Create(PosixSignal.SIGINT, context => Receive(context, ExitCode.Interrupted)),
        PosixSignalRegistration.Create(PosixSignal.SIGTERM, context => Receive(context, ExitCode.Terminated)),
    ];

    public CancellationToken Cancellation => _cancellation.Token;
    public ExitCode? Received { get; private set; }

    /// <summary>Whether that was SIGUSR1, which SLURM sends before a job's time limit on request.</summary>
    public bool IsTimeLimitNear { get; private set; }

    public void Dispose()
    {
        foreach (PosixSignalRegistration registration in _registrations)
            registration.Dispose();
        _cancellation.Dispose();
    }

    private void Receive(PosixSignalContext context, ExitCode code)
    {
        // A second Ctrl-C ends the process at once. SLURM and mpirun may repeat SIGTERM while a checkpoint is written.
        context.Cancel = Received is null || code == ExitCode.Terminated;
        IsTimeLimitNear |= context.Signal == TimeLimitSignal;
        Received ??= code;
        _cancellation.Cancel();
    }
}
