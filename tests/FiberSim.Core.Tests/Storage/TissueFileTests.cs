using System.Numerics;
using FiberSim.Core.Formats.Hdf5;
using FiberSim.Core.Numerics;
using FiberSim.Core.Storage;
using FiberSim.Core.Tests.Tissue;
using FiberSim.Core.Tissue;

namespace FiberSim.Core.Tests.Storage;

public sealed class TissueFileTests : IDisposable
{
    private readonly TemporaryFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_volume_of_several_chunks_and_more_than_256_labels_comes_back_as_it_was_written()
    {
        var settings =
            new TissueSettings { Box = Sections.Between(-9, -8.5, -2, 9, 8.5, 2), VoxelSize = 0.25, Depolarization = [1, 2, 3] };
        var written = new VoxelizedTissue(Sections.Of(Sections.Tangle(0, 90, 1, new Vec3(9, 8, 2)), settings));
        new TissueWriter(written).Write(_folder["tissue.h5"], History.Empty, RunContext.Default, 0);

        using Hdf5Reader file = Hdf5Reader.Open(_folder["tissue.h5"]);
        var read = new TissueFile(file);
        Assert.Equal(written.Grid, read.Grid);
        Assert.Equal(written.Materials.Select(material => material with { Axis = default }),
            read.Materials.Select(material => material with { Axis = default }));
        Assert.True(Voxels(written).SequenceEqual(Voxels(read)));
        Assert.Contains(Voxels(read), voxel => voxel.Label > 256);
    }

    [Theory]
    [InlineData(2, 1, 0.001, "'labels' holds 2 at [0, 0, 1]")]
    [InlineData(-1, 1, 0.001, "'labels' holds -1 at [0, 0, 1]")]
    [InlineData(1, float.NaN, 0.001, "'optic_axis' holds NaN or infinity at [0, 0, 1]")]
    [InlineData(1, 1, double.NaN, "'properties' holds NaN")]
    public void A_value_that_makes_no_sense_is_named_with_its_place(int label, float axis, double birefringence, string message)
    {
        WritePair(label, axis, birefringence);

        Assert.Contains(message, Assert.Throws<InputException>(() => ReadAll(_folder["pair.h5"])).Message);
    }

    [Fact]
    public void A_damaged_volume_is_read_or_refused_and_never_crashes()
    {
        WritePair(1, 1, 0.001);
        byte[] whole = File.ReadAllBytes(_folder["pair.h5"]);
        var random = new Random(0);
        int refused = 0;
        for (int trial = 0; trial < 200; trial++)
        {
            byte[] damaged = trial % 10 == 0 ? whole[..random.Next(1, whole.Length)] : [.. whole];
            damaged[random.Next(damaged.Length)] = (byte)random.Next(256);
            File.WriteAllBytes(_folder["damaged.h5"], damaged);
            Exception? error = Record.Exception(() => ReadAll(_folder["damaged.h5"]));
            Assert.True(error is null or InputException, $"trial {trial}: {error}");
            refused += error is null ? 0 : 1;
        }
        Assert.InRange(refused, 10, 199);
    }

    private static void ReadAll(string path)
    {
        using Hdf5Reader file = Hdf5Reader.Open(path);
        Voxels(new TissueFile(file));
    }

    private static (int Label, Vector3 Axis)[] Voxels(IVoxelVolume volume)
    {
        (int[] labels, Vector3[] axes) = (new int[(int)volume.Grid.Count], new Vector3[(int)volume.Grid.Count]);
        volume.Read(volume.Grid.All, labels, axes);
        return [.. labels.Zip(axes)];
    }

    private void WritePair(int label, float axis, double birefringence)
    {
        using Hdf5Writer file = Hdf5Writer.Create(_folder["pair.h5"], FileKind.Tissue, History.Empty);
        file.Set("pixel_size", 1.0);
        file.Add<int>("labels", [0, label], [1, 1, 2], null);
        file.Add<float>("optic_axis", [0, 0, 0, axis, 0, 0], [1, 1, 2, 3], null);
        file.Add<double>("properties", [0, 0, birefringence, 0], [2, 2], null);
        file.Commit();
    }
}
