using System.Xml.Linq;
using FiberSim.Core;
using FiberSim.Viz.Maps;
using FiberSim.Viz.Rendering;
using SkiaSharp;

namespace FiberSim.Cli.Tests;

/// <summary>Pictures for a paper: vector formats, titles, labels, and several maps in one figure.</summary>
public sealed class FigureTests : IDisposable
{
    private const string Title = "Rat <3> & \"mouse\"";

    private readonly Workspace _here = new();

    public FigureTests() => _here.WriteMaps("maps.h5",
        ("direction", [10, 50, 90, 130]), ("inclination", [0, 20, -40, 60]), ("inclination_ci", [1, 2, 3, 4]));

    public void Dispose() => _here.Dispose();

    [Fact]
    public void An_svg_has_each_map_under_words_and_its_title_as_text()
    {
        new RenderStage { Show = ["fom", "inclination_ci"], Title = Title }.Run(_here["maps.h5"], _here["figure.svg"]);
        XElement svg = XElement.Load(_here["figure.svg"]);
        string[] texts = [.. svg.Descendants().Where(node => node.Name.LocalName == "text").Select(node => node.Value.Trim())];
        Assert.Subset(texts.ToHashSet(),
            new HashSet<string> { Title, "(a) fiber orientation", "(b) width of the inclination interval", "2 µm" });
        Assert.Equal(4, svg.Descendants().Count(node => node.Name.LocalName == "image"));
    }

    [Needs("pdftoppm")]
    public void A_pdf_looks_like_the_png()
    {
        foreach (string name in (string[])["figure.pdf", "figure.png"])
            new RenderStage { Show = ["inclination"], Title = Title }.Run(_here["maps.h5"], _here[name]);
        using var png = SKBitmap.Decode(_here["figure.png"]);
        _here.RunProgram("pdftoppm", "-scale-to-x", $"{png.Width}", "-scale-to-y", $"{png.Height}", "-png", "-singlefile",
            "figure.pdf", "page").Expect(0);
        using var page = SKBitmap.Decode(_here["page.png"]);
        Assert.InRange(png.Pixels.Zip(page.Pixels, (ours, theirs) => Math.Abs(ours.Red - theirs.Red)).Average(), 0, 2);
    }

    [Fact]
    public void The_text_grows_with_the_picture()
    {
        int HeightOfTitle(int size)
        {
            using var png = SKBitmap.Decode(new RenderStage { Size = size }.DrawPng(_here["maps.h5"], new RunContext()));
            return Enumerable.Range(0, 44 * size / 800)
                .Count(y => Enumerable.Range(0, size / 4).Any(x => png.GetPixel(x, y).Red < 128));
        }

        Assert.Equal(3.0, (double)HeightOfTitle(2400) / HeightOfTitle(800), 0.3);
    }

    [Theory]
    [InlineData(0.9, "normalised")]
    [InlineData(9000, "counts")]
    public void A_normalised_intensity_has_no_counts(double highest, string unit) =>
        Assert.Equal(unit, MapLabels.UnitOf("counts", highest));
}
