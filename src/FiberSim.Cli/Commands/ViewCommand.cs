using FiberSim.Cli.Frame;

namespace FiberSim.Cli.Commands;

internal sealed class ViewCommand : Command
{
    public override string Summary => "Writes one interactive page, which needs no server and no network.";
    public override string Example => "fibersim view solved.h5 measurement.h5 maps.h5 odf.h5 -o view.html";
    public override Operands Operands => new("FILE...", "fibers, a measurement, maps and an odf", Most: int.MaxValue);
    public override Output Output => new("F.html", "the page");

    public override ExitCode Run(Invocation call) => throw new NotSupportedException();
}
