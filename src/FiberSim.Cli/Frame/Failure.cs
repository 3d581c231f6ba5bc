namespace FiberSim.Cli.Frame;

/// <summary>A failure that is not the input's fault, in one line.</summary>
internal static class Failure
{
    public static string Describe(Exception error) => error.GetBaseException() switch
    {
        OutOfMemoryException => "the memory ran out; make the job smaller, split it with --part, or ask for more",
        IOException or UnauthorizedAccessException =>
            $"{error.GetBaseException().Message.TrimEnd('.')}; no file is left half written",
        var cause => $"unexpected failure: {cause.Message.TrimEnd('.')} ({cause.GetType().Name}); --verbose shows where",
    };
}
