using FiberSim.Cli.Tests.Distributions;
using FiberSim.Core.Numerics;
using FiberSim.Core.Polarimetry;
using FiberSim.Core.Stages;
using FiberSim.Core.Storage;
using FiberSim.Core.Storage.Measurements;
using SkiaSharp;

namespace FiberSim.Cli.Tests.Viewer;

/// <summary>The scene is 628 pixels wide and starts at x = 272 in the window.</summary>
public sealed class ViewerTests(Browser browser) : IClassFixture<Browser>
{
    private const int Side = 16;
    private const double Trel = 0.6;

    /// <summary>The top left quarter rises along the diagonal; the rest lies along x.</summary>
    private static readonly SampleMaps Maps = new(Side, Side, (row, column) => row < 8 && column < 8 ? new(45, 20) : new(0, 0))
    {
        Others =
        {
            ["trel"] = (_, _) => Trel,
            ["direction_ci"] = (row, _) => row < 8 ? 10 : 180,
            ["inclination_ci"] = (_, _) => 40,
        },
    };

    private Workspace Here => browser.Here;

    [Needs("chromium")]
    public async Task The_map_lies_upright_follows_drag_and_wheel_and_is_saved_with_its_keys()
    {
        await using Tab tab = await OpenSample();
        using SKBitmap map = await tab.Scene(), saved = await tab.Saved();
        Assert.Equal(new SKColor(169, 169, 87), At(map, 0.3, 0.3));
        Assert.All([At(map, 0.7, 0.3), At(map, 0.3, 0.7), At(saved, 0.7, 0.7)], color => Assert.Equal(SKColors.Red, color));
        Assert.Equal(SKColors.White.Red, saved.GetPixel(30, saved.Height - 26).Green, 30.0);

        await Drag(tab, 500, 200, 200, 0);
        using SKBitmap moved = await tab.Scene();
        Assert.Equal(At(map, 0.3, 0.3), At(moved, 0.7, 0.3));

        await tab.Page.Mouse.WheelAsync(0, -400);
        await tab.Text("#place");
        await tab.Set("shown", "direction_ci");
        using SKBitmap zoomed = await tab.Scene();
        Assert.Equal(At(zoomed, 0.7, 0.1), At(zoomed, 0.7, 0.55));
        Assert.NotEqual(At(zoomed, 0.7, 0.1), At(zoomed, 0.7, 0.95));
    }

    [Needs("chromium")]
    public async Task A_click_shows_the_pixels_values_and_a_tilt_fit_that_meets_its_measurement()
    {
        await using Tab tab = await OpenSample();
        using SKBitmap map = await tab.Scene();
        (double x, double y) = PlaceOf(map, 5.5 / Side, 2.5 / Side);
        await tab.Page.Mouse.ClickAsync((decimal)(272 + x), (decimal)(560 - map.Height + y));

        Assert.Equal("Column 5, row 2\nx 111 µm, y −13 µm", await tab.Text("#place"));
        Assert.StartsWith("direction 45 direction_ci 10 inclination 20", (await tab.Text("#values")).ReplaceLineEndings(" "));
        string caption = await tab.Text("#caption");
        Assert.Contains("the tilt fit", caption);
        // The amplitude is 740, and the page keeps intensities in steps of about 6.
        Assert.InRange(double.Parse(caption.Split(' ')[^1]), 0, 3);
    }

    [Needs("chromium")]
    public async Task A_crossing_has_a_line_for_each_direction_and_a_click_shows_its_peaks()
    {
        new SyntheticScattering(Side, Side, (row, _) => row < 8 ? [30, 120] : [0]).Write(Here["sli.h5"]);
        new AnalyzeStage().Run(Here["sli.h5"], Here["sli-maps.h5"]);
        Here.Run("view sli-maps.h5 sli.h5 -o sli.html");
        await using Tab tab = await browser.Open("sli.html");
        using SKBitmap map = await tab.Scene();
        Assert.NotEqual(At(map, 4.5 / Side, 2.5 / Side), At(map, 5.5 / Side, 2.5 / Side));
        Assert.Equal(SKColors.Red, At(map, 0.5, 0.8));

        (double x, double y) = PlaceOf(map, 5.5 / Side, 2.5 / Side);
        await tab.Page.Mouse.ClickAsync((decimal)(272 + x), (decimal)(560 - map.Height + y));
        Assert.StartsWith("direction_1 30° direction_2 120°", (await tab.Text("#values")).ReplaceLineEndings(" "));
        Assert.EndsWith("Peaks near: 30°, 120°, 210°, 300°", await tab.Text("#caption"));
        await tab.Click("#show-vectors");
        Assert.Equal(Side * Side * 3 / 2, await tab.Count("vectors"));
    }

    [Needs("chromium")]
    public async Task Vectors_and_ellipsoids_lie_along_the_axes_and_wide_intervals_make_round_ellipsoids()
    {
        await using Tab tab = await OpenSample();
        await tab.Click("#show-vectors");
        await tab.Set("map", false);
        using SKBitmap vectors = await tab.Scene();
        Assert.Equal(Side * Side, await tab.Count("vectors"));
        AssertAlongDiagonal(vectors, 4.5 / Side, 0.25 / Side);

        await tab.Click("#show-ellipsoids");
        await tab.Set("map", false);
        using SKBitmap ellipsoids = await tab.Scene();
        AssertAlongDiagonal(ellipsoids, 4.5 / Side, 0.2 / Side);
        Assert.Equal(
            (false, true), (IsDrawn(At(ellipsoids, 12.5 / Side, 4.8 / Side)), IsDrawn(At(ellipsoids, 12.5 / Side, 12.8 / Side))));
    }

    [Needs("chromium")]
    public async Task The_level_the_zoom_the_threshold_and_overlays_change_the_number_of_glyphs()
    {
        await using Tab tab = await OpenSample();
        await tab.Click("#show-odf");
        await tab.Set("map", false);
        Assert.Equal(64, await tab.Count("odf"));
        await tab.Page.FocusAsync("#overlay");
        await tab.Page.Keyboard.TypeAsync("----");
        Assert.Equal(16, await tab.Count("odf"));
        await tab.Click("#fit");

        await tab.Set("level", 2);
        Assert.Equal(4, await tab.Count("odf"));
        using SKBitmap glyphs = await tab.Scene();
        AssertAlongDiagonal(glyphs, 0.25, 0.1);

        await tab.Set("level", 0);
        await tab.Set("threshold", 0.2);
        Assert.Equal(4, await tab.Count("odf"));
        await tab.Click("#overlays label:nth-child(2) input");
        Assert.Equal(4 + 16, await tab.Count("odf"));
        await tab.Set("threshold", 1.42);
        Assert.Equal(1 + 16, await tab.Count("odf"));
    }

    [Needs("chromium")]
    public async Task Fibers_show_their_bundles_their_collisions_and_the_sections_box_and_turn_by_dragging()
    {
        static bool IsRed(SKColor color) => color is { Red: > 150, Green: < 70 };
        static bool IsBlue(SKColor color) => color is { Red: < 70, Blue: > 150 };
        static bool IsWhite(SKColor color) => color is { Red: > 190, Green: > 190, Blue: > 190 };

        await using Tab tab = await OpenSample();
        await tab.Click("#show-fibers");
        using SKBitmap all = await tab.Scene();
        Assert.Equal("3, 2 colliding", await tab.Text("#fibers-status"));
        Assert.All([IsRed, IsBlue, (Func<SKColor, bool>)IsWhite], isSought =>
            Assert.InRange(all.Pixels.Count(isSought), 300, 30_000));

        await tab.Set("collisions", "alone");
        await tab.Set("box", false);
        using SKBitmap collisions = await tab.Scene();
        Assert.Equal(
            (true, false, false), (collisions.Pixels.Any(IsRed), collisions.Pixels.Any(IsBlue), collisions.Pixels.Any(IsWhite)));

        await Drag(tab, 500, 300, 120, 40);
        using SKBitmap turned = await tab.Scene();
        Assert.InRange(turned.Pixels.Zip(collisions.Pixels).Count(pair => IsRed(pair.First) != IsRed(pair.Second)), 1000, 60_000);
    }

    [Needs("chromium")]
    public async Task A_large_input_is_reduced_to_its_budget_and_says_so_and_a_region_keeps_full_detail()
    {
        var random = new Random(1);
        new SampleMaps(400, 500, (_, _) => new(180 * random.NextDouble(), 90 * random.NextDouble())).Write(Here["large.h5"]);
        Here.Run("view large.h5 --budget 0.2 -o reduced.html");
        Assert.Contains("detail: full", Here.Run("view large.h5 --budget 0.2 --region 300,100,90,70 -o region.html").Output);

        await using (Tab reduced = await browser.Open("reduced.html"))
        {
            Assert.Contains("budget of 200 kB.\nlarge.h5: 1 in 3 rows and columns", await reduced.Text("#notes"));
            Assert.InRange(await reduced.Page.EvaluateExpressionAsync<int>("document.querySelector('#arrays').text.length"),
                100_000, 200_000);
        }
        await using Tab region = await browser.Open("region.html");
        Assert.Equal(("", "90 × 70"), (await region.Text("#notes"), await region.Text("#map-status")));
    }

    [Needs("chromium")]
    public async Task Names_from_files_stay_text()
    {
        const string Name = "</script><img src=x onerror=console.log(1)>{{title}}<!--";
        Here.Write("named.toml", SmallStudy.Model.Replace("across", Name));
        Here.Run("generate named.toml -o named.h5");
        (Maps with { Others = new() { [Name.Replace("/", "")] = (_, _) => 1 } }).Write(Here["<b>.h5"]);
        Here.Run($"view named.h5 <b>.h5 --title \"{Name}\" -o named.html");

        await using Tab tab = await browser.Open("named.html");
        await tab.Click("#show-fibers");
        Assert.Equal((Name, $"{Name}\nup"), (await tab.Page.GetTitleAsync(), await tab.Text("#bundles")));
        Assert.Contains(Name.Replace("/", ""), await tab.Text("[name=shown]"));
        Assert.Single(await tab.Page.QuerySelectorAllAsync("img, b"));
    }

    [Needs("chromium")]
    public async Task Without_WebGL_the_page_says_so_and_shows_the_static_picture()
    {
        await using Tab tab = await OpenSample("HTMLCanvasElement.prototype.getContext = () => null");
        Assert.Contains("no WebGL 2", await tab.Text("body"));
        Assert.InRange(
            await tab.Page.EvaluateExpressionAsync<int>("document.querySelector('#fallback img').naturalWidth"), 560, 900);
    }

    [Theory]
    [InlineData("view maps.h5 -o page.png", "page.png", ".html")]
    [InlineData("view model.dat --region 0,0,4,4 -o page.html", "--region", "--box")]
    [InlineData("view maps.h5 --region 99,0,4,4 -o page.html", "--region", "16 × 16")]
    [InlineData("view maps.h5 notes.md -o page.html", "notes.md", "cannot show")]
    public void Bad_input_is_refused_in_one_line(string words, params string[] fragments)
    {
        using var here = new Workspace();
        Maps.Write(here["maps.h5"]);
        here.Write("model.dat", "0 0 0 1\n9 0 0 1\n");
        here.Write("notes.md", "text");
        here.Refuses(words, fragments);
    }

    private static bool IsDrawn(SKColor color) => color.Red + color.Green + color.Blue > 120;

    /// <summary>A fitted square map takes 92 % of the scene's height. Shares count from its top left corner.</summary>
    private static (double X, double Y) PlaceOf(SKBitmap scene, double across, double down) =>
        (scene.Width / 2.0 + (across - 0.5) * 0.92 * scene.Height, scene.Height * (0.5 + (down - 0.5) * 0.92));

    private static SKColor At(SKBitmap scene, double across, double down) =>
        scene.GetPixel((int)PlaceOf(scene, across, down).X, (int)PlaceOf(scene, across, down).Y);

    private static void AssertAlongDiagonal(SKBitmap scene, double middle, double reach) => Assert.Equal(
        (true, false), (IsDrawn(At(scene, middle + reach, middle - reach)), IsDrawn(At(scene, middle + reach, middle + reach))));

    private static async Task Drag(Tab tab, int x, int y, int across, int down)
    {
        await tab.Page.Mouse.MoveAsync(x, y);
        await tab.Page.Mouse.DownAsync();
        await tab.Page.Mouse.MoveAsync(x + across, y + down);
        await tab.Page.Mouse.UpAsync();
    }

    private Task<Tab> OpenSample(string prelude = "")
    {
        if (!File.Exists(Here["sample.html"]))
        {
            Maps.Write(Here["maps.h5"]);
            WriteMeasurement();
            Here.Write("model.dat", "102 -30 0 2\n130 -30 0 2\n\n102 -14 0 2\n130 -14 0 2\n\n\n116 -38 1 2\n116 -22 1 2\n");
            Here.Run("odf maps.h5 --block 2,2,1 -o odf.h5");
            Here.Run("view model.dat measurement.h5 maps.h5 odf.h5 -o sample.html");
        }
        return browser.Open("sample.html", prelude);
    }

    /// <summary>The images that the tilt fit's model gives for the maps, without noise.</summary>
    private void WriteMeasurement()
    {
        static float Intensity(View view, double rotation, int pixel)
        {
            Vec3 axis = view.Rotate(Maps.AxisAt(pixel / Side, pixel % Side).ToVector());
            double retardance = Math.PI / 2 * Trel * (1 - axis.Z * axis.Z) / double.CosPi(view.Tilt / 180);
            return (float)(1000 * (1 + Math.Sin(retardance) * double.SinPi((rotation - AxisAngles.Of(axis).Direction) / 90)));
        }

        var layout =
            new MeasurementLayout(new PixelGrid(Side, Side, 2, 100, -40), View.Standard(8), MeasurementLayout.EvenRotations(9));
        using var writer = new PictureWriter(Here["measurement.h5"], FileKind.Measurement, History.Empty, layout.Grid);
        PictureSlot images = MeasurementFile.Declare(writer, layout);
        writer.Begin();
        images.WriteBand<float>(layout.Grid.AllRows,
            [.. from view in layout.Views from rotation in layout.Rotations from pixel in Enumerable.Range(0, Side * Side)
                select Intensity(view, rotation, pixel)]);
        writer.Commit();
    }
}
