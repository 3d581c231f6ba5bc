using System.Text.Json.Nodes;
using SkiaSharp;

namespace FiberSim.Cli.Tests;

public sealed class RenderMapTests : IDisposable
{
    private readonly Workspace _here = new();

    public RenderMapTests() => _here.WriteMaps("maps.h5",
        ("direction", [0, 90, 0, 60, float.NaN]), ("inclination", [0, 0, 90, -45, 0]), ("retardation", [0, 0.25f, 0.5f, 1, 1]));

    public void Dispose() => _here.Dispose();

    [Theory]
    [InlineData("", "#ff0000 #00ff00 #0000ff #5a9cb4 #000000")]
    [InlineData("--colors hsv-black", "#ff0000 #00ffff #000000 #007f00 #000000")]
    [InlineData("--weight retardation --region 0,0,4,1", "#000000 #008000 #0000b4 #5a9cb4")]
    [InlineData("--show retardation --range 0,0.5", "#000000 #808080 #ffffff #ffffff #ffffff")]
    public void A_bare_map_has_the_fields_colours_pixel_for_pixel(string options, string colours)
    {
        _here.Run($"render maps.h5 --bare {options} -o bare.png");
        using var picture = SKBitmap.Decode(_here["bare.png"]);
        Assert.Equal(colours, string.Join(' ', picture.Pixels.Select(pixel => $"#{(uint)pixel & 0xFFFFFF:x6}")));
    }

    [Fact]
    public void The_scale_bar_is_as_long_as_it_says_and_the_key_holds_all_three_axes()
    {
        _here.Run("render maps.h5 --size 500 -o fom.png");
        using var picture = SKBitmap.Decode(_here["fom.png"]);
        // Five pixels of 2 µm are 500 wide, and the bar below them stands for 2 µm.
        Assert.Equal(100, Enumerable.Range(0, 120).Count(x => picture.GetPixel(x, 44 + 100 + 22).Red < 60));
        SKColor[] key = [.. picture.Pixels.Where((_, index) => index % picture.Width > 520)];
        Assert.Contains(key, pixel => pixel is { Red: > 240, Green: < 60, Blue: < 90 });
        Assert.Contains(key, pixel => pixel is { Green: > 240, Red: < 60, Blue: < 90 });
        Assert.Contains(key, pixel => pixel is { Blue: > 240, Red: < 60, Green: < 60 });
    }

    [Fact]
    public void Info_lists_datasets_and_pictures_as_json()
    {
        JsonNode info = JsonNode.Parse(_here.Run("info maps.h5 --json").Output)!;
        JsonNode direction = info["datasets"]!["direction"]!;
        Assert.Equal(("maps", "fom"), ((string?)info["kind"], (string?)info["pictures"]![0]));
        Assert.Equal((90.0, 37.5, 1), ((double)direction["max"]!, (double)direction["mean"]!, (int)direction["not_finite"]!));
    }

    [Theory]
    [InlineData("--show retardaton -o a.png", "did you mean 'retardation'?")]
    [InlineData("--region 9,0,2,2 -o a.png", "none of the 5 × 1 pixels")]
    [InlineData("-o a.jpg", "end the name in .png")]
    public void What_cannot_be_drawn_is_refused(string options, string message) =>
        _here.Refuses($"render maps.h5 {options}", message);
}
