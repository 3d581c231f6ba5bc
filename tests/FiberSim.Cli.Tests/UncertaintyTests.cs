using FiberSim.Cli.Frame;
using FiberSim.Core;
using FiberSim.Core.Formats.Hdf5;
using FiberSim.Core.Numerics;
using FiberSim.Core.Storage;
using FiberSim.Studies.Settings;
using FiberSim.Viz.Drawing;
using FiberSim.Viz.Uncertainty;
using SkiaSharp;

namespace FiberSim.Cli.Tests;

public sealed class UncertaintyTests : IDisposable
{
    private const string Quick = "--training-size 40 --effective-samples 100";

    private readonly Workspace _here = new();

    public UncertaintyTests() => Write("a.h5", seed: 1);

    public void Dispose() => _here.Dispose();

    [Fact]
    public void The_maps_of_analyze_keep_their_bits_and_too_few_pixels_fall_back_to_sampling()
    {
        Call("analyze a.h5 --fourier 4 -o plain.h5");
        Outcome outcome = _here.Run("uncertainty a.h5 --fourier 4 --effective-samples 100 -o maps.h5");

        using Hdf5Reader plain = Hdf5Reader.Open(_here["plain.h5"]);
        Assert.All(plain.Arrays(), map => Assert.Equal(map.ReadAll<double>(), _here.Dataset("maps.h5", map.Name)));
        Assert.Contains("falling back to MCMC", outcome.Log);
        Assert.Contains("method: mcmc", outcome.Output);
        double median = _here.Dataset("maps.h5", "trel_ci").Order().Skip(119).Take(2).Average();
        Assert.Equal(1, median / outcome.Figure("median trel interval"), 0.0005);
        Assert.All(_here.Dataset("maps.h5", "effective_samples"), size => Assert.True(size >= 100));
    }

    [Theory]
    [InlineData($"uncertainty a.h5 {Quick} --sample-pixel 3,1")]
    [InlineData($"uncertainty a.h5 {Quick} --method mcmc")]
    [InlineData("analyze a.h5 --inclination retardation")]
    public void Parts_with_and_without_a_prepared_file_merge_into_the_unsplit_run(string command)
    {
        Call($"{command} -o whole.h5");
        Call($"{command} --prepare -o prepared.h5");
        Call($"{command} --part 0/2 --threads 1 -o 0.h5");
        Call($"{command} --part 1/2 --prepared prepared.h5 -o 1.h5");
        Call("merge 0.h5 1.h5 -o merged.h5");

        Assert.Equal(ContentsOf("whole.h5"), ContentsOf("merged.h5"));
    }

    [Fact]
    public void A_prepared_file_is_for_one_input_and_one_set_of_options()
    {
        Write("b.h5", seed: 2);
        Call("analyze a.h5 --prepare -o prepared.h5");

        Refuses("analyze b.h5 --prepared prepared.h5 -o maps.h5", "prepared.h5", "another input");
        Refuses("analyze a.h5 --gain 2 --prepared prepared.h5 -o maps.h5", "another --gain");
        Refuses("uncertainty a.h5 --prepared prepared.h5 -o maps.h5", "another command");
        Refuses("analyze a.h5 --prepared b.h5 -o maps.h5", "b.h5: this is no prepared file");
    }

    [Fact]
    public void A_saved_model_brings_its_level_to_another_section_and_is_checked_there()
    {
        Write("b.h5", seed: 2);
        Outcome trained = Call($"uncertainty a.h5 {Quick} --gam-model paper --level 0.9 --prepare -o gam.h5");
        Outcome applied = _here.Run($"uncertainty b.h5 {Quick} --gam-from gam.h5 -o maps.h5");

        Assert.Equal(
            _here.Dataset("gam.h5", "gam/trel_ci/terms/steepness"), _here.Dataset("maps.h5", "gam/trel_ci/terms/steepness"));
        Assert.Equal(0.9, applied.Figure("level"));
        Assert.NotEqual(trained.Figure("trel gam median error"), applied.Figure("trel gam median error"));
        Assert.Contains("trel_ci: median error", applied.Log);
        Refuses("uncertainty b.h5 --gam-from gam.h5 --level 0.5 -o other.h5", "--level", "trained with --level 0.9");
        Refuses("uncertainty b.h5 --gam-from a.h5 -o other.h5", "a.h5 holds no GAM");
    }

    [Fact]
    public void One_view_gets_intervals_of_the_direction_alone_and_the_reason()
    {
        Write("planar.h5", seed: 1, tilt: 0);

        Assert.Contains("no tilted views", _here.Run($"uncertainty planar.h5 {Quick} -o maps.h5").Log);
        Assert.All(_here.Dataset("maps.h5", "direction_ci"), width => Assert.InRange(width, 0.1, 180));
        Assert.DoesNotContain(ContentsOf("maps.h5"), line => line.StartsWith("inclination_ci", StringComparison.Ordinal));
        _here.Refuses("uncertainty planar.h5 --sample-pixel 20,0 -o other.h5", "--sample-pixel", "20 columns and 12 rows");
    }

    [Fact]
    public void A_studys_report_has_the_errors_the_fits_the_ellipsoids_and_the_corner_plot()
    {
        _here.Write("study.toml",
            "input = \"a.h5\"\n[uncertainty]\ntraining-size = 40\neffective-samples = 100\nsample-pixel = [3, 1]\n");
        _here.Run("run study.toml -o out");
        string report = File.ReadAllText(_here["out/report.html"]);

        Assert.Contains("inclination gam 90th percentile error", report);
        Assert.All(["gam/trel_ci", "ellipsoids", "corner"], picture => Assert.Contains($"uncertainty: {picture}", report));
    }

    [Theory]
    [InlineData(0, 0, 1, 0.25)]
    [InlineData(90, 0, 0.25, 1)]
    [InlineData(0, 90, 0.5, 0.25)]
    public void An_ellipsoid_shows_the_semi_axes_that_lie_in_the_plane(
        double direction, double inclination, double width, double height)
    {
        const int Rays = 100;
        Raster raster = Ellipsoids.Trace(
            new AxisAngles(direction, inclination), alongDirection: 0.25, alongInclination: 0.5, SKColors.Red, Rays);
        int[] lit = [.. Enumerable.Range(0, Rays * Rays).Where(ray => raster.Colors[ray] != SKColors.Black)];

        Assert.Equal(width * Rays, lit.DistinctBy(ray => ray % Rays).Count(), 1.5);
        Assert.Equal(height * Rays, lit.DistinctBy(ray => ray / Rays).Count(), 1.5);
    }

    /// <summary>Runs a command in this process, as a study does, so that the kernels are compiled once for all.</summary>
    private Outcome Call(string text)
    {
        string[] words = [.. text.Split(' ').Select(word => word.EndsWith(".h5", StringComparison.Ordinal) ? _here[word] : word)];
        Command command = CommandList.Find(words[0])!;
        var line = CommandLine.Parse(command, words[1..], CommandList.All);
        using var output = new StringWriter();
        ExitCode code = new Invocation(command, line.Inputs, line.Output, line.Values, line.Study)
        {
            Commands = CommandList.All,
            Log = Serilog.Core.Logger.None,
            Out = output,
            Context = new RunContext { Threads = line.Values.Optional(CommonSettings.Threads) ?? 2 },
        }.Run();
        return new Outcome((int)code, output.ToString(), "").Expect(0);
    }

    private void Refuses(string text, params string[] fragments)
    {
        string message = Assert.Throws<InputException>(() => Call(text)).Message;
        Assert.All(fragments, fragment => Assert.Contains(fragment, message));
    }

    private void Write(string name, int seed, double tilt = 5.5) =>
        SyntheticSection.Drawn(SyntheticSection.LayoutOf(12, 20, tilt), seed, isNoisy: true).Write(_here[name]);

    /// <summary>All values and attributes, but for the history, to which a merge adds itself.</summary>
    private string[] ContentsOf(string name)
    {
        static IEnumerable<string> Attributes(Hdf5Node node) => node.Attributes().Where(attribute => attribute.Key != "history")
            .Select(attribute =>
                $"{attribute.Key}={(attribute.Value is double[] values ? string.Join(',', values) : attribute.Value)}").Order();

        using Hdf5Reader file = Hdf5Reader.Open(_here[name]);
        return [.. Attributes(file), .. file.Arrays()
            .Select(array => $"{array.Name} {string.Join(' ', Attributes(array))} {string.Join(' ', array.ReadAll<double>())}")];
    }
}
