using System.Text.Json.Nodes;

namespace FiberSim.Cli.Tests;

/// <summary>Inputs that would run for days, or give nonsense, are refused before any work.</summary>
public sealed class LimitTests : IDisposable
{
    private readonly Workspace _folder = new();

    public LimitTests() => _folder.Write("model.dat", "-9 0 0 2\n9 0 0 2\n");

    public void Dispose() => _folder.Dispose();

    [Needs("python:h5py")]
    public void A_small_file_whose_header_claims_terabytes_is_refused_with_its_claim()
    {
        _folder.RunProgram(NeedsAttribute.Python, "-c", """
            import h5py
            with h5py.File("maps.h5", "w") as maps:
                maps.attrs.update(kind="maps", format_version=1, pixel_size=1.0)
                maps.create_dataset("direction", (10**6, 10**6), "f4", chunks=(100, 100))
            """).Expect(0);

        _folder.Refuses("render maps.h5 -o fom.png", "maps.h5", "'direction'", "4 TB");
        _folder.Refuses("compare maps.h5 maps.h5", "maps.h5", "4 TB");
    }

    [Fact]
    public void A_voxel_size_in_mm_is_refused_even_where_large_pixels_keep_the_output_small() =>
        _folder.Refuses("simulate model.dat --box=-5,-5,-5,5,5,5 --voxel 0.001 --pixel 1 -o m.h5", "--voxel", "µm");

    [Fact]
    public void Rotations_in_radians_are_refused_until_they_are_given_in_degrees()
    {
        _folder.Run("simulate model.dat --box=-1,-1,-2,1,1,2 --voxel 1 --tilt 0 --rotation-angles 0,1.047,2.094 -o m.h5");

        _folder.Refuses("analyze m.h5 -o maps.h5", "m.h5", "radians", "--angles");
        _folder.Run("analyze m.h5 --angles 0,60,120 -o maps.h5");
    }

    [Fact]
    public void A_study_beyond_its_size_limit_is_not_parsed()
    {
        _folder.Write("study.toml", new string('\n', 17_000_000));

        _folder.Refuses("run study.toml -o out", "study.toml", "17 MB");
    }

    [Fact]
    public void Views_in_radians_are_refused()
    {
        _folder.Run("simulate model.dat --box=-1,-1,-2,1,1,2 --voxel 1 --view 0,0 --view 0.1,0 --view 0.1,1.57 -o m.h5");

        _folder.Refuses("analyze m.h5 -o maps.h5", "m.h5", "radians", "--view");
    }

    [Fact]
    public void A_single_part_is_analysed_with_a_warning()
    {
        _folder.Run("simulate model.dat --box=-1,-1,-2,1,1,2 --voxel 1 --part 1/2 -o m.h5");

        Assert.Contains("only part 1/2", _folder.Run("analyze m.h5 -o maps.h5").Log);
    }

    [Needs("python:tifffile")]
    public void A_direction_map_that_ends_at_pi_gets_a_warning_unless_it_is_declared_in_radians()
    {
        _folder.RunProgram(NeedsAttribute.Python, "-c", """
            import numpy as np, tifffile
            tifffile.imwrite("d.tif", np.linspace(0, 3.1, 30, dtype="f4").reshape(5, 6))
            tifffile.imwrite("r.tif", np.full((5, 6), 0.5, "f4"))
            """).Expect(0);
        const string Analysis = "analyze --direction d.tif --retardation r.tif -o maps.h5";

        Assert.Contains("--radians", _folder.Run(Analysis).Log);
        Assert.DoesNotContain("--radians", _folder.Run($"{Analysis} --radians").Log);
    }

    [Theory]
    [InlineData("solve model.dat --segment-length 0.002 -o solved.h5", "model.dat", "raise --segment-length")]
    [InlineData("simulate model.dat --voxel 1 --pixel 64000 -o m.h5", "model.dat", "--pixel")]
    [InlineData("solve model.dat -o solved.DAT", "solved.DAT", "fibersim convert")]
    public void A_wrong_unit_or_an_output_named_as_another_format_is_refused(string words, string place, string remedy) =>
        _folder.Refuses(words, place, remedy);

    [Fact]
    public void A_refusal_reads_the_same_in_a_json_log()
    {
        string plain = _folder.Try("info missing.h5").Expect(2).Log;
        string json = _folder.Try("info missing.h5 --log-json").Expect(2).Log;

        Assert.Equal(plain, $"error: {(string?)JsonNode.Parse(json)!["RenderedMessage"]}\n");
    }
}
