namespace FiberSim.Cli.Tests;

public sealed class WaveTests : IDisposable
{
    private const string Wave = "simulate model.dat --calculus wave --box=-4,-4,-1.5,4,4,1.5";

    private readonly Workspace _folder = new();

    public WaveTests() => _folder.Write("model.dat", "-19 -9 -0.7 0.7\n19 9 -0.7 0.7\n\n\n-3 19 0.8 0.7\n2 -19 0.8 0.7\n");

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Parts_of_tiled_scattered_light_images_merge_into_the_whole_with_its_true_directions()
    {
        const string Job = $"{Wave} --instrument sli --rotations 4 --pixel 2 --blur 0 --aperture 0.4 --tile 4 --noise-gain 3";

        Outcome whole = _folder.Run($"{Job} -o whole.h5");
        _folder.Run($"{Job} --part 0/2 -o 0.h5");
        _folder.Run($"{Job} --part 1/2 -o 1.h5");
        _folder.Run("merge 0.h5 1.h5 -o merged.h5");

        Assert.Contains("indices: 1.35, 1.47 in 1.37", whole.Output);
        Assert.Equal(0.125, whole.Figure("voxel"));
        Assert.Equal([0, 90, 180, 270], _folder.Dataset("merged.h5", "rotations"));
        Assert.Equal(25.3, _folder.Dataset("merged.h5", "truth/direction_1")[8], 0.1);
        Assert.All(["images", "truth/direction_2"],
            name => Assert.Equal(_folder.Dataset("whole.h5", name), _folder.Dataset("merged.h5", name)));
    }

    [Fact]
    public void It_warns_where_the_method_fails_and_its_pattern_holds_the_transmitted_power()
    {
        Outcome outcome = _folder.Run($"{Wave} --sides periodic --voxel 0.16 --index 2.4 --tilt 0 --field -o m.h5");

        Assert.All(["half a wavelength", "indices differ by 1"], warning => Assert.Contains(warning, outcome.Log));
        Assert.Equal(outcome.Figure("transmitted"), _folder.Dataset("m.h5", "scattering/power").Sum(), 1e-3);
        Assert.Equal(2 * 50 * 50 * 2, _folder.Dataset("m.h5", "field").Length);
    }

    [Fact]
    public void Form_birefringence_adds_to_a_given_birefringence_and_does_not_cancel_the_default()
    {
        _folder.Write("model.dat", "-19 0 0 1.2\n19 0 0 1.2\n");
        double Signal(string options)
        {
            _folder.Run($"simulate model.dat --box=-1,-2,-1.5,1,2,1.5 --voxel 0.125 --tilt 0 --rotations 4 {options} -o m.h5");
            double[] means = [.. _folder.Dataset("m.h5", "images").Chunk(16 * 32).Select(image => image.Average())];
            return (means[1] - means[3]) / (means[1] + means[3]);
        }

        double rays = Signal("");

        Assert.InRange(Signal("--calculus wave --sides periodic") / rays, 0.8, 1.2);
        Assert.InRange(Signal("--calculus wave --sides periodic --birefringence 0.001875") / rays, -0.7, 0.7);
    }

    [Fact]
    public void A_lamp_that_spreads_into_the_objective_is_refused_for_scattered_light() =>
        _folder.Refuses($"{Wave} --instrument sli --light-angle 15 --divergence 4 -o m.h5", "--divergence", "edge of the lamp");

    [Fact]
    public void An_option_that_would_be_ignored_is_refused()
    {
        _folder.Refuses("simulate model.dat --aperture 0.2 -o m.h5", "--aperture", "--calculus wave");
        _folder.Refuses("simulate model.dat --instrument sli --tilt 5 -o m.h5", "--tilt", "--light-angle");
    }
}
