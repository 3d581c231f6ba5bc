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
}
