using FiberSim.Core.Analysis;
using FiberSim.Core.Formats.Hdf5;
using FiberSim.Core.Numerics;
using FiberSim.Core.Polarimetry;
using FiberSim.Core.Scattering;
using FiberSim.Core.Storage;
using FiberSim.Core.Storage.Maps;

namespace FiberSim.Core.Stages;

/// <summary>What <see cref="AnalyzeStage"/> does with a measurement of scattered light.</summary>
internal sealed class SliRun(StageRun run, AnalyzeStage stage, SectionInput input)
{
    private const string Unused = "it is for 3D-PLI, and this is scattered light imaging; leave it out";

    /// <summary>In steps of the azimuth. A peak that one image alone shows is one step wide.</summary>
    private const double SingleImage = 1.05;

    /// <summary>Each part looks for the glass itself, since that takes only a few rows.</summary>
    public void Make(Preparation preparation)
    {
        run.Settings.Refuse(["inclination", "gain", "fourier", .. stage.Settings.References.Select(value => value.Name)], Unused);
        SettingList.Require(stage.Settings.GivenMaxTrel is null, "max-trel", Unused);
        using Hdf5Reader? pli = stage.PliMaps is { } path ? Hdf5Reader.Open(path) : null;
        Section section = pli is null ? input.Section : WithMapsOf(pli);
        var analysis = new SliAnalysis(section, stage.Settings.KeepBackground, stage.PeakPosition, run.Context);
        input.ReportAssumptions(section, gain: null);
        CheckAgreement(analysis);
        if (analysis.PeakSteps < SingleImage)
        {
            run.Warn("peaks-between-azimuths", $"{section.Name}: most peaks show in a single image, so directions can be " +
                "half a step off, and populations can be missed; light the section from more azimuths");
        }
        AnalyzeStage completed = stage with
        {
            Import = input.Completed with { Modality = Modality.Sli },
            PeakPosition = analysis.Position,
        };
        History history = run.HistoryAfter(input.History, completed);
        if (run.Job.Prepares)
        {
            preparation.Write(history);
            return;
        }

        using var output = new PictureWriter(run.Output, FileKind.Maps, history, section.Grid, run.PartOf(completed));
        var maps = new AnalysisWriter(output, section, analysis.Maps);
        output.File.SetModality(Modality.Sli);
        output.Begin();
        SliSummary summary = analysis.Run(output.Rows, run.Context, maps.Write);
        if (summary.ValidPixels == 0 && run.Job.Part is null)
        {
            throw new InputException(
                $"{section.Name}: it has no valid pixel; check `mask`, `saturation`, and the images for NaN");
        }
        input.WarnOf(summary.Rejections);
        output.Commit();
        run.Report("peak position", SettingList.NameOf(analysis.Position));
        if (analysis.Glass.IsFound)
            run.Report("most intensity of glass", analysis.Glass.MostIntensity);
        run.Report(SliResults.Of(summary));
    }

    private Section WithMapsOf(Hdf5Reader file)
    {
        var maps = new MapsFile(file);
        (PixelGrid own, PixelGrid other) = (input.Section.Grid, maps.Grid);
        SettingList.Require(maps.Has(MapName.Direction) && maps.Has(MapName.Inclination), "pli-maps",
            $"{file.Path} has no direction and inclination; give what 'fibersim analyze' makes of the 3D-PLI measurement");
        SettingList.Require((own.Rows, own.Columns) == (other.Rows, other.Columns), "pli-maps",
            $"{file.Path} has {other.Columns} × {other.Rows} pixels, and {input.Section.Name} has {own.Columns} × {own.Rows}; " +
            "register both measurements on one grid");
        if (!own.IsSizeUnknown && !other.IsSizeUnknown
            && Math.Abs(own.PixelSize - other.PixelSize) * Math.Max(own.Rows, own.Columns) > own.PixelSize / 2)
        {
            run.Warn("pixels-differ", $"{file.Path} has pixels of {other.PixelSize:G4} µm, and {input.Section.Name} of " +
                $"{own.PixelSize:G4} µm, so they may show different places; register both on one grid, or correct `pixel`");
        }
        return input.Section with
        {
            Maps = new Dictionary<string, MapReader>(input.Section.Maps)
            {
                [SliMap.PliDirection] = (rows, values) => maps.ReadBand(MapName.Direction, rows, values),
                [SliMap.PliInclination] = (rows, values) => maps.ReadBand(MapName.Inclination, rows, values),
            },
        };
    }

    private void CheckAgreement(SliAnalysis analysis)
    {
        const int FewestPixels = 20;
        const double MostDisagreement = 15;
        List<ProfileSample> flat =
            analysis.Sample.FindAll(pixel => pixel.Disagreement >= 0 && !analysis.Glass.Holds(pixel.Mean, pixel.Deviation));
        if (flat.Count >= FewestPixels
            && ProfileSample.Quantile(flat, 0.5, pixel => pixel.Disagreement) is > MostDisagreement and var median)
        {
            run.Warn("instruments-disagree", $"in flat bundles, the directions differ from those of {stage.PliMaps} by " +
                $"{median:F0}° in the median; check that both are registered, and each one's `direction-offset` and `angles`");
        }
    }
}
