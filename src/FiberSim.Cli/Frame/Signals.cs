using System.Runtime.InteropServices;

namespace FiberSim.Cli.Frame;

/// <summary>Turns SIGINT and SIGTERM into a cancellation, so that a stage can save its state and tidy up.</summary>
internal sealed class Signals : IDisposable
{
    private readonly CancellationTokenSource _cancellation = new();
    private readonly PosixSignalRegistration[] _registrations;

    public Signals() => _registrations =
    [
        PosixSignalRegistration.Create(PosixSignal.SIGINT, context => Receive(context, ExitCode.Interrupted)),
        PosixSignalRegistration.Create(PosixSignal.SIGTERM, context => Receive(context, ExitCode.Terminated)),
    ];

    public CancellationToken Cancellation => _cancellation.Token;
    public ExitCode? Received { get; private set; }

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
        Received ??= code;
        _cancellation.Cancel();
    }
}
