using System.Runtime.InteropServices;
using System.Text;
using FiberSim.Core.Fibers;
using FiberSim.Core.Formats;
using FiberSim.Core.Importing;
using FiberSim.Core.Numerics;
using FiberSim.Core.Stages;

namespace FiberSim.Core.Tests.Importing;

public sealed class ModelSlipTests : IDisposable
{
    private const string Table = "bundle,fiber,x,y,z,r\ncc,0,0,0,0,1\ncc,0,1,0,0,1\ncc,0,2,0,0,1\n";
    private const string Strands = "30.0\n2\n2\n0 0 -10 0.9\n0 0 10 0.9\n3\n3 0 -10 0.9\n3 0 0 0.9\n3 0 10 0.9\n";

    private readonly TemporaryFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("", null)]
    [InlineData("CC,0,3,0,0,1\nCC,0,4,0,0,1\n", "labels-differ-in-case")]
    [InlineData("Total,3,3,0,0,3\n", "fibers-of-one-point")]
    public void A_spreadsheets_slip_is_warned_of_by_a_stage_and_by_info(string rows, string? code)
    {
        string path = _folder.Write("a.csv", Table + rows);
        Assert.Equal(code, new ConvertStage().Run(path, _folder["a.h5"]).Warnings.SingleOrDefault()?.Code);
        Assert.Equal(code, new FileDescription(_folder["a.h5"]).Warnings.SingleOrDefault()?.Code);
        Assert.Equal(code, new FileDescription(path).Warnings.SingleOrDefault()?.Code);
    }

    [Theory]
    [InlineData("a.csv")]
    [InlineData("a.tsv")]
    public void The_names_of_bundles_return_from_a_table_and_never_become_formulas(string name)
    {
        string[] names = ["callosum", "", "left, \"upper\"; tract", "=1+1", "#2", "'s"];
        FiberPoint[] fiber = [new(default, 1), new(Vec3.UnitX, 1)];
        ModelFiles.Export(_folder[name], ModelFiles.FormatToWrite(name),
            new([.. names.Select(text => new Bundle([fiber]) { Name = text })]), new());
        Assert.Equal(names, ModelFiles.Read(_folder[name]).Model.Bundles.Select(bundle => bundle.Name));
        Assert.Contains("\"'=1+1\"", File.ReadAllText(_folder[name]));
    }

    [Fact]
    public void The_strands_of_CACTUS_are_held_to_their_counts()
    {
        Assert.Equal([2, 3], ModelFiles.Read(_folder.Write("a.txt", Strands)).Model.Fibers.Select(fiber => fiber.Length));
        string[] faulty = [Strands[..^11], Strands + "3 0 20 0.9\n", Strands.Replace("\n2\n2\n", "\n2\n3\n"),
            Strands.Replace("\n2\n2\n", "\n3\n2\n")];
        Assert.All(faulty, text => Assert.Contains(
            "CACTUS", Assert.Throws<InputException>(() => ModelFiles.Read(_folder.Write("a.txt", text))).Message));
    }

    [Theory]
    [InlineData(2, true)]
    [InlineData(3, true)]
    [InlineData(4, false)]
    public void A_stray_delimiter_in_a_tractogram_may_count_or_not(int count, bool isSound)
    {
        float[] line = [0, 0, 0, 1, 0, 0], gap = [float.NaN, float.NaN, float.NaN];
        float[] body = [.. line, .. gap, .. gap, .. line, .. gap, .. Enumerable.Repeat(float.PositiveInfinity, 3)];
        string header = $"mrtrix tracks\ncount: {count}\ndatatype: Float32LE\nfile: . 64\nEND\n".PadRight(64, '\0');
        File.WriteAllBytes(_folder["a.tck"], [.. Encoding.ASCII.GetBytes(header), .. MemoryMarshal.AsBytes(body.AsSpan())]);
        int Read() => ModelFiles.Read(_folder["a.tck"], new ModelImport { Radius = 1 }).Model.FiberCount;
        if (isSound)
            Assert.Equal(2, Read());
        else
            Assert.Throws<InputException>(() => Read());
    }
}
