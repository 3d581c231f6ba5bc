using SkiaSharp;

namespace FiberSim.Cli.Tests;

/// <summary>Both instruments on one model, from the fibers to the pictures.</summary>
public sealed class SliTests : IDisposable
{
    /// <summary>Two thin layers, whose directions lie between the light's azimuths.</summary>
    private static readonly string Layers = string.Concat(((int[])[0, 1]).Select(layer => $"""
        [[bundle]]
        shape = "box"
        box = [-13, -13, {4 * layer - 4}, 13, 13, {4 * layer}]
        direction = {20 + 60 * layer}
        volume-fraction = 0.4
        radius = 0.7
        layer = ["0.75,0,0,none", "1,0.004,10,radial"]

        """)) + """
        [solve]
        [simulate]
        box = [-8, -8, -4, 8, 8, 4]
        pixel = 8
        [analyze]
        [simulate-sli]
        layer-index = [1.37, 1.41]
        sides = "periodic"
        """;

    private readonly Workspace _here = new();

    public void Dispose() => _here.Dispose();

    [Fact]
    public void A_study_finds_by_scattered_light_the_crossing_that_3D_PLI_reads_as_one_bundle()
    {
        _here.Write("layers.toml", Layers);
        _here.Call("run @layers.toml -o @out").Expect(0);
        Assert.All(_here.Dataset("out/maps.h5", "direction"), direction => Assert.InRange(direction, 35, 65));
        Assert.All(_here.Dataset("out/sli-maps.h5", "direction_1").Zip(_here.Dataset("out/sli-maps.h5", "direction_2")), pair =>
        {
            Assert.Equal(20, Math.Min(pair.First, pair.Second), 5.0);
            Assert.Equal(80, Math.Max(pair.First, pair.Second), 5.0);
        });
        Assert.Equal([3, 3, 3, 3], _here.Dataset("out/sli-maps.h5", "fiber_arrangement"));
        string report = File.ReadAllText(_here["out/report.html"]);
        Assert.All(["sli-view.html", "by Jones calculus", "Scattered light imaging was"],
            words => Assert.Contains(words, report));

        // The hue is twice the direction, and neighbours take turns.
        _here.Call("render @out/sli-maps.h5 --bare -o @fom.png").Expect(0);
        using SKBitmap picture = SKBitmap.Decode(_here["fom.png"]);
        Assert.Equal(2 * _here.Dataset("out/sli-maps.h5", "direction_1")[0], picture.GetPixel(0, 0).Hue, 1.0);
        Assert.Equal(2 * _here.Dataset("out/sli-maps.h5", "direction_2")[1], picture.GetPixel(1, 0).Hue, 1.0);
    }
}
