using FiberSim.Cli.Distributions;
using FiberSim.Cli.Frame;
using FiberSim.Cli.Options;
using FiberSim.Cli.Settings;
using FiberSim.Core;
using FiberSim.Core.Formats.Hdf5;
using FiberSim.Core.Importing;
using FiberSim.Core.Numerics;
using FiberSim.Core.Orientation;
using FiberSim.Core.Storage;

namespace FiberSim.Cli.Commands;

internal sealed class OdfCommand : Command
{
    public override string Summary => "Computes orientation distributions of maps or of a fiber model, at all levels of detail.";
    public override string Example => "fibersim odf maps.h5 --block 16,16,1 -o odf.h5";

    public override Operands Operands => new("MAPS...|FIBERS",
        "the maps of one section, or of several from the lowest z up; or a fiber model; or an odf, to compare it",
        Least: 0, Most: int.MaxValue);

    public override Output Output => new("ODF", "the distributions, as HDF5");
    public override IReadOnlyList<Setting> Settings => [.. OdfOptions.All, .. OdfInput.AllSettings];
    public override Action WarmUp => (Action)Hdf5WarmUp.Writer + Odf.WarmUp;

    public override ExitCode Run(Invocation call)
    {
        using var files = new ImageFiles();
        var input = OdfInput.Open(call, files);
        call.Values.Choose(OdfInput.Pixel, input.Source.Grid.Stack.Pixels.PixelSize);
        call.Values.Choose(OdfInput.Thickness, input.Source.Grid.Stack.Thickness);
        if (!input.Source.IsSigned)
            call.Log.Warning("the inclination has no sign, so each axis counts half upwards and half downwards");

        using Hdf5Writer output = Hdf5Writer.Create(call.Output, FileKind.Odf, call.HistoryAfter(input.History));
        var writer = new OdfWriter(output, input.Source, input.Settings, input.Reference is not null);
        var summary = new OdfSummary(call.Values.Optional(OdfOptions.Cluster) ?? 0);
        new OdfPyramid(input.Source, input.Settings, input.Reference).Run(call.Context, (band, agreement) =>
        {
            writer.Write(band, agreement);
            summary.Add(band, agreement);
        });
        if (summary.FilledBlocks == 0)
        {
            throw new InputException($"{(call.Inputs.Count > 0 ? call.Input : "--direction")}: no block holds an orientation; " +
                "check the masks and the box, and that the angles are not all NaN");
        }
        output.Commit();
        Report(call, input, summary);
        return ExitCode.Done;
    }

    private static void Report(Invocation call, OdfInput input, OdfSummary summary)
    {
        OdfLevel root = summary.Root!;
        call.Report("grid", input.Source.Grid.ToString());
        call.Report("levels", root.Grid.Level + 1);
        call.Report("filled blocks", summary.FilledBlocks);
        if (input.Source.CountsVolume)
            call.Report("fiber volume", root.Counts[0], "µm³");
        else
            call.Report("oriented pixels", root.Counts[0]);
        if (input.Settings.Peaks > 1)
            call.Report("blocks with a crossing", summary.Crossings);
        if (call.Values.Has(OdfOptions.Cluster))
            call.Report("clusters", summary.Clusters);
        foreach ((int index, float[] peak) in root.Peaks.Chunk(3).Where(peak => float.IsFinite(peak[0])).Index())
        {
            var axis = AxisAngles.Of(new Vec3(peak[0], peak[1], peak[2]));
            call.Report($"overall peak {index + 1}",
                $"direction {axis.Direction:F1}°, inclination {Math.Round(axis.Inclination, 1) + 0.0:F1}°");
        }
        if (input.Reference is not null)
        {
            call.Report("mean angular correlation", summary.MeanCorrelation);
            call.Report("blocks with a lost crossing", summary.LostCrossings);
        }
    }
}
