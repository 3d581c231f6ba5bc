using FiberSim.Cli.Converting;
using FiberSim.Cli.Frame;
using FiberSim.Cli.Settings;
using FiberSim.Core;

namespace FiberSim.Cli.Commands;

internal sealed class ConvertCommand : Command
{
    // The first that accepts an input converts it.
    private static readonly IConversion[] Conversions =
    [
        new TissueConversion(),
        new ModelConversion(),
        new SectionConversion(),
        new OdfConversion(),
    ];

    public override string Summary => "Converts between other programs' formats and FiberSim's, by extension.";
    public override string Example => "fibersim convert model.dat -o model.h5";
    public override Operands Operands =>
        new("IN...", string.Join("; ", Conversions.Select(kind => kind.Formats)), Least: 0, Most: int.MaxValue);
    public override Output Output => new("OUT", "the converted file; its extension chooses the format") { IsHdf5 = false };
    public override IReadOnlyList<Setting> Settings => [.. Conversions.AllSettings()];

    public override ExitCode Run(Invocation call)
    {
        // Ready-made maps come through options, without an operand.
        ProbedFile? first = call.Inputs.Count == 0 ? null : ProbedFile.Of(call.Input);
        IConversion conversion =
            Conversions.FirstOrDefault(kind => first is null ? kind is SectionConversion : kind.Accepts(first, call))
            ?? throw new InputException($"{call.Input}: convert does not know this format; it takes {Operands.Help}");
        conversion.Convert(call);
        return ExitCode.Done;
    }
}
