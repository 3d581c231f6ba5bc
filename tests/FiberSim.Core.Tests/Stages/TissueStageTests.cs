using FiberSim.Core.Analysis;
using FiberSim.Core.Fibers;
using FiberSim.Core.Fibers.Design;
using FiberSim.Core.Numerics;
using FiberSim.Core.Orientation;
using FiberSim.Core.Stages;
using FiberSim.Core.Storage;
using FiberSim.Core.Tests.Collisions;

namespace FiberSim.Core.Tests.Stages;

/// <summary>What the stages say of a section with glass, and of data and models that do not fit.</summary>
public sealed class TissueStageTests : IDisposable
{
    private const int Side = 32, Width = 13;

    private readonly TemporaryFolder _here = new();

    /// <summary>Fibers about the x axis that rise by 30°, in the first columns; the rest is glass.</summary>
    private readonly SyntheticSection _section = SyntheticSection.Of(
        SyntheticSection.LayoutOf(Side, Side),
        pixel => pixel % Side >= Width ? new PixelFiber(0, 0, 0, 40000)
            : pixel / Side % 2 == 0 ? new PixelFiber(4, 30, 0.5, 30000)
            : new PixelFiber(176, -30, 0.5, 30000),
        new Random(1));

    public TissueStageTests() => _section.Write(_here["m.h5"], withTruth: true);

    public void Dispose() => _here.Dispose();

    [Fact]
    public void The_summary_is_the_tissues_with_axial_means_and_true_medians_also_from_the_file()
    {
        StageResult result = new AnalyzeStage().Run(_here["m.h5"], _here["maps.h5"]);
        Assert.Empty(result.Warnings);
        Assert.Equal(Side * Side, Figure(result, "valid_pixels"));
        Assert.Equal(Side * Width, Figure(result, "tissue_pixels"), 3.0);
        Assert.Equal(30, Figure(result, "mean_absolute_inclination"), 0.7);
        Assert.All((string[])["", "true_"], prefix =>
        {
            Assert.Equal(0, Figure(result, $"{prefix}mean_direction"), 0.2);
            Assert.Equal(30, Figure(result, $"{prefix}mean_inclination"), 0.7);
        });
        Assert.Equal(4 * double.CosPi(30 / 180.0), Figure(result, "true_angular_spread"), 0.7);

        float[] Map(string name) => [.. FiberSimFiles.ReadDataset(_here["maps.h5"], name).Values.Select(value => (float)value)];
        float[] mask = Map(MapName.TissueMask), errors = [.. Map(MapName.AngularError).Where((_, i) => mask[i] > 0).Order()];
        Assert.Equal(((double)errors[(errors.Length - 1) / 2] + errors[errors.Length / 2]) / 2,
            Figure(result, "median_angular_error"));
        Assert.All(Map(MapName.Inclination), inclination => Assert.True(float.IsFinite(inclination)));

        var described = new FileDescription(_here["maps.h5"]);
        Assert.All(described.Results, value => Assert.Equal(Figure(result, value.Key), value.Number!.Value, 0.01));
        Assert.Equal(3, (double)described.ToJson()["gain"]!);
        Assert.InRange(((double)described.ToJson()["datasets"]!["direction"]!["mean"]! + 90) % 180, 85, 95);
    }

    [Fact]
    public void An_odf_leaves_the_glass_out_and_sees_no_crossing_in_a_few_pixels()
    {
        double tissue = Figure(new AnalyzeStage().Run(_here["m.h5"], _here["maps.h5"]), "tissue_pixels");
        var stage = new OdfStage { Settings = new() { Block = new BlockSize(8, 8, 1) } };
        StageResult masked = stage.Run(_here["maps.h5"], _here["odf.h5"]);
        StageResult whole = (stage with { KeepBackground = true }).Run(_here["maps.h5"], _here["odf.h5"]);
        Assert.Equal((tissue, 0), (Figure(masked, "oriented_pixels"), Figure(masked, "blocks_with_a_crossing")));
        Assert.Equal(Side * Side, Figure(whole, "oriented_pixels"));
        Assert.True(Figure(whole, "blocks_with_a_crossing") > 0);
    }

    [Fact]
    public void A_gam_is_trained_and_checked_in_the_tissue()
    {
        new UncertaintyStage { Settings = new() { TrainingSize = 40, EffectiveSamples = 100 } }
            .Run(_here["m.h5"], _here["maps.h5"]);
        using var file = Core.Formats.Hdf5.Hdf5Reader.Open(_here["maps.h5"]);
        float[] widths = Core.Storage.Maps.GamFile.Read(file)!.Intervals[0].Check!.Sampled;
        Assert.True(widths.Count(width => width > 5) <= 1);
    }

    [Fact]
    public void Parts_with_and_without_a_prepared_file_get_the_same_mask_and_findings()
    {
        for (int at = 0; at < _section.Images.Length; at++)
            _section.Images[at] *= 1 - 0.3f * (at / Side % Side) / Side;
        Array.Copy(_section.Images, 4 * Side * Side, _section.Images, 0, Side * Side);
        _section.Write(_here["m.h5"]);
        var stage = new AnalyzeStage();
        StageResult Run(string name, (int, int)? part = null, string? prepared = null, bool prepares = false) =>
            stage.Run(new StageJob([_here["m.h5"]], _here[name]) { Part = part, Prepared = prepared, Prepares = prepares });

        StageWarning warning = Assert.Single(Run("whole.h5").Warnings);
        Run("prepared.h5", prepares: true);
        Assert.Equal([warning], Run("0.h5", (0, 2)).Warnings);
        Assert.Equal([warning], Run("1.h5", (1, 2), _here["prepared.h5"]).Warnings);
        new MergeStage().Run(new StageJob([_here["0.h5"], _here["1.h5"]], _here["merged.h5"]));
        Assert.Equal(FiberSimFiles.ReadDataset(_here["whole.h5"], MapName.TissueMask).Values,
            FiberSimFiles.ReadDataset(_here["merged.h5"], MapName.TissueMask).Values);
    }

    [Theory]
    [InlineData(5, true)]
    [InlineData(27, false)]
    public void A_blur_that_reaches_past_the_model_gets_the_width_that_would_do(int half, bool warns)
    {
        FiberSimFiles.WriteModel(_here["f.h5"], Models.Of(Enumerable.Range(-half, 2 * half + 1)
            .Select(y => Models.Line(new Vec3(-half, y, 0), new Vec3(half, y, 0), 0.45))));
        var box = new Box(new Vec3(-4, -4, -1), new Vec3(4, 4, 1));
        var stage = new SimulateStage { Settings = new() { Tissue = new() { Box = box, VoxelSize = 0.25 }, PixelSize = 8 } };
        IEnumerable<StageWarning> warnings = stage.Run(_here["f.h5"], _here["s.h5"]).Warnings;
        Assert.Equal(warns, warnings.Any(warning => warning.Code == "blur-beyond-model" && warning.Message.Contains("54 × 54")));
    }

    [Fact]
    public void A_models_size_is_known_before_it_is_made_and_a_radius_in_mm_is_refused()
    {
        var shape = new BoxShape(new Box(Vec3.All(-8), Vec3.All(8)), new Seeding { VolumeFraction = 0.4 }) { Direction = 40 };
        ModelDesign Design(double radius) => new([new BundleDesign(shape) { Radii = new Radii(radius), SegmentLength = 1 }]);
        FiberModel model = ModelGenerator.Generate(Design(0.3));
        var forecast = BundleForecast.Of(Design(0.3));
        Assert.Equal(model.FiberCount, forecast.Fibers);
        Assert.Equal(1, forecast.Points / model.PointCount, 0.25);
        Assert.Contains("give the radius in µm", Assert.Throws<InputException>(
            () => new GenerateStage(Design(0.0012)).Run(new StageJob([], _here["f.h5"]))).Message);
    }

    [Theory]
    [InlineData(6)]
    [InlineData(300_001)]
    public void A_tally_gives_the_median(int count)
    {
        var random = new Random(1);
        float[] values = [.. Enumerable.Range(0, count).Select(_ => 90 * random.NextSingle())];
        var tally = new MedianTally();
        tally.Add([.. values, float.NaN]);
        Array.Sort(values);
        Assert.Equal(((double)values[(count - 1) / 2] + values[count / 2]) / 2, tally.Median, count > 6 ? 0.003 : 0);
    }

    private static double Figure(StageResult result, string key) =>
        result.Results.Single(value => value.Key == key).Number!.Value;
}
