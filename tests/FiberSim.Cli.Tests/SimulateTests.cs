namespace FiberSim.Cli.Tests;

public sealed class SimulateTests : IDisposable
{
    private const string Grid = "--box=-6,-5,-4,6,5,4 --voxel 0.2";

    private readonly Workspace _folder = new();

    public SimulateTests() => _folder.Write("model.dat", "-9 -5 -2 2\n0 0 -2 1.8\n9 4 -1 2\n\n\n-3 9 2.5 1.5\n2 -9 2.5 1.5\n");

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Without_options_it_says_what_it_chose_and_the_analysis_finds_the_fiber()
    {
        _folder.Write("one.dat", "-5 -5 0 3\n5 5 0 3\n");

        Outcome outcome = _folder.Run("simulate one.dat -o m.h5");
        _folder.Run("analyze m.h5 -o maps.h5");

        Assert.Equal(0.25, outcome.Figure("voxel"));
        Assert.Contains("box: -8,-8,-3,8,8,3 µm", outcome.Output);
        Assert.Contains("myelin: macroscopic, g-ratio 0.7", outcome.Output);
        Assert.DoesNotContain("warning", outcome.Log);
        const int Middle = 32 * 64 + 32;
        Assert.Equal(45, _folder.Dataset("maps.h5", "direction")[Middle], 0.01);
        Assert.Equal(45, _folder.Dataset("m.h5", "truth/direction")[Middle], 0.01);
    }

    [Fact]
    public void It_warns_of_coarse_voxels_overlaps_and_a_retardance_beyond_90_degrees()
    {
        _folder.Write("cross.dat", "-9 0 0 2\n9 0 0 2\n\n0 -9 1 2\n0 9 1 2\n");

        string log = _folder.Run("simulate cross.dat --voxel 1 --birefringence 0.1 -o m.h5").Log;

        Assert.All(["too coarse", "fibers overlap", "passes 90°"], warning => Assert.Contains(warning, log));
    }

    [Fact]
    public void An_instrument_a_stage_tilt_and_an_imperfect_filter_choose_pixel_views_and_calculus()
    {
        Outcome outcome = _folder.Run($"simulate model.dat {Grid} --instrument microscope --stage-tilt 8 " +
            "--rotation-angles 0,45,70 --polarizer-leak 0.01 --mueller-matrix -o m.h5");

        Assert.Equal(1.33, outcome.Figure("pixel"));
        Assert.Contains("calculus: mueller", outcome.Output);
        Assert.Equal(5.508, _folder.Dataset("m.h5", "views")[2], 0.001);
        Assert.Equal([0, 45, 70], _folder.Dataset("m.h5", "rotations"));
        Assert.Equal(5 * 16 * 7 * 9, _folder.Dataset("m.h5", "mueller").Length);
    }

    [Fact]
    public void Merged_parts_equal_the_whole_with_noise_and_a_chosen_grid()
    {
        const string Job = "simulate model.h5 --pixel 1.33 --noise-gain 3 --seed 4";
        _folder.Run("convert model.dat -o model.h5");
        _folder.Run($"{Job} -o whole.h5");
        _folder.Run($"{Job} --part 0/2 --threads 1 -o 0.h5");
        _folder.Run($"{Job} --part 1/2 --threads 3 -o 1.h5");
        _folder.Run("merge 0.h5 1.h5 -o merged.h5");

        Assert.All(["images", "truth/dispersion"], name =>
            Assert.Equal(_folder.Dataset("whole.h5", name), _folder.Dataset("merged.h5", name)));
    }

    [Fact]
    public void A_volume_gives_the_images_of_its_fibers_and_can_be_drawn()
    {
        const string Myelin = "--myelin microscopic --depolarization 0,30", Inner = "--box=-4,-3,-4,4,3,4";
        _folder.Run($"voxelize model.dat {Grid} {Myelin} -o tissue.h5");
        _folder.Run($"simulate tissue.h5 {Inner} -o stored.h5");
        _folder.Run($"simulate model.dat {Inner} --voxel 0.2 {Myelin} -o direct.h5");
        _folder.Run("render tissue.h5 --show optic_axis --plane yz -o axes.png");

        Assert.Equal(_folder.Dataset("direct.h5", "images"), _folder.Dataset("stored.h5", "images"), (a, b) =>
            Math.Abs(a - b) < 0.01);
        Assert.Equal([0, 1, 2, 3, 4], _folder.Dataset("tissue.h5", "labels").Distinct().Order());
        Assert.InRange(new FileInfo(_folder["tissue.h5"]).Length, 1, 60 * 50 * 40 * 13 / 4);
        _folder.Refuses("simulate tissue.h5 --g-ratio 0.5 -o m.h5", "--g-ratio", "tissue.h5 is a volume");
    }

    [Needs("python:h5py")]
    public void Volumes_from_h5py_and_in_fastPLIs_layout_give_the_sinusoid_in_the_right_pixel()
    {
        _folder.RunProgram(NeedsAttribute.Python, "-c", """
            import h5py, numpy as np
            labels, axes = np.zeros((20, 3, 4), int), np.full((20, 3, 4, 3), np.nan)
            labels[:, 0, 1], axes[:, 0, 1] = 1, [3, 3, 0]
            with h5py.File("own.h5", "w") as f:
                f.attrs.update(kind="tissue", format_version=1, pixel_size=2.0)
                f["labels"], f["optic_axis"], f["properties"] = labels, axes, [[0, 0], [-0.001, 10]]
            with h5py.File("peer.h5", "w") as f:
                f.attrs["fastpli/simpli"] = str({"dim_origin": [0.0, 0.0, -20.0], "voxel_size": 2.0})
                f["tissue/tissue"], f["tissue/optical_axis"] = labels[:, ::-1].T, axes[:, ::-1].transpose(2, 1, 0, 3)
                f["tissue/tissue_properties"] = [[0, 0], [-0.001, 10]]
            """).Expect(0);
        _folder.Run("convert peer.h5 -o converted.h5");

        double[] expected = [.. Enumerable.Repeat(6500.0, 12)];
        expected[1] *= Math.Exp(-0.4) * (1 - Math.Sin(2 * Math.PI / 0.525 * 0.001 * 40));
        foreach (string volume in new[] { "own", "peer", "converted" })
        {
            _folder.Run($"simulate {volume}.h5 --tilt 0 --rotations 1 -o m.h5");
            Assert.Equal(expected, _folder.Dataset("m.h5", "images"), (a, b) => Math.Abs(a - b) < 0.01);
        }
    }

    [Fact]
    public void A_dry_run_foretells_the_file_and_writes_nothing()
    {
        Outcome outcome = _folder.Run($"simulate model.dat {Grid} --dry-run -o m.h5");

        Assert.Equal(60 * 50 * 40, outcome.Figure("voxels"));
        Assert.Equal(60 * 50 * (90 + 4) * 4 / 1e6, outcome.Figure("file size"), 0.01);
        Assert.True(outcome.Figure("memory") > 0 && outcome.Figure("time") > 0);
        Assert.Equal(["model.dat"], _folder.Files());
    }

    [Theory]
    [InlineData("simulate model.dat --box=50,50,0,60,60,5", "model.dat", "holds no fiber")]
    [InlineData("simulate model.dat --voxel 0.0001", "--voxel", "µm")]
    [InlineData("voxelize model.dat --voxel 0.0002", "m.h5", "TB")]
    [InlineData("simulate model.dat --calculus jones --retarder-phase 85", "--calculus", "mueller")]
    [InlineData("simulate model.dat --depolarization 5", "--depolarization", "2 layers")]
    [InlineData("simulate model.dat --tilt 4 --view 3,0", "--view", "one or the other")]
    public void Bad_settings_get_one_line_with_the_remedy(string words, string place, string remedy) =>
        _folder.Refuses($"{words} -o m.h5", place, remedy);
}
