using System.Text.Json.Nodes;
using FiberSim.Cli.Frame;
using FiberSim.Cli.Options;
using FiberSim.Core.Numerics;
using FiberSim.Core.Stages;
using FiberSim.Studies.Settings;
using FiberSim.Viz.Rendering;

namespace FiberSim.Cli.Commands;

internal sealed class InfoCommand : Command
{
    private static readonly Setting<Box> Box =
        Define.Box("box", "where a model's volume fraction, collisions and orientations are measured, in µm") with
        {
            Otherwise = "its bounds",
        };

    public override string Summary => "Says what a file holds and how it was made.";

    public override string Example => "fibersim info maps.h5 --json";

    public override Operands Operands => new("FILE", "any HDF5 file, or a model in another format");

    public override IReadOnlyList<Setting> Settings => [CommonSettings.Json, Box, .. ModelInputOptions.All];

    public override ExitCode Run(Invocation call)
    {
        // A stored warning may name the settings of any command.
        string AsFlags(string line) => line.Contains('`')
            ? call.Commands.Aggregate(line, (text, command) => command.CreateValues().Spell(text, asKeys: false))
            : line;

        var file = new FileDescription(call.Input, call.Values.Optional(Box), ModelInputOptions.From(call.Values), call.Context);
        string[] pictures = [.. RenderStage.PicturesOf(call.Input).Select(picture => picture.Name)];
        if (call.PrintsJson)
        {
            JsonObject json = file.ToJson();
            json["pictures"] = new JsonArray([.. pictures.Select(name => (JsonNode)name)]);
            call.Out.WriteLine(Json.Indented(json));
        }
        else
        {
            IEnumerable<string> lines =
                file.ToLines().Concat(pictures.Length > 0 ? [$"pictures: {string.Join(", ", pictures)}"] : []);
            call.Out.WriteLine(string.Join('\n', lines.Select(line => Terminal.Printable(AsFlags(line)))));
        }

        return ExitCode.Done;
    }
}
