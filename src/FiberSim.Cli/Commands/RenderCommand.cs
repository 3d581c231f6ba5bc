using FiberSim.Cli.Frame;
using FiberSim.Cli.Rendering;
using FiberSim.Cli.Settings;
using FiberSim.Core;
using FiberSim.Core.Files;
using FiberSim.Viz.Drawing;

namespace FiberSim.Cli.Commands;

internal sealed class RenderCommand : Command
{
    public static readonly Setting<string> Show = Define.Text("show", "NAME",
        "the picture to draw, such as fom or any map's name; " +
        "'fibersim info' lists a file's pictures") with
    { Otherwise = "the file's first" };

    private static readonly IRenderer[] Renderers =
    [
        new ModelRenderer(),
        new TissueRenderer(),
        new MapsRenderer(),
        new UncertaintyRenderer(),
        new MeasurementRenderer(),
        new ScatteringRenderer(),
        new OdfRenderer(),
    ];

    public override string Summary => "Draws a file as a PNG picture.";
    public override string Example => "fibersim render maps.h5 --show fom --colors hsv-black -o fom.png";
    public override Operands Operands => new("FILE", "fibers, tissue, a measurement, maps or an odf");
    public override Output Output => new("F.png", "the picture");
    public override IReadOnlyList<Setting> Settings => [Show, .. PictureSettings.All, .. Renderers.AllSettings()];

    public static IReadOnlyList<(string Name, IRenderer Renderer)> PicturesOf(ProbedFile file) =>
        [.. Renderers.SelectMany(renderer => renderer.PicturesOf(file).Select(name => (name, renderer)))];

    /// <summary>A picture for another command's page, which reports nothing of its own.</summary>
    public byte[] DrawPng((string Name, IRenderer Renderer) picture, string path, int size, SettingValues values, Invocation call)
    {
        values.Set(PictureSettings.Size, [$"{size}"], PictureSettings.Size.Flag);
        using Picture drawn =
            picture.Renderer.Draw(picture.Name, call with { Command = this, Inputs = [path], Values = values, Figures = [] });
        return drawn.ToPng();
    }

    public override ExitCode Run(Invocation call)
    {
        if (!InputFile.HasExtension(call.Output, ".png"))
            throw new InputException($"{call.Output}: render writes PNG; end the name in .png");
        IReadOnlyList<(string Name, IRenderer Renderer)> pictures = PicturesOf(ProbedFile.Of(call.Input));
        if (pictures.Count == 0)
        {
            throw new InputException(
                $"{call.Input}: render cannot draw this file; give {Operands.Help}, or 'fibersim convert' it first");
        }

        string name = call.Values.Optional(Show) ?? pictures[0].Name;
        IRenderer renderer = pictures.FirstOrDefault(picture => picture.Name == name).Renderer ?? throw call.Values.Invalid(
            Show, $"{call.Input} has no picture '{name}'; {Words.Suggest(name, pictures.Select(picture => picture.Name))}");
        using Picture drawn = renderer.Draw(name, call);
        drawn.Save(call.Output);
        return ExitCode.Done;
    }
}
