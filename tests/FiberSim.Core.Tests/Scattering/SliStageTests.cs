using FiberSim.Core.Analysis;
using FiberSim.Core.Formats.Hdf5;
using FiberSim.Core.Formats.Images;
using FiberSim.Core.Importing;
using FiberSim.Core.Numerics;
using FiberSim.Core.Polarimetry;
using FiberSim.Core.Scattering;
using FiberSim.Core.Stages;
using FiberSim.Core.Storage;

namespace FiberSim.Core.Tests.Scattering;

/// <summary>Scattered light from files to files.</summary>
public sealed class SliStageTests : IDisposable
{
    private const int Columns = 12;

    /// <summary>Four rows each: a bundle, a crossing, one that is too narrow to resolve, upright fibers, and glass.</summary>
    private static readonly SyntheticScattering Stripes =
        new(20, Columns, (row, _) => (row / 4) switch { 0 => [30], 1 => [30, 105], 2 => [30, 50], _ => [] })
        {
            GlowAt = (row, _) => row / 4 == 3 ? 4000 : 0,
            IsNoisy = true,
            HasTruth = true,
        };

    private static readonly SectionImport AsSli = new() { Modality = Modality.Sli, PixelSize = 2 };

    private readonly TemporaryFolder _here = new();

    public SliStageTests() => Stripes.Write(_here["sli.h5"]);

    public void Dispose() => _here.Dispose();

    [Fact]
    public void The_figures_hold_the_directions_against_the_truth_and_parts_give_the_same_figures_and_bits()
    {
        StageResult whole = Analyze("sli.h5");
        Assert.Equal(16 * Columns, FigureOf(whole, "tissue pixels"));
        Assert.Equal(0.5, FigureOf(whole, "share of crossings found"));
        Assert.Equal(0, FigureOf(whole, "share of false crossings"));
        Assert.InRange(Read("angular_error")[..(8 * Columns)].Average(), 0, 1);

        string[] parts = [_here["0.h5"], _here["1.h5"], _here["2.h5"]];
        new AnalyzeStage().Run(new StageJob([_here["sli.h5"]], _here["prepared.h5"]) { Prepares = true });
        foreach ((int index, string part) in parts.Index())
            new AnalyzeStage().Run(new StageJob([_here["sli.h5"]], part) { Part = (index, 3), Prepared = _here["prepared.h5"] });
        StageResult merged = new MergeStage().Run(new StageJob(parts, _here["merged.h5"]));
        Assert.Equal(whole.Results.SkipWhile(result => result.Name != "valid pixels"),
            merged.Results.SkipWhile(result => result.Name != "valid pixels"));
        Assert.All(SliMap.OfPeaks.Append(MapName.TissueMask), name => Assert.Equal(Read(name), Read(name, "merged.h5")));
    }

    [Fact]
    public void A_foreign_stack_starts_at_the_top_and_runs_clockwise_unless_options_say_otherwise()
    {
        WriteInUsualOrder("stack.tif");
        double DirectionWith(SectionImport import)
        {
            Assert.Empty(Analyze("stack.tif", import).Warnings);
            return Read("direction_1")[..Columns].Average();
        }

        Assert.Equal(30, DirectionWith(AsSli), 1.0);
        Assert.Equal(40, DirectionWith(AsSli with { DirectionOffset = 100 }), 1.0);
        Assert.Equal(120, DirectionWith(AsSli with { DirectionOffset = 0 }), 1.0);
        Assert.Equal(60, DirectionWith(AsSli with { Angles = Stripes.Azimuths }), 1.0);
        Assert.Equal(30, DirectionWith(AsSli with { Angles = Stripes.Azimuths, IsClockwise = true, DirectionOffset = 90 }), 1.0);

        // An export takes that order too. The bundle at 30° is brightest in light from 120°, the last image but one.
        new ConvertStage().Run(_here["sli.h5"], _here["export.tif"]);
        new ConvertStage().Run(_here["export.tif"], _here["again.h5"]);
        Analyze("sli.h5");
        double[] directions = Read("direction_2");
        Analyze("again.h5");
        Assert.Equal(directions, Read("direction_2"));
        Assert.Equal([90, 75], Read("rotations", "again.h5")[..2]);
        Assert.InRange(Read("images", "again.h5")[22 * 20 * Columns], 900, 1100);
    }

    [Fact]
    public void A_flat_field_takes_out_a_lamp_that_is_brighter_from_some_azimuths()
    {
        static double[] Lamp(double[] images) => [.. images.Select((value, at) => value * (1 + at / (20 * Columns) % 3))];
        double[] images = Array.ConvertAll(Stripes.Images(), value => (double)value);
        WriteStack("uneven.tif", Lamp(images));
        WriteStack("flat.tif", Lamp(Array.ConvertAll(images, _ => 500.0)));
        Analyze("sli.h5");
        double[] counts = Read("peak_count")[..(12 * Columns)];
        Analyze("uneven.tif", AsSli with { Angles = Stripes.Azimuths, Flats = [_here["flat.tif"]] });
        Assert.Equal(counts, Read("peak_count")[..(12 * Columns)]);
    }

    [Fact]
    public void The_wrong_modality_and_too_few_azimuths_are_refused_with_the_remedy()
    {
        void AssertRefused(string fragment, string input, SectionImport? import = null) =>
            Assert.Contains(fragment, Assert.Throws<InputException>(() => Analyze(input, import)).Message);

        void WriteSinusoids(string name, int periods) => WriteStack(name, [.. Enumerable.Range(0, 24 * 20 * Columns).Select(at =>
            Math.Round(100 + 30 * double.SinPi(periods * (at / (20 * Columns)) / 12.0 + at % Columns * 0.1)))]);

        WriteInUsualOrder("stack.tif");
        AssertRefused("give `modality` sli", "stack.tif");
        AssertRefused("comes from scattered light imaging", "sli.h5", new() { Modality = Modality.Pli });
        AssertRefused("a gap of 188°", "stack.tif", AsSli with { Angles = MeasurementLayout.EvenRotations(24) });
        Assert.Contains("needs 3D-PLI",
            Assert.Throws<InputException>(() => new UncertaintyStage().Run(_here["sli.h5"], _here["u.h5"])).Message);

        WriteSinusoids("pli.tif", periods: 1);
        AssertRefused("give `modality` pli", "pli.tif", AsSli);
        WriteSinusoids("turn.tif", periods: 2);
        Assert.Equal("modality-doubtful", Assert.Single(Analyze("turn.tif", AsSli).Warnings).Code);
        Assert.Empty(Analyze("turn.tif", new() { Angles = Stripes.Azimuths, PixelSize = 2 }).Warnings);

        (Stripes with { Azimuths = [0, 45, 90, 135, 180, 225, 270, 315, 360] }).Write(_here["few.h5"]);
        AssertRefused("8 different azimuths, too few", "few.h5");
    }

    [Fact]
    public void A_stack_of_3D_PLI_is_doubted_even_if_half_of_its_variance_is_noise()
    {
        var random = new Random(1);
        WriteStack("weak.tif", [.. Enumerable.Range(0, 24 * 20 * Columns).Select(at =>
            Math.Round(500 + 25 * double.SinPi(at / (20 * Columns) / 12.0 + at % Columns * 0.1)) + random.Next(-30, 31))]);

        Assert.Equal("modality-doubtful", Assert.Single(Analyze("weak.tif", AsSli).Warnings).Code);
    }

    [Fact]
    public void Peaks_that_show_in_single_images_are_warned_of()
    {
        WriteStack("spikes.tif",
            [.. Enumerable.Range(0, 24 * 20 * Columns).Select(at => at / (20 * Columns) % 12 == 3 ? 99 : 1)]);

        Assert.Contains(Analyze("spikes.tif", AsSli).Warnings, warning => warning.Code == "peaks-between-azimuths");
    }

    [Theory]
    [InlineData(30, false)]
    [InlineData(150, true)]
    public void With_the_maps_of_3D_PLI_flat_steep_and_crossing_are_told_apart(double direction, bool isMirrored)
    {
        using (var pli = new PictureWriter(_here["pli.h5"], FileKind.Maps, History.Empty, Stripes.Layout.Grid))
        {
            (PictureSlot directions, PictureSlot inclinations) = (pli.Add("direction", "deg"), pli.Add("inclination", "deg"));
            pli.Begin();
            directions.WriteBand<float>(pli.Rows, [.. Enumerable.Repeat((float)direction, 20 * Columns)]);
            inclinations.WriteBand<float>(
                pli.Rows, [.. Enumerable.Range(0, 20 * Columns).Select(at => at < 4 * Columns ? 5f : -70f)]);
            pli.Commit();
        }

        StageResult result = new AnalyzeStage { PliMaps = _here["pli.h5"] }.Run(_here["sli.h5"], _here["maps.h5"]);
        double[] expected =
            [FiberArrangement.Flat, FiberArrangement.Crossing, FiberArrangement.Unclear, FiberArrangement.Steep, double.NaN];
        // The noise on an even glow is symmetric by chance in a few pixels.
        Assert.All(expected.Zip(Read("fiber_arrangement").Chunk(4 * Columns)), stripe => Assert.InRange(
            stripe.Second.Count(stripe.First.Equals), stripe.First == FiberArrangement.Steep ? 44 : 48, 48));
        Assert.Equal(isMirrored ? ["instruments-disagree"] : [], result.Warnings.Select(warning => warning.Code));

        var wider = new AnalyzeStage { PliMaps = _here["pli.h5"], Import = new() { PixelSize = 64 } };
        Assert.Contains(wider.Run(_here["sli.h5"], _here["maps.h5"]).Warnings, warning => warning.Code == "pixels-differ");
    }

    [Fact]
    public void An_odf_shares_a_pixel_among_its_directions_and_NIfTI_takes_a_vector_for_each()
    {
        double[] OdfOf(Func<int, int, double[]> directionsAt)
        {
            new SyntheticScattering(2, 2, directionsAt).Write(_here["sli.h5"]);
            Analyze("sli.h5");
            new OdfStage().Run(_here["maps.h5"], _here["odf.h5"]);
            return Read("level_0", "odf.h5");
        }

        double[] sideBySide = OdfOf((row, _) => [30 + 90 * row]), crossing = OdfOf((_, _) => [30, 120]);
        Assert.All(sideBySide.Zip(crossing), pair => Assert.Equal(pair.First, pair.Second, 1e-4));

        new ConvertStage { Map = "vectors" }.Run(_here["maps.h5"], _here["peaks.nii"]);
        float[] volumes = System.Runtime.InteropServices.MemoryMarshal.Cast<byte,
            float>(File.ReadAllBytes(_here["peaks.nii"]).AsSpan(^(9 * 16))).ToArray();
        Assert.Equal([0.866, 0.5, 0, -0.5, 0.866, 0, 0, 0, 0], volumes.Chunk(4).Select(volume => Math.Round(volume[0], 3)));
    }

    private static double? FigureOf(StageResult result, string name) =>
        result.Results.Single(figure => figure.Name == name).Number;

    private StageResult Analyze(string input, SectionImport? import = null) =>
        new AnalyzeStage { Import = import ?? new() }.Run(_here[input], _here["maps.h5"]);

    private double[] Read(string dataset, string file = "maps.h5")
    {
        using Hdf5Reader reader = Hdf5Reader.Open(_here[file]);
        return reader.Array(dataset).ReadAll<double>();
    }

    private void WriteInUsualOrder(string name)
    {
        SyntheticScattering usual = Stripes with { Azimuths = [.. Stripes.Azimuths.Select(azimuth => 90 - azimuth)] };
        WriteStack(name, Array.ConvertAll(usual.Images(), value => (double)value));
    }

    /// <summary>A TIFF of 24 images.</summary>
    private void WriteStack(string name, double[] images)
    {
        void Read(int image, IndexRange rows, Span<float> band)
        {
            for (int at = 0; at < band.Length; at++)
                band[at] = (float)images[(image * 20 + rows.First) * Columns + at];
        }

        SectionExport.FormatToWrite(name).Write!(_here[name], new ImageSeries(Stripes.Layout.Grid, 1, 24, Read));
    }
}
