using FiberSim.Core.Fibers;
using FiberSim.Core.Formats.Hdf5;
using FiberSim.Core.Importing;
using FiberSim.Core.Storage;

namespace FiberSim.Cli.Tests;

public sealed class SolveTests : IDisposable
{
    private const string Crossing = """
        [[bundle]]
        name = "free"
        shape = "box"
        box = [-9, -9, -9, 9, 9, 9]
        count = 60
        radius = 0.8
        jitter = 0.3
        layer = ["1,0.004,10,radial"]

        [[bundle]]
        shape = "box"
        box = [-9, -9, -9, 9, 9, 9]
        direction = 90
        count = 60
        radius = 0.8

        """;

    private readonly Workspace _here = new();

    public void Dispose() => _here.Dispose();

    [Fact]
    public void A_solved_model_has_no_collisions_and_keeps_its_names_layers_and_cells()
    {
        Generate(Crossing + "[[cells]]\ncount = 1\nbox = [-4, -4, -4, 4, 4, 4]\nradius = 2\n");
        Outcome outcome = _here.Run("solve fibers.h5 -o solved.h5 --central-box=-5,-5,-5,5,5,5");
        Outcome info = _here.Run("info solved.h5 --box=-5,-5,-5,5,5,5");
        FiberModel before = ModelFiles.Read(_here["fibers.h5"]).Model, after = ModelFiles.Read(_here["solved.h5"]).Model;

        Assert.Equal(0, info.Figure("collisions"));
        Assert.Equal(info.Figure("volume fraction"), outcome.Figure("volume fraction"));
        Assert.InRange(outcome.Figure("mean displacement"), 0.1, outcome.Figure("max displacement"));
        Assert.Equal("free", after.Bundles[0].Name);
        Assert.Equal(before.Bundles[0].Layers, after.Bundles[0].Layers);
        Assert.Equal(before.Cells, after.Cells);
        Assert.Equal(1, Converged("solved.h5"));
    }

    [Fact]
    public void A_run_out_of_steps_is_marked_and_resumes_to_the_bits_of_an_unbroken_one()
    {
        Generate(Crossing);
        Outcome stopped = _here.Try("solve fibers.h5 -o a.h5 --max-steps 15 --resume").Expect(3);
        Assert.Contains("starting anew", stopped.Log);
        Assert.Contains("--max-steps", stopped.Log);
        Assert.Equal(0, Converged("a.h5"));

        Assert.Contains("resuming", _here.Run("solve fibers.h5 -o a.h5 --resume --threads 1").Log);
        _here.Run("solve fibers.h5 -o b.h5");
        Assert.Equal(_here.Dataset("b.h5", "points"), _here.Dataset("a.h5", "points"));
        Assert.DoesNotContain("a.h5.checkpoint", _here.Files());
    }

    [Fact]
    public void A_checkpoint_of_another_job_or_a_damaged_one_is_passed_over()
    {
        Generate(Crossing);
        _here.Try("solve fibers.h5 -o a.h5 --max-steps 15").Expect(3);
        byte[] checkpoint = File.ReadAllBytes(_here["a.h5.checkpoint"]);
        Assert.Contains("other settings", _here.Run("solve fibers.h5 -o a.h5 --resume --segment-length 3").Log);

        var random = new Random(1);
        byte[] flipped = [.. checkpoint];
        flipped[random.Next(flipped.Length)] ^= 0x40;
        foreach (byte[] damaged in (byte[][])[flipped, checkpoint[..random.Next(checkpoint.Length)], []])
        {
            File.WriteAllBytes(_here["a.h5.checkpoint"], damaged);
            Assert.Contains("damaged", _here.Run("solve fibers.h5 -o a.h5 --resume").Log);
        }

        File.WriteAllBytes(_here["a.h5.checkpoint"], checkpoint);
        _here.Run("generate study.toml -o fibers.h5 --seed 1");
        Assert.Contains("another input", _here.Run("solve fibers.h5 -o a.h5 --resume").Log);
    }

    [Fact]
    public void SIGTERM_leaves_a_checkpoint_that_ends_in_the_same_bits()
    {
        const string Pack = "solve fibers.h5 --pack-to 0.97";
        Generate(Crossing);
        using (Job job = _here.Start($"{Pack} -o a.h5 --checkpoint-interval 0"))
        {
            job.SignalWhen("TERM", () => File.Exists(_here["a.h5.checkpoint"]));
            Assert.Contains("--resume", job.Wait().Expect(143).Log);
        }
        Assert.Equal(["a.h5.checkpoint", "fibers.h5", "study.toml"], _here.Files());

        Assert.Contains("resuming", _here.Try($"{Pack} -o a.h5 --resume").Expect(3).Log);
        Assert.Contains("lower --pack-to", _here.Try($"{Pack} -o b.h5").Expect(3).Log);
        Assert.Equal(_here.Dataset("b.h5", "points"), _here.Dataset("a.h5", "points"));
    }

    [Fact]
    public void Collisions_within_a_fixed_bundle_remain_with_a_warning()
    {
        Generate(Crossing.Replace("direction = 90\ncount = 60", "fixed = true\ncount = 20").Replace("count = 60", "count = 3"));
        Assert.Contains("remain among what is fixed", _here.Run("solve fibers.h5 -o solved.h5").Log);
    }

    [Theory]
    [InlineData("--segment-length 0", "--segment-length")]
    [InlineData("--segment-length 1e-12", "raise --segment-length")]
    [InlineData("--pack-to 80", "below 1")]
    [InlineData("--region=50,50,50,60,60,60", "holds no fiber")]
    public void Settings_that_cannot_work_are_refused(string options, string fragment)
    {
        _here.Write("two.dat", "-9 0 0 1\n9 0 0 1\n\n0 -9 0 1\n0 9 0 1\n");
        _here.Refuses($"solve two.dat -o solved.h5 {options}", fragment);
    }

    private void Generate(string study)
    {
        _here.Write("study.toml", study);
        _here.Run("generate study.toml -o fibers.h5");
    }

    private double? Converged(string file)
    {
        using Hdf5Reader reader = Hdf5Reader.Open(_here[file]);
        return reader.Number("converged");
    }
}
