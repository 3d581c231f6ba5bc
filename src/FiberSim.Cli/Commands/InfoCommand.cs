using System.Text.Json.Nodes;
using FiberSim.Cli.Describing;
using FiberSim.Cli.Frame;
using FiberSim.Cli.Settings;
using FiberSim.Core;
using FiberSim.Core.Formats.Hdf5;
using FiberSim.Core.Storage;

namespace FiberSim.Cli.Commands;

internal sealed class InfoCommand : Command
{
    private static readonly Setting<bool> AsJson = Define.Switch("json", "print one JSON object");

    private static readonly IDescriber[] Describers =
    [
        new ModelDescriber(),
        new TissueDescriber(),
        new MapsDescriber(),
        new OdfDescriber(),
    ];

    public override string Summary => "Says what a file holds and how it was made.";
    public override string Example => "fibersim info maps.h5 --json";
    public override Operands Operands => new("FILE", "any HDF5 file, or a model in another format");
    public override IReadOnlyList<Setting> Settings => [AsJson, .. Describers.AllSettings()];

    public override ExitCode Run(Invocation call)
    {
        var probed = ProbedFile.Of(call.Input);
        IDescriber? describer = Describers.FirstOrDefault(describer => describer.Accepts(probed));
        if (describer is null && !probed.IsHdf5)
        {
            throw new InputException(
                $"{call.Input}: info does not know this format; give {Operands.Help}, or 'fibersim convert' it first");
        }

        using Hdf5Reader? file = probed.IsHdf5 ? Hdf5Reader.Open(call.Input) : null;
        var contents = new FileContents(
            file?.Attributes() ?? [],
            [.. describer?.Describe(call) ?? []],
            [.. file?.Arrays().Select(dataset => DatasetSummary.Of(dataset, call.Context)) ?? []],
            [.. RenderCommand.PicturesOf(probed).Select(picture => picture.Name)],
            file?.History.Stages() ?? new JsonArray());
        call.Out.Write(call.Values.Get(AsJson) ? $"{Json.Indented(contents.ToJson())}\n" : contents.ToText());
        return ExitCode.Done;
    }
}
