using System.Text.Json.Nodes;
using System.Xml.Linq;
using SkiaSharp;

namespace FiberSim.Cli.Tests;

public sealed class CompareTests : IDisposable
{
    private readonly Workspace _here = new();

    public void Dispose() => _here.Dispose();

    [Fact]
    public void The_largest_and_the_rms_difference_come_with_their_place()
    {
        _here.WriteMaps("a.h5", ("retardation", [1, 2, 3, 4]));
        _here.WriteMaps("b.h5", ("retardation", [1, 5, 7, 4]));
        Assert.Contains(
            "retardation: largest difference 4 at [0, 2], RMS 2.5; 2 of 4", _here.Try("compare a.h5 b.h5").Expect(1).Output);
        _here.Run("compare a.h5 b.h5 --atol 1.01 --rtol 0.43");
        _here.Try("compare a.h5 b.h5 --atol 0.9 --rtol 0.43").Expect(1);
    }

    [Fact]
    public void Directions_are_axes_and_nan_equals_only_nan()
    {
        _here.WriteMaps("a.h5", ("direction", [179.9f, float.NaN]), ("inclination", [30, float.NaN]), ("trel", [179.9f, 1]));
        _here.WriteMaps(
            "b.h5", ("direction", [0.1f, float.NaN]), ("inclination", [-30, float.NaN]), ("trel", [179.9f, float.NaN]));
        _here.Run("compare a.h5 b.h5 --atol 0.21 --dataset direction --dataset inclination");
        _here.Try("compare a.h5 b.h5 --atol 0.19 --dataset direction").Expect(1);
        Assert.Contains("trel: a value on one side only at [0, 1]", _here.Try("compare a.h5 b.h5 --atol 1e9").Expect(1).Output);
    }

    [Fact]
    public void Up_and_down_are_the_same_axis()
    {
        _here.WriteMaps("a.h5", ("direction", [10]), ("inclination", [90]));
        _here.WriteMaps("b.h5", ("direction", [10]), ("inclination", [-90]));
        Assert.Contains("inclination: equal", _here.Run("compare a.h5 b.h5").Output);
    }

    [Fact]
    public void Missing_datasets_and_other_shapes_differ_and_a_guard_that_compares_nothing_is_refused()
    {
        _here.WriteMaps("a.h5", ("trel", [1, 2]), ("extra", [1, 2]));
        _here.WriteMaps("b.h5", ("trel", [1, 2]));
        _here.WriteMaps("c.h5", ("trel", [1, 2, 3]));
        Assert.Contains("extra: only in a.h5", _here.Try("compare a.h5 b.h5").Expect(1).Output);
        _here.Run("compare a.h5 b.h5 --common");
        Assert.Contains("[1, 2] against [1, 3]", _here.Try("compare b.h5 c.h5").Expect(1).Output);
        _here.Refuses("compare a.h5 b.h5 --dataset tral", "no dataset 'tral'");
        _here.Refuses("compare a.h5 b.h5 --junit b.h5", "would replace one of the inputs");
    }

    [Fact]
    public void Folders_are_guarded_with_a_tolerance_for_each_dataset_and_three_reports()
    {
        _here.WriteMaps("new/deep/maps.h5", ("trel", [1, 2]), ("<odd&name>", [1, 2]), ("direction", [10, 20]));
        _here.WriteMaps("old/deep/maps.h5", ("trel", [1, 2.01f]), ("<odd&name>", [1, 3]), ("direction", [10, 21]));
        _here.Write("limits.toml", "atol = 0.02\n[\"*/maps.h5:dir*\"]\natol = 1.5\n");

        Outcome outcome = _here.Try("compare new old --tolerances limits.toml --json --junit j.xml --picture d.png").Expect(1);

        JsonNode failed =
            Assert.Single(JsonNode.Parse(outcome.Output)!["datasets"]!.AsArray(), entry => !(bool)entry!["agree"]!)!;
        Assert.Equal(
            ("deep/maps.h5", "<odd&name>", 1.0), ((string?)failed["file"], (string?)failed["name"], (double)failed["largest"]!));
        XElement[] cases = [.. XDocument.Load(_here["j.xml"]).Descendants("testcase")];
        Assert.Equal(3, cases.Length);
        Assert.Equal("<odd&name>", (string?)Assert.Single(cases, test => test.Element("failure") is not null).Attribute("name"));
        using var picture = SKBitmap.Decode(_here["d.png"]);
        Assert.Contains(picture.Pixels, pixel => pixel.Blue > pixel.Red + 30);

        _here.WriteMaps("old/lost.h5", ("trel", [1]));
        Assert.Contains("lost.h5: file: only in old", _here.Try("compare new old --atol 9").Expect(1).Output);
    }
}
