using FiberSim.Cli.Frame;

namespace FiberSim.Cli.Commands;

internal sealed class SolveCommand : Command
{
    public override string Summary => "Not available yet.";
    public override string Example => "fibersim solve IN -o OUT";
    public override Operands Operands => new("IN", "the input");

    public override ExitCode Run(Invocation call) => throw new NotSupportedException(Summary);
}
