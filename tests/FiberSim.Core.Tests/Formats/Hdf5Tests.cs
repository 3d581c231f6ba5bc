using FiberSim.Core.Formats;
using FiberSim.Core.Formats.Hdf5;
using FiberSim.Core.Storage;
using FiberSim.Core.Tests.Importing;

namespace FiberSim.Core.Tests.Formats;

public class Hdf5Tests
{
    [Theory]
    [InlineData(2, 3, 4)]
    [InlineData(1, 7, 9)]
    [InlineData(5, 7, 9)]
    public void Any_slab_of_a_contiguous_or_chunked_dataset_holds_its_own_offsets(long depth, long height, long width)
    {
        using var folder = new TemporaryFolder();
        Slab all = Slab.All([5, 7, 9]);
        Hdf5Samples.Write(folder["a.h5"], all, [depth, height, width]);

        using Hdf5Reader reader = Hdf5Reader.Open(folder["a.h5"]);
        Assert.Equal("deg", reader.Array("group/plain").Units);
        Assert.Equal(["group/plain", "packed"], reader.Arrays().Select(array => array.Name));
        var random = new Random(2);
        foreach (Hdf5Array array in reader.Arrays())
        {
            for (int trial = 0; trial < 100; trial++)
            {
                long[] start = [.. all.Count.Select(size => random.NextInt64(size))];
                var slab = new Slab(start, [.. all.Count.Zip(start, (size, first) => 1 + random.NextInt64(size - first))]);
                double[] values = new double[slab.Length];
                array.Read<double>(slab, values);
                Assert.Equal(Hdf5Samples.OffsetsOf(slab, all).Select(offset => (double)offset), values);
            }
        }
    }

    [Fact]
    public void PureHDF_has_every_internal_member_that_is_reached_by_reflection() => Assert.Empty(PureHdfInternals.Missing);

    [Fact]
    public void A_writer_that_is_not_committed_leaves_the_older_file_and_nothing_else()
    {
        using var folder = new TemporaryFolder();
        folder.Write("a.h5", "older");
        using (Hdf5Writer writer = Hdf5Writer.Create(folder["a.h5"], FileKind.Maps, History.Empty))
            writer.Begin();
        Assert.Equal(["a.h5"], folder.Files());
        Assert.Equal("older", File.ReadAllText(folder["a.h5"]));
    }
}
