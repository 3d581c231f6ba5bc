namespace FiberSim.Cli.Frame;

internal enum ExitCode
{
    Done = 0,
    Different = 1,
    BadInput = 2,
    NotConverged = 3,
    Failed = 4,
    Interrupted = 130,
    Terminated = 143,
}
