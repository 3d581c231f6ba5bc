using System.Runtime.InteropServices;

namespace FiberSim.Cli.Frame;

/// <summary>Turns SIGINT, SIGTERM and SIGUSR1 into a cancellation, so that a stage can save its state and tidy up.</summary>
internal sealed class Signals : IDisposable
{
    // .NET has no name for SIGUSR1, whose number differs between systems.
    private static readonly PosixSignal TimeLimitSignal = (PosixSignal)(OperatingSystem.IsLinux() ? 10 : 30);

    private readonly CancellationTokenSource _cancellation = new();
    private readonly List<PosixSignalRegistration> _registrations = [];

    public Signals()
    {
        void Register(PosixSignal signal, ExitCode code) =>
            _registrations.Add(PosixSignalRegistration.Create(signal, context => Receive(context, code)));

        Register(PosixSignal.SIGINT, ExitCode.Interrupted);
        Register(PosixSignal.SIGTERM, ExitCode.Terminated);
        if (!OperatingSystem.IsWindows())
            Register(TimeLimitSignal, ExitCode.Terminated);
    }

    public CancellationToken Cancellation => _cancellation.Token;
    public ExitCode? Received { get; private set; }

    /// <summary>Whether that was SIGUSR1, which SLURM sends before a job's time limit on request.</summary>
    public bool IsTimeLimitNear { get; private set; }

    /// <summary>
    /// What was received, as a number that another process can <see cref="Adopt"/>. The time limit is the greatest.
    /// </summary>
    public int Number => IsTimeLimitNear ? int.MaxValue : (int)(Received ?? 0);

    /// <summary>Acts as if the signal that another rank of an MPI job has received had come here too.</summary>
    public void Adopt(int number)
    {
        IsTimeLimitNear |= number == int.MaxValue;
        Received ??= number == (int)ExitCode.Interrupted ? ExitCode.Interrupted : ExitCode.Terminated;
        _cancellation.Cancel();
    }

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
