using FiberSim.Cli.Frame;

namespace FiberSim.Cli.Commands;

internal sealed class OdfCommand : Command
{
    public override string Summary => "Computes orientation distributions of maps or of a fiber model, at all levels of detail.";
    public override string Example => "fibersim odf maps.h5 --block 16,16,1 -o odf.h5";
    public override Operands Operands => new("MAPS...|FIBERS", "the maps of one or more sections, or a fiber model", Most: int.MaxValue);
    public override Output Output => new("ODF", "the distributions, as HDF5");

    public override ExitCode Run(Invocation call) => throw new NotSupportedException();
}
