using FiberSim.Cli.Frame;

namespace FiberSim.Cli.Commands;

internal sealed class AnalyzeCommand : Command
{
    public override string Summary => "Not available yet.";
    public override string Example => "fibersim analyze IN -o OUT";
    public override Operands Operands => new("IN", "the input");

    public override ExitCode Run(Invocation call) => throw new NotSupportedException(Summary);
}
