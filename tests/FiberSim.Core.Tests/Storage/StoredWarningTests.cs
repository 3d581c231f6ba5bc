using FiberSim.Core.Formats.Hdf5;
using FiberSim.Core.Numerics;
using FiberSim.Core.Stages;
using FiberSim.Core.Storage;

namespace FiberSim.Core.Tests.Storage;

public sealed class StoredWarningTests : IDisposable
{
    private static readonly StageWarning Early = new("coarse", "lower `voxel` to 0.5 µm") { Stage = "simulate" };

    private readonly TemporaryFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2000)]
    public void Warnings_that_come_while_a_file_is_filled_are_stored(int count)
    {
        List<StageWarning> warnings = [];
        using (Hdf5Writer writer = Hdf5Writer.Create(_folder["a.h5"], FileKind.Maps, History.Empty with { Warnings = warnings }))
        {
            writer.Add("values", [1.0, 2.0], [2], null);
            writer.Begin();
            warnings.AddRange(Enumerable.Range(0, count).Select(index => Early with { Code = $"code-{index}" }));
            writer.Commit();
        }
        using Hdf5Reader file = Hdf5Reader.Open(_folder["a.h5"]);
        Assert.Equal(warnings, file.History.Warnings);
        Assert.StartsWith("[", file.Text("warnings"));
        Assert.Equal([1.0, 2.0], file.Array("values").ReadAll<double>());
    }

    [Theory]
    [InlineData(null)]
    [InlineData("beware")]
    [InlineData("""{"code": "a", "message": "b"}""")]
    [InlineData("""[1, null, "text", {"code": 2, "message": "b"}]""")]
    [InlineData("""[{"code": "a", "code": "a"}]""")]
    [InlineData("""[{"code": "\ud800", "message": "b"}]""")]
    public void What_other_programs_store_under_that_name_is_no_warning(string? text) => Assert.Empty(StoredWarnings.Parse(text));

    [Fact]
    public void A_merged_file_has_each_warning_of_its_parts_once()
    {
        StageWarning[] own = [new("top", "above"), new("bottom", "below")];
        string[] paths = [_folder["0.h5"], _folder["1.h5"]];
        foreach ((int index, string path) in paths.Index())
        {
            History history = History.Empty with { Warnings = [Early, own[index]] };
            using var part =
                new PictureWriter(path, FileKind.Maps, history, new PixelGrid(2, 1, 1, 0, 0), new Part(index, 2, "job"));
            PictureSlot slot = part.Add("direction", "deg");
            part.Begin();
            slot.WriteBand<float>(part.Rows, [index]);
            part.Commit();
        }
        new MergeStage().Run(new StageJob(paths, _folder["whole.h5"]));
        using Hdf5Reader file = Hdf5Reader.Open(_folder["whole.h5"]);
        Assert.Equal([Early, .. own], file.History.Warnings);
    }

    // The test values that the hash's author gives.
    [Theory]
    [InlineData("", 0xDEADBEEF)]
    [InlineData("Four score and seven years ago", 0x17770551u)]
    public void The_checksum_of_a_mended_header_is_lookup3(string text, uint hash) =>
        Assert.Equal(hash, Lookup3.Of(System.Text.Encoding.ASCII.GetBytes(text)));
}
