using FiberSim.Cli.Frame;
using FiberSim.Cli.Options;
using FiberSim.Cli.Rendering;
using FiberSim.Cli.Settings;
using FiberSim.Cli.Viewing;
using FiberSim.Core;
using FiberSim.Core.Files;
using FiberSim.Core.Importing;
using FiberSim.Viz.Viewer;

namespace FiberSim.Cli.Commands;

internal sealed class ViewCommand : Command
{
    /// <summary>A sweep has a page for each combination, so a study's are smaller.</summary>
    public const double StudyBudget = 12;

    public static readonly Setting<string> Title =
        Define.Text("title", "TEXT", "the page's heading") with { Otherwise = "the files' names" };

    public static readonly Setting<double> Budget = Define.Number("budget", "MB",
        $"the most data in the page, in MB, or {StudyBudget} in a study; more is thinned out", new Interval(0.1, 400), 40);

    /// <summary>The options that mean here what they mean for <c>render</c>.</summary>
    public static readonly IReadOnlyList<Setting> Looks = [PictureSettings.Colors, MapsRenderer.Weight];

    private const double Megabyte = 1e6;
    private const int PictureSize = 560;

    private static readonly Setting[] OfPicture = [PictureSettings.Region, ModelRenderer.Box, .. Looks, .. ModelInputOptions.All];

    public override string Summary => "Writes one interactive page, which needs no server and no network.";
    public override string Example => "fibersim view solved.h5 measurement.h5 maps.h5 odf.h5 -o view.html";
    public override Operands Operands => new("FILE...", "fibers, measurements, maps or odfs", Most: int.MaxValue);
    public override Output Output => new("F.html", "the page");
    public override IReadOnlyList<Setting> Settings => [Title, Budget, .. OfPicture];

    public override ExitCode Run(Invocation call)
    {
        if (!InputFile.HasExtension(call.Output, ".html", ".htm"))
            throw new InputException($"{call.Output}: view writes a web page; end the name in .html");
        using var files = new ImageFiles();
        var inputs = new ViewInputs(call, files);
        var contents = new PageContents(call.Values.Get(Budget) * Megabyte, call.Inputs.Count)
        {
            Scheme = call.Values.Get(PictureSettings.Colors),
            Weight = call.Values.Optional(MapsRenderer.Weight) ?? "",
            Box = call.Values.Optional(ModelRenderer.Box),
        };
        byte[] picture = [];
        Action[] jobs = [() => inputs.AddTo(contents), () => picture = StaticPicture(call, inputs.Leading)];
        call.Context.For(jobs.Length, job => jobs[job]());

        string title = call.Values.Optional(Title) ?? string.Join(", ", call.Inputs.Select(Path.GetFileName));
        OutputFile.Write(call.Output, stream => ViewerPage.Write(stream, title, contents, picture));
        call.Report("page size", Math.Round(new FileInfo(RealPath.Of(call.Output)).Length / Megabyte, 2), "MB");
        call.Report(
            "detail", contents.Reductions.Count == 0 ? "full" : Terminal.Printable(string.Join(' ', contents.Reductions)));
        return ExitCode.Done;
    }

    /// <summary>What <c>render</c> draws of this file, for browsers without WebGL.</summary>
    private static byte[] StaticPicture(Invocation call, string path)
    {
        var render = new RenderCommand();
        SettingValues values = render.CreateValues();
        Array.ForEach(OfPicture, setting => values.Take(call.Values, setting));
        return render.DrawPng(RenderCommand.PicturesOf(ProbedFile.Of(path))[0], path, PictureSize, values, call);
    }
}
