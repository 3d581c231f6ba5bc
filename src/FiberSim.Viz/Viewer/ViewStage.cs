using FiberSim.Core;
using FiberSim.Core.Files;
using FiberSim.Core.Formats;
using FiberSim.Core.Importing;
using FiberSim.Core.Numerics;
using FiberSim.Core.Stages;
using FiberSim.Viz.Drawing;
using FiberSim.Viz.Maps;
using FiberSim.Viz.Rendering;

namespace FiberSim.Viz.Viewer;

/// <summary>Writes one interactive page, which needs no server and no network.</summary>
public sealed record ViewStage : Stage
{
    public const string Inputs = "fibers, measurements, maps or odfs";

    private const double Megabyte = 1e6;
    private const int PictureSize = 560;

    /// <summary>The page's heading; by default the files' names.</summary>
    public string? Title { get; init; }

    /// <summary>The most data in the page, in MB; more is thinned out.</summary>
    public double Budget { get; init; } = 40;

    public PixelRegion? Region { get; init; }

    /// <inheritdoc cref="RenderStage.Box"/>
    public Box? Box { get; init; }

    public OrientationScheme? Colors { get; init; }

    /// <inheritdoc cref="RenderStage.Weight"/>
    public string? Weight { get; init; }

    /// <inheritdoc cref="RenderStage.KeepBackground"/>
    public bool KeepBackground { get; init; }

    public ModelImport Import { get; init; } = new();

    internal override bool WritesHdf5 => false;

    /// <summary>The picture for browsers without WebGL.</summary>
    private RenderStage Still => new()
    {
        Size = PictureSize,
        Region = Region,
        Box = Box,
        Colors = Colors,
        Weight = Weight,
        KeepBackground = KeepBackground,
        Import = Import,
    };

    internal override void AddTo(SettingList list)
    {
        list.Number("budget", Budget, new Interval(0.1, 400));
        Still.Check();
    }

    internal override void Make(StageRun run)
    {
        if (!InputFile.HasExtension(run.Output, ".html", ".htm"))
            throw new InputException($"{run.Output}: view writes a web page; end the name in .html");
        if (run.Inputs.Count == 0)
            throw new InputException($"view has nothing to show; name {Inputs}");
        using var files = new ImageFiles();
        var inputs = new ViewInputs(run, this, files);
        OrientationScheme scheme = Colors ?? (inputs.IsSli ? OrientationScheme.HsvBlack : Still.Scheme);
        var contents =
            new PageContents(Budget * Megabyte, run.Inputs.Count) { Scheme = scheme, Weight = Weight ?? "", Box = Box };
        byte[] picture = [];
        Action[] jobs = [() => inputs.AddTo(contents), () => picture = Still.DrawPng(inputs.Leading, run.Context)];
        run.Context.For(jobs.Length, job => jobs[job]());

        string title = Title ?? string.Join(", ", run.Inputs.Select(Path.GetFileName));
        OutputFile.Write(run.Output, stream => ViewerPage.Write(stream, title, contents, picture));
        double size = new FileInfo(RealPath.Of(run.Output)).Length;
        run.Report(ResultValue.Of("page size", Math.Round(size / Megabyte, 2), "MB") with { Number = size, Unit = "" });
        run.Report("detail", contents.Reductions.Count == 0 ? "full" : string.Join(' ', contents.Reductions));
    }
}
