using System.Text.Json.Nodes;
using FiberSim.Cli.Commands;
using FiberSim.Core;
using FiberSim.Core.Fibers;
using FiberSim.Core.Fibers.Design;
using FiberSim.Core.Importing;
using FiberSim.Core.Numerics;
using FiberSim.Core.Storage;
using FiberSim.Studies.Reading;

namespace FiberSim.Cli.Tests;

public sealed class GenerateTests : IDisposable
{
    private const string Tract = "[[bundle]]\npoints = [[0, 0, 0], [20, 0, 0]]\nwidth = 10\nradius = 1\n";
    private const string Five = Tract + "count = 5\n";

    private readonly Workspace _work = new();

    public void Dispose() => _work.Dispose();

    [Fact]
    public void Names_layers_cells_and_all_settings_travel_in_the_file()
    {
        _work.Write("study/old.dat", "0 0 0 1\n9 0 0 1\n\n\n0 5 0 2\n9 5 0 2\n");
        _work.Write("study/a.toml", Five + """
            name = "new"
            layer = [[1, 0.004, 10, "radial"], [0.7, 0, 0, "none"]]
            [[bundle]]
            shape = "file"
            file = "old.dat"
            fixed = true
            translate = [0, 0, 50]
            [[cells]]
            points = [[1, 0, 0]]
            radius = 4
            """);

        Assert.Equal(7, _work.Run("generate study/a.toml -o a.h5 --rotate-z 90 --seed 4").Figure("fibers"));

        (FiberModel model, History history) = ModelFiles.Read(_work["a.h5"]);
        Assert.Equal([("new", false), ("", true), ("", true)], model.Bundles.Select(bundle => (bundle.Name, bundle.IsFixed)));
        Assert.Equal([new Layer(0.7, 0, 0, LayerAxis.None), new Layer(1, 0.004, 10, LayerAxis.Radial)], model.Bundles[0].Layers);
        Assert.Equal([new(new Vec3(-5, 0, 50), 2), new(new Vec3(-5, 9, 50), 2)], model.Bundles[2].Fibers.Single());
        Assert.Equal([new FiberPoint(Vec3.UnitY, 4)], model.Cells);
        JsonNode settings = history.Stages().Single()!["settings"]!;
        JsonNode bundle = settings["bundle"]![0]!, cells = settings["cells"]![0]!;
        Assert.Equal("4 5 random 4", $"{settings["seed"]} {bundle["count"]} {bundle["arrangement"]} {cells["radius"]}");
        _work.Refuses("generate study/a.toml -o study/old.dat", "old.dat");
    }

    [Fact]
    public void A_sweep_inclines_the_whole_model_through_one_key()
    {
        _work.Write("a.toml", Five + "[sweep]\ngenerate.rotate-y = [-30]");
        _work.Run("run a.toml -o out");

        Assert.Equal(30, _work.Run("info out/rotate-y=-30/fibers.h5").Figure("main inclination"));
    }

    [Fact]
    public void A_file_without_radii_draws_them_from_the_bundles_distribution()
    {
        _work.Write("lines.csv", "0,0,0\n2,0,0\n\n0,1,0\n2,1,0\n");
        FiberPoint[][] fibers = [.. Generate(_work.Write("a.toml", """
            [[bundle]]
            shape = "file"
            file = "lines.csv"
            unit-scale = 10
            radius = 2
            radius-distribution = "uniform"
            radius-deviation = 0.1
            segment-length = 5
            """)).Fibers];

        Assert.Equal([0, 5, 10, 15, 20], fibers[1].Select(point => point.Position.X));
        Assert.NotEqual(fibers[0][0].Radius, fibers[1][0].Radius);
        Assert.All(fibers, fiber => Assert.InRange(fiber[0].Radius, 1.8, 2.2));
    }

    [Theory]
    [InlineData("title = 'none'", "[[bundle]]")]
    [InlineData(Five + "jiter = 1", ":6:", "did you mean 'jitter'")]
    [InlineData(Five + "inclination = 10", ":6:", "does not apply to the shape \"tract\"", "\"box\"")]
    [InlineData(Tract, ":1:", "'count', 'spacing', 'volume-fraction'")]
    [InlineData(Five + "spacing = 2", ":6:", "contradicts 'count'")]
    [InlineData(Five + "node-length = 2", ":6:", "without 'node-spacing'")]
    [InlineData(Five + "radius-deviation = 0.1", ":6:", "radius-distribution")]
    [InlineData(Five + "radius-distribution = 'gamma'", ":1:", "needs 'radius-deviation'")]
    [InlineData(Five + "cut-sphere = [0, 99, 0, 1]", ":1:", "leaves no fiber")]
    [InlineData(Five + "name = 'a'\n" + Five + "name = 'a'", ":12:", "another name")]
    [InlineData(Tract + "spacing = 1e-6", ":1:", "of memory")]
    [InlineData(Five + "segment-length = 1e-12", ":1:", "of memory")]
    [InlineData("[[bundle]]\nshape = 'fiber'\nradius = 0\ncurve = 't, 0, 0'", ":3:", "above 0")]
    [InlineData("[[bundle]]\nshape = 'fiber'\nradius = 1\npoints = [[0, 0, 0], [1, 1]]", ":4:", "3 numbers")]
    [InlineData("[[bundle]]\nshape = 'fiber'\nradius = 1\npoints = [[1, 1, 1], [1, 1, 1]]", ":1:", "different points")]
    [InlineData("[[bundle]]\nshape = 'fiber'\nradius = 1\ncurve = '2t, 0, 0'", ":4:", "character 1")]
    [InlineData("[[bundle]]\nshape = 'fiber'\nradius = 1\ncurve = 'log(t), t, 0'", ":1:", "t = 0")]
    public void A_faulty_bundle_is_refused_at_its_line(string study, params string[] fragments)
    {
        string message = Assert.Throws<InputException>(() => Generate(_work.Write("a.toml", study))).Message;

        Assert.All(fragments.Append("a.toml"), fragment => Assert.Contains(fragment, message));
    }

    [Theory]
    [InlineData("t^3, t, 0", 8, 2, 0)]
    [InlineData("-t**2, 2^t^3, 2^-t", -4, 256, 0.25)]
    [InlineData("1 - t - 3, 8 / t / 2, 1 + 2 * (t + 1e-1)", -4, 2, 5.2)]
    [InlineData("cos(pi*t), sqrt(abs(-8*t)), log (exp(t))-1", 1, 4, 1)]
    public void Formulas_follow_the_usual_precedence(string text, double x, double y, double z) =>
        Assert.Equal(0, (Formula.ParseCurve(text)(2) - new Vec3(x, y, z)).Length, 1e-12);

    [Fact]
    public void Random_formulas_are_evaluated_or_refused()
    {
        string[] words = ["t", "t", "2", "1e", "pi", "sin", "(", ")", "^", "-", "*", " ", ".", "é"];
        var random = new Random(2);
        string Nonsense() => string.Concat(random.GetItems(words, random.Next(6)));

        Exception?[] outcomes = [.. Enumerable.Range(0, 3000)
            .Select(_ => Record.Exception(() => Formula.ParseCurve($"t,{Nonsense()},{Nonsense()}")(1)))];

        Assert.Contains(null, outcomes);
        Assert.All(outcomes.OfType<Exception>(), error => Assert.IsType<FormatException>(error));
        Assert.Throws<FormatException>(() => Formula.ParseCurve(new string('(', 100_000)));
    }

    [Fact]
    public void Extreme_numbers_in_any_key_give_a_valid_model_or_a_refusal()
    {
        string[] shapes =
        [
            "points = [[0, 0, 0], [9, #, 0], [20, 0, #]]\nwidth = [#, #]\nheight = #",
            "shape = 'box'\nbox = [0, 0, 0, #, #, #]\ndirection = #",
            "shape = 'cylinder'\npoints = [[0, 0, 0], [0, 0, #]]\nouter-radius = 1#\ninner-radius = #\nfill = 'radial'",
            "shape = 'cylinder'\npoints = [[0, 0, 0], [0, 0, #]]\nouter-radius = #\nsector = [0, #]\nfill = 'circular'",
            "shape = 'cylinder'\npoints = [[0, 0, 0], [0, 0, #]]\nouter-radius = #\nsector = [0, #]",
        ];
        string[] extras = ["jitter = #", "watson-kappa = #", "node-spacing = #", "scale = #",
            "undulation = #\nundulation-wavelength = #", "radius-distribution = 'gamma'\nradius-deviation = #"];
        string[] amounts = ["count = 3", "spacing = #", "volume-fraction = 0.5"], arrangements = ["random", "triangular"];
        string[] extremes = ["1e-300", "1e-30", "1e30", "1e300"];
        var random = new Random(6);
        string Any(string[] choices) => choices[random.Next(choices.Length)];

        for (int trial = 0; trial < 120; trial++)
        {
            string pattern =
                $"[[bundle]]\n{Any(shapes)}\n{Any(extras)}\n{Any(amounts)}\narrangement = '{Any(arrangements)}'\nradius = #";
            string study = pattern.Split('#')
                .Aggregate((text, next) => text + (random.Next(5) == 0 ? Any(extremes) : "5") + next);
            Exception? error = Record.Exception(() => Assert.All(Generate(_work.Write("a.toml", study)).Fibers, fiber =>
                Assert.True(fiber.All(point => point.IsValid))));
            Assert.True(error is null or InputException, $"{study}\n{error}");
        }
    }

    [Theory]
    [InlineData("block-1", 1, 1000)]
    [InlineData("block-2", 2, 1000)]
    [InlineData("block-3", 3, 1000)]
    [InlineData("crossing", 2, 246)]
    [InlineData("kissing", 2, 188)]
    [InlineData("y-shaped", 2, 180)]
    [InlineData("hexagonal-bundle", 1, 59)]
    [InlineData("gyrus", 3, 304)]
    public void A_sample_has_its_bundles_and_valid_tables_for_all_stages(string name, int bundles, int fibers)
    {
        string path = Repository.PathOf($"samples/{name}.toml");
        FiberModel model = Generate(path);

        Assert.Equal((bundles, fibers), (model.Bundles.Count, model.FiberCount));
        Assert.All(CommandList.All,
            command => Assert.Null(Record.Exception(() => Study.Load(path, CommandList.All).ValuesFor(command))));
    }

    [Fact]
    public void One_key_widens_the_section_with_more_fibers_of_the_same_radii()
    {
        ModelDesign design = new ModelTables(Study.Load(Repository.PathOf("samples/section.toml"), CommandList.All)).ToDesign();
        FiberModel small = ModelGenerator.Generate(design with { LateralScale = 0.25 });
        FiberModel large = ModelGenerator.Generate(design with { LateralScale = 0.5 });

        Assert.InRange((double)large.PointCount / small.PointCount, 3.8, 4.2);
        Assert.InRange(BundleForecast.Of(design with { LateralScale = 0.5 }).Points / large.PointCount, 0.7, 1.4);
        Assert.InRange(large.Bounds().Size.X / small.Bounds().Size.X, 1.9, 2.1);
        Assert.InRange(large.Bounds().Size.Z / small.Bounds().Size.Z, 0.95, 1.05);
        Assert.Equal(small.Fibers.First()[0].Radius, large.Fibers.First()[0].Radius);
    }

    private static FiberModel Generate(string study) =>
        ModelGenerator.Generate(new ModelTables(Study.Load(study, CommandList.All)).ToDesign());
}
