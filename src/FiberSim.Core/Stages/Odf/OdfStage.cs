using FiberSim.Core.Formats;
using FiberSim.Core.Formats.Hdf5;
using FiberSim.Core.Importing;
using FiberSim.Core.Numerics;
using FiberSim.Core.Orientation;
using FiberSim.Core.Storage;

namespace FiberSim.Core.Stages;

/// <summary>
/// Computes orientation distributions at all levels of detail: of the maps of one section or of several from the lowest z up,
/// of a fiber model, or of an earlier odf.
/// </summary>
public sealed record OdfStage : Stage
{
    /// <summary>The blocks and harmonics. Unless they set block and degree, those of an odf that is read hold.</summary>
    public OdfSettings Settings { get; init; } = new();

    /// <summary>Counts the clusters of blocks whose normalised coefficients lie within this distance of their parent's.</summary>
    public double? Cluster { get; init; }

    /// <summary>An odf on the same blocks, for the angular correlation and the lost peaks.</summary>
    public string? Reference { get; init; }

    /// <summary>In µm; by default the maps'.</summary>
    public double? PixelSize { get; init; }

    /// <summary>The distance from one section to the next, in µm; by default the maps'.</summary>
    public double? Thickness { get; init; }

    /// <summary>The map, such as "retardation", that weighs each pixel.</summary>
    public string? Weight { get; init; }

    /// <summary>Pixels whose retardation is lower are left out.</summary>
    public double? MinRetardation { get; init; }

    /// <summary>Whether pixels outside the maps' tissue mask count too.</summary>
    public bool KeepBackground { get; init; }

    /// <summary>An image that is 0 where pixels are left out: one for all sections, or one for each.</summary>
    public IReadOnlyList<string> Masks { get; init; } = [];

    /// <summary>In place of inputs, another program's direction map for each section, in degrees.</summary>
    public IReadOnlyList<string> Directions { get; init; } = [];

    /// <summary>The inclination maps that go with <see cref="Directions"/>.</summary>
    public IReadOnlyList<string> Inclinations { get; init; } = [];

    /// <summary>In HDF5 or Zarr files, the dataset of the direction and then that of the inclination.</summary>
    public IReadOnlyList<string> Datasets { get; init; } = [];

    /// <summary>Whether <see cref="Directions"/> and <see cref="Inclinations"/> are in radians.</summary>
    public bool IsInRadians { get; init; }

    /// <summary>Whether the inclination has no sign, although its file does not say so.</summary>
    public bool IsUnsigned { get; init; }

    /// <summary>Maps or measurements whose pixels and sections a model takes.</summary>
    public IReadOnlyList<string> Grids { get; init; } = [];

    /// <summary>The part of a model to divide.</summary>
    public Box? Box { get; init; }

    /// <summary>What another program's model leaves open.</summary>
    public ModelImport Import { get; init; } = new();

    internal static Interval ClusterDistances { get; } = new(0, 2);

    /// <inheritdoc/>
    public override void WarmUp()
    {
        Hdf5WarmUp.Writer();
        Odf.WarmUp();
    }

    internal override void AddTo(SettingList list)
    {
        Settings.AddTo(list);
        list.Number("cluster", Cluster, ClusterDistances);
        list.Input("reference", Reference);
        list.Number("pixel", PixelSize, Interval.Positive);
        list.Number("thickness", Thickness, Interval.Positive);
        list.Text("weight", Weight);
        list.Number("min-retardation", MinRetardation, Interval.Share);
        list.Switch("keep-background", KeepBackground);
        list.Inputs("mask", Masks);
        list.Inputs("direction", Directions);
        list.Inputs("inclination", Inclinations);
        list.Texts("dataset", Datasets);
        SettingList.Require(Datasets.Count <= 2, "dataset", "give it once for the direction, and once for the inclination");
        list.Switch("radians", IsInRadians);
        list.Switch("unsigned", IsUnsigned);
        list.Inputs("grid", Grids);
        list.Box("box", Box);
        Import.AddTo(list);
    }

    internal override void Make(StageRun run)
    {
        using var files = new ImageFiles();
        var input = OdfInput.Open(run, this, files);
        SectionVolume stack = input.Source.Grid.Stack;
        if (!input.Source.IsSigned)
            run.Warn("inclination-unsigned", "the inclination has no sign, so each axis counts half upwards and half downwards");
        OdfStage completed = this with
        {
            Settings = input.Settings,
            PixelSize = stack.Pixels.IsSizeUnknown ? null : stack.Pixels.PixelSize,
            Thickness = stack.Thickness,
            Box = Box ?? input.Box,
        };
        using Hdf5Writer output = Hdf5Writer.Create(run.Output, FileKind.Odf, run.HistoryAfter(input.History, completed));
        var writer = new OdfWriter(output, input.Source, input.Settings, input.Reference is not null);
        var summary = new OdfSummary(Cluster ?? 0) { CountsPixels = !input.Source.CountsVolume };
        new OdfPyramid(input.Source, input.Settings, input.Reference).Run(run.Context, (band, agreement) =>
        {
            writer.Write(band, agreement);
            summary.Add(band, agreement);
        });
        if (summary.FilledBlocks == 0)
        {
            throw new InputException(
                $"{(run.Inputs is [var first, ..] ? first : "`direction`")}: no block holds an orientation; " +
                "check the masks and the box, and that the angles are not all NaN");
        }

        output.Commit();
        Report(run, input, summary);
    }

    private void Report(StageRun run, OdfInput input, OdfSummary summary)
    {
        OdfLevel root = summary.Root!;
        run.Report("grid", input.Source.Grid.ToString());
        run.Report("levels", root.Grid.Level + 1);
        run.Report("filled blocks", summary.FilledBlocks);
        if (input.Source.CountsVolume)
            run.Report("fiber volume", root.Counts[0], "µm³");
        else
            run.Report("oriented pixels", root.Counts[0]);
        if (input.Settings.Peaks > 1)
            run.Report("blocks with a crossing", summary.Crossings);
        if (Cluster is not null)
            run.Report("clusters", summary.Clusters);
        foreach ((int index, float[] peak) in root.Peaks.Chunk(3).Where(peak => float.IsFinite(peak[0])).Index())
        {
            var axis = AxisAngles.Of(new Vec3(peak[0], peak[1], peak[2]));
            AxisAngles shown = axis.Direction < 179.95 ? axis : new AxisAngles(0, -axis.Inclination);
            string text = $"direction {shown.Direction:F1}°, inclination {Math.Round(shown.Inclination, 1) + 0.0:F1}°";
            run.Report(new ResultValue($"overall peak {index + 1}", text) { Numbers = [axis.Direction, axis.Inclination] });
        }

        if (input.Reference is not null)
        {
            run.Report("mean angular correlation", summary.MeanCorrelation);
            run.Report("blocks with a lost crossing", summary.LostCrossings);
        }
    }
}
