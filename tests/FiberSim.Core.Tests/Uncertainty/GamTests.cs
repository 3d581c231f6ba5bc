using FiberSim.Core.Analysis;
using FiberSim.Core.Formats.Hdf5;
using FiberSim.Core.Numerics;
using FiberSim.Core.Storage;
using FiberSim.Core.Storage.Maps;
using FiberSim.Core.Uncertainty;

namespace FiberSim.Core.Tests.Uncertainty;

public class GamTests
{
    private static readonly UncertaintySettings Small = new() { TrainingSize = 300 };
    private static readonly SyntheticSection Tissue =
        SyntheticSection.Drawn(SyntheticSection.LayoutOf(40, 100), seed: 1, isNoisy: true);
    private static readonly Lazy<Gam> Trained = new(() => Prepare(Tissue).Train(RunContext.Default)!);

    [Fact]
    public void The_extended_model_is_nearer_to_sampling_than_the_papers_and_both_know_their_errors()
    {
        UncertaintyResult sampled = Estimate(Tissue, Small with { Method = UncertaintyMethod.Mcmc });
        UncertaintyResult extended = Estimate(Tissue, Small), paper = Estimate(Tissue, Small with { GamModel = GamModel.Paper });
        foreach (string map in Quantity.All.Select(quantity => quantity.Width))
        {
            double MedianError(UncertaintyResult result) =>
                Median(result.Maps[map].Zip(sampled.Maps[map], (a, b) => Math.Abs(a - b)));

            Assert.InRange(MedianError(extended), 0, 0.04 * Median(sampled.Maps[map]));
            Assert.InRange(MedianError(paper), MedianError(extended), 0.3 * Median(sampled.Maps[map]));
            Assert.All([extended, paper], result => Assert.InRange(result.Errors[map].Median / MedianError(result), 0.6, 1.4));
        }
    }

    [Fact]
    public void Too_few_valid_pixels_are_all_sampled()
    {
        SyntheticSection section = Tissue with { Images = [.. Tissue.Images] };
        for (int start = 0; start < section.Images.Length; start += Tissue.Fibers.Length)
            section.Images.AsSpan(start + 100, Tissue.Fibers.Length - 100).Fill(float.NaN);
        UncertaintyResult result = Estimate(section, Small);

        Assert.Equal(UncertaintyMethod.Mcmc, result.Method);
        Assert.Equal(100, result.Maps["trel_ci"].Count(float.IsFinite));
    }

    [Theory]
    [InlineData(GamModel.Extended)]
    [InlineData(GamModel.Paper)]
    public void A_section_of_equal_pixels_gets_their_width(GamModel model)
    {
        SyntheticSection section = SyntheticSection.Of(SyntheticSection.LayoutOf(2, 50), _ => new PixelFiber(30, 20, 0.4));
        float sampled = Estimate(section, Small with { Method = UncertaintyMethod.Mcmc }).Maps["inclination_ci"].Average();
        UncertaintyResult result = Estimate(section, new UncertaintySettings { TrainingSize = 20, GamModel = model });

        Assert.Equal(UncertaintyMethod.Gam, result.Method);
        Assert.All(result.Maps["inclination_ci"], width => Assert.Equal(1, width / sampled, 0.03));
    }

    [Fact]
    public void Training_pixels_are_spread_evenly_over_a_skewed_predictor_and_none_is_taken_twice()
    {
        Candidate[] candidates = [.. Enumerable.Range(0, 5000).Select(index =>
            new Candidate(new FittedPixel(index, [], 0), [float.LogP1(MathF.Pow(index / 4999f, 4))]))];
        Candidate[] chosen = Candidates.NearestToGrid(candidates, Predictor.Retardation, 101);

        Assert.All(chosen.Index(), point => Assert.Equal(point.Index / 100.0, float.ExpM1(point.Item.Predictors[0]), 5e-4));
        Assert.Equal(200, Candidates.NearestToGrid(candidates[..200], Predictor.Retardation, 200).Distinct().Count());
    }

    [Fact]
    public void A_saved_model_predicts_the_same_bits_on_any_lanes()
    {
        using var folder = new TemporaryFolder();
        using Hdf5Reader file = Hdf5Reader.Open(Save(folder["gam.h5"]));

        Assert.Equal(Predicted<WideLanes>(Trained.Value), Predicted<PortableLanes>(GamFile.Read(file)!));
    }

    [Fact]
    public void A_model_holds_for_another_section_under_a_brighter_lamp()
    {
        // Widths that ignored three times the light would be √3 − 1 = 73 % too large.
        var random = new Random(2);
        SyntheticSection bright = SyntheticSection.Of(
            SyntheticSection.LayoutOf(3, 100), _ => PixelFiber.Draw(random) with { Transmittance = 12_000 }, random);

        Assert.All(Prepare(bright).Adopt(Trained.Value, RunContext.Default).Intervals, interval =>
            Assert.InRange(interval.Check!.MedianError, 1e-6, 0.1 * Median(interval.Check.Sampled)));
    }

    [Fact]
    public void A_damaged_model_is_read_or_refused()
    {
        using var folder = new TemporaryFolder();
        byte[] whole = File.ReadAllBytes(Save(folder["gam.h5"]));
        int refused = 0;
        for (int seed = 0; seed < 30; seed++)
        {
            var random = new Random(seed);
            byte[] bytes = [.. whole];
            for (int change = 0; change < 1 + 2 * seed; change++)
                bytes[random.Next(bytes.Length)] = (byte)random.Next(256);
            File.WriteAllBytes(folder["damaged.h5"], bytes);
            Exception? failure = Record.Exception(() =>
            {
                using Hdf5Reader file = Hdf5Reader.Open(folder["damaged.h5"]);
                GamFile.Read(file);
            });
            Assert.True(failure is null or InputException, $"seed {seed}: {failure}");
            refused += failure is null ? 0 : 1;
        }
        Assert.InRange(refused, 1, 29);
    }

    private static double Median(IEnumerable<float> values) => values.Order().ToArray().Quantile(0.5);

    private static UncertaintyResult Estimate(SyntheticSection section, UncertaintySettings settings) =>
        UncertaintyEstimator.Estimate(section.Layout, section.Images, settings);

    private static SectionUncertainty Prepare(SyntheticSection section) => new(section.Analysis(), Small);

    private static string Save(string path)
    {
        using Hdf5Writer file = Hdf5Writer.Create(path, FileKind.Maps, History.Empty);
        GamFile.Add(file, Trained.Value);
        file.Commit();
        return path;
    }

    private static float[] Predicted<T>(Gam gam) where T : unmanaged, ILanes<T>
    {
        SectionUncertainty uncertainty = Prepare(Tissue);
        uncertainty.Gam = gam;
        float[] widths = [];
        uncertainty.Run<T>(new IndexRange(0, 2), RunContext.Default,
            band => widths = [.. Quantity.All.SelectMany(quantity => band.Values(quantity.Width).ToArray())]);
        return widths;
    }
}
