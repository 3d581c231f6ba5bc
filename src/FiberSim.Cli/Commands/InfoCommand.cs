using FiberSim.Cli.Frame;
using FiberSim.Cli.Settings;
using FiberSim.Core.Storage.Hdf5;

namespace FiberSim.Cli.Commands;

internal sealed class InfoCommand : Command
{
    public override string Summary => "Says what a file holds and how it was made.";
    public override string Example => "fibersim info maps.h5";
    public override Operands Operands => new("FILE", "any HDF5 file");
    public override IReadOnlyList<Setting> Settings => [];

    public override ExitCode Run(Invocation call)
    {
        using Hdf5Reader file = Hdf5Reader.Open(call.Input);
        foreach ((string name, object value) in file.Attributes())
            call.Report(name, $"{value}");
        foreach (Hdf5Array array in file.Arrays())
            call.Report(array.Name, $"{array.Type} {array.ShapeText} {array.Units}");
        return ExitCode.Done;
    }
}
