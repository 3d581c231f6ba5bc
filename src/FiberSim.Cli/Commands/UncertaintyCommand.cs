using FiberSim.Cli.Frame;
using FiberSim.Cli.Options;
using FiberSim.Cli.Settings;

namespace FiberSim.Cli.Commands;

internal sealed class UncertaintyCommand : Command
{
    public override string Summary => "Analyses a measurement, and adds credible intervals of direction, inclination and trel.";
    public override string Example => "fibersim uncertainty measurement.h5 -o maps.h5";
    public override Operands Operands => SectionOptions.Operands;
    public override Output Output => new("MAPS", "the maps, as HDF5");
    public override IReadOnlyList<Setting> Settings => [.. AnalysisOptions.All, .. SectionOptions.All, CommonSettings.Part];

    public override ExitCode Run(Invocation call) => new AnalyzeCommand().Run(call);
}
