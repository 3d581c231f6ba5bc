using FiberSim.Core.Fibers;
using FiberSim.Core.Fibers.Design;
using FiberSim.Core.Formats.Hdf5;
using FiberSim.Core.Numerics;
using FiberSim.Core.Storage;

namespace FiberSim.Core.Stages;

/// <summary>Builds a fiber model. The job's inputs name what the design came from, for the history and the warnings.</summary>
/// <param name="Design">The bundles and cells.</param>
public sealed record GenerateStage(ModelDesign Design) : Stage
{
    /// <summary>A model of more points is built twice, to be counted and to be written, and is never held whole.</summary>
    private const double MostHeldPoints = 4e6;

    internal override void AddTo(SettingList list) => Design.AddTo(list);

    internal override void Make(StageRun run)
    {
        MyelinResults.WarnOfThinAxons(run, Design);
        var forecast = BundleForecast.Of(Design);
        run.Note($"making about {forecast.Fibers:N0} fibers with {forecast.Points:N0} points");
        using Hdf5Writer file = Hdf5Writer.Create(run.Output, FileKind.Fibers, run.HistoryAfter(WarningsOf(run.Inputs)));
        file.RequireSpace(FibersFile.BytesPerPoint * forecast.Points);
        double points = 0;
        FiberStream model = ModelGenerator.Stream(Design, run.Context, estimate =>
            file.RequireSpace(FibersFile.BytesPerPoint * (points = estimate)));
        FiberCounts counts = FibersFile.Write(file, points <= MostHeldPoints ? FiberStream.Of(model.Collect()) : model);
        run.Report(ModelResults.Counts(model.Outline, counts));
        if (model.Outline.Cells.Count > 0)
            run.Report("cell bodies", model.Outline.Cells.Count);
    }

    /// <summary>A bundle may be a model that an earlier stage has warned of.</summary>
    private static History WarningsOf(IEnumerable<string> inputs) => History.OfAll(
    [
        History.Empty,
        .. inputs.Where(path => File.Exists(path) && Hdf5Reader.IsHdf5(path)).Select(path =>
        {
            using Hdf5Reader file = Hdf5Reader.Open(path);
            return file.History;
        }),
    ]);
}
