using FiberSim.Core.Formats.Hdf5;
using FiberSim.Core.Storage;

namespace FiberSim.Cli.Tests;

public class FdtdTests
{
    [Fact]
    public void A_steady_run_writes_a_measurement_that_analyze_and_render_read()
    {
        using Workspace here = Rods.Create();
        Outcome outcome = here.Run($"{Rods.Fdtd} --absorption 500 --rotations 9 --pixel 0.05 -o m.h5");
        here.Run("analyze m.h5 -o maps.h5");
        here.Run("render m.h5 --show scattering --size 200 -o pattern.png");

        Assert.InRange(outcome.Figure("absorbed"), 0.03, 0.09);
        Assert.Equal(1, outcome.Figure("transmitted") + outcome.Figure("reflected") + outcome.Figure("absorbed"), 2e-4);
        using Hdf5Reader file = Hdf5Reader.Open(here["m.h5"]);
        Assert.Equal([2, 10, 12, 2], file.Array("field").Shape);
        Assert.Equal([1, 9, 5, 6], file.Array("images").Shape);
        Assert.Equal(1, file.Number("converged"));
        Assert.Equal(2 * here.Dataset("m.h5", "fourier/a0").Average(), here.Dataset("maps.h5", "transmittance").Average(), 0.1);
        Assert.Equal(13000 * outcome.Figure("transmitted"), here.Dataset("maps.h5", "transmittance").Average(), 5.0);
    }

    [Fact]
    public void Row_0_of_the_field_is_the_largest_y_and_a_volume_gives_what_its_fibers_give()
    {
        const string Box = "--box=0,0,0,0.05,2,0.5", Layer = "--layer 1,0,3000,none";
        using var here = new Workspace();
        here.Write("rod.dat", "-1 1.5 0.25 0.2\n1 1.5 0.25 0.2\n");
        here.Run($"voxelize rod.dat {Box} {Layer} --voxel 0.00625 -o tissue.h5");
        here.Run($"fdtd rod.dat {Box} {Layer} --steps 900 -o fibers.h5");
        here.Run("fdtd tissue.h5 --steps 900 -o voxels.h5");

        double[] brightness = here.Dataset("fibers.h5", "fourier/a0");
        Assert.InRange(Array.IndexOf(brightness, brightness.Min()) / 2, 12, 28);
        Assert.All(here.Dataset("fibers.h5", "field").Zip(here.Dataset("voxels.h5", "field")), pair =>
            Assert.Equal(pair.First, pair.Second, 0.005));
    }

    [Fact]
    public void The_step_limit_ends_with_code_3_and_a_resumed_run_has_the_bits_of_an_unbroken_one()
    {
        using Workspace here = Rods.Create();
        Outcome cut = here.Try($"{Rods.Fdtd} --max-steps 333 -o resumed.h5").Expect(3);
        using (Hdf5Reader file = Hdf5Reader.Open(here["resumed.h5"]))
            Assert.Equal(0, file.Number("converged"));
        Outcome resumed = here.Run($"{Rods.Fdtd} --resume -o resumed.h5");
        here.Run($"{Rods.Fdtd} -o whole.h5");

        Assert.Equal(333, cut.Figure("steps"));
        Assert.True(cut.Figure("residual change") > 0.005);
        Assert.Contains("resuming", resumed.Log);
        here.AssertSameLight("whole.h5", "resumed.h5");
        Assert.False(File.Exists(here["resumed.h5.checkpoint"]));
    }

    [Fact]
    public void SIGTERM_leaves_a_checkpoint_and_no_output()
    {
        const string Words = $"{Rods.Fdtd} --steps 2500";
        using Workspace here = Rods.Create();
        using (Job job = here.Start($"{Words} --checkpoint-interval 0 -o resumed.h5"))
        {
            job.SignalWhen("TERM", () => File.Exists(here["resumed.h5.checkpoint"]));
            Assert.Contains("go on with --resume", job.Wait().Expect(143).Log);
        }
        Assert.False(File.Exists(here["resumed.h5"]));

        Assert.Contains("resuming", here.Run($"{Words} --resume -o resumed.h5").Log);
        Assert.Equal(2500, here.Run($"{Words} -o whole.h5").Figure("steps"));
        here.AssertSameLight("whole.h5", "resumed.h5");
    }

    [Fact]
    public void Narrow_registers_give_the_field_of_wide_ones()
    {
        const string Words = $"{Rods.Fdtd} --steps 400 --sides absorbing-x --incidence 10,30 --absorption 200";
        using Workspace here = Rods.Create();
        here.Run($"{Words} -o wide.h5");
        here.Environment["DOTNET_EnableAVX512"] = "0";
        here.Run($"{Words} -o narrow.h5");

        here.AssertSameLight("wide.h5", "narrow.h5");
    }

    [Fact]
    public void It_announces_its_cost_and_warns_of_a_coarse_grid()
    {
        using Workspace here = Rods.Create();
        Outcome outcome = here.Run($"{Rods.Fdtd} --cell 0.05 --steps 1 -o m.h5");

        Assert.Matches(@"(?s)cells: .*6 × 5 × 10.*memory: .*estimated time: .*steps: 1\n", outcome.Output);
        Assert.Contains("only 7.1 cells", outcome.Log);
        Assert.All(here.Dataset("m.h5", "images"), value => Assert.True(double.IsFinite(value)));
    }

    [Theory]
    [InlineData("--box=0,0,0,900,900,900", "of memory", "--cell")]
    [InlineData("--cell 0.2", "no light", "--cell")]
    [InlineData("--time-step 1.5", "Courant", "product-formula")]
    [InlineData("--layer-index 1.4,1.5", "--layer-index", "--layer")]
    [InlineData("--absorption 1e6", "metal", "at most")]
    [InlineData("--mpi --mpi-library nowhere.so", "nowhere.so", "--mpi-library")]
    public void What_cannot_run_is_refused_with_a_remedy(string options, string problem, string remedy)
    {
        using Workspace here = Rods.Create();
        here.Refuses($"fdtd rod.dat {options} -o m.h5", problem, remedy);
    }
}
