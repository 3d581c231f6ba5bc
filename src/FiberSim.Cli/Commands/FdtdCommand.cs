using FiberSim.Cli.Frame;

namespace FiberSim.Cli.Commands;

internal sealed class FdtdCommand : Command
{
    public override string Summary => "Simulates the 3D-PLI measurement of a small sample, by Maxwell's equations.";
    public override string Example => "fibersim fdtd solved.h5 --box=-2,-2,-2,2,2,2 -o measurement.h5";
    public override Operands Operands => new("FIBERS|TISSUE", "a fiber model, or a volume of voxelize, h5py or fastPLI");
    public override Output Output => new("F", "the measurement");

    public override ExitCode Run(Invocation call) => ExitCode.Failed;
}
