using System.Text.Json.Nodes;
using FiberSim.Core.Fibers;
using FiberSim.Core.Numerics;
using FiberSim.Viz.Models;
using SkiaSharp;

namespace FiberSim.Cli.Tests;

public sealed class ModelPictureTests : IDisposable
{
    // Two fibers cross at the origin, and a third lies apart, towards larger x and y.
    private const string Model = "-20 0 0 2\n20 0 0 2\n\n0 -20 1 2\n0 20 1 2\n\n\n10 10 -20 3\n10 10 20 3\n";

    private readonly Workspace _work = new();

    public void Dispose() => _work.Dispose();

    [Fact]
    public void Info_measures_a_model_in_a_box()
    {
        _work.Write("a.dat", Model);
        JsonNode whole = JsonNode.Parse(_work.Run("info a.dat --json").Output)!;
        Outcome corner = _work.Run("info a.dat --box=5,5,-5,15,15,5");

        Assert.Equal("[-22,-22,-23,22,22,23] 3 1 3",
            $"{whole["bounds"]!.ToJsonString()} {whole["fibers"]} {whole["collisions"]} {whole["deepest_overlap"]}");
        Assert.Equal(2 / 3.0, (double)whole["inclinations"]![0]!, 1e-12);
        Assert.Equal(Math.PI * 9 / 100, corner.Figure("volume fraction"), 0.002);
        Assert.Equal((0, 90), (corner.Figure("collisions"), corner.Figure("main inclination")));
        _work.Refuses("info a.dat --box=50,50,50,60,60,60", "a.dat", "holds no fiber");
    }

    [Fact]
    public void A_section_stands_upright_and_shows_collisions_in_grey()
    {
        _work.Write("a.dat", Model);
        _work.Run("render a.dat --show section --box=-20,-20,-20,20,20,20 --size 200 --bare --color-by orientation -o a.png");
        using var picture = SKBitmap.Decode(_work["a.png"]);
        SKColor apart = picture.GetPixel(150, 50), colliding = picture.GetPixel(20, 100);

        Assert.Equal((200, 200), (picture.Width, picture.Height));
        Assert.True(apart is { Blue: > 240, Red: < 60 }
            && colliding is { Red: < 90, Green: < 90, Blue: < 90 }, $"{apart} {colliding}");
        Assert.All([picture.GetPixel(50, 50), picture.GetPixel(150, 150), picture.GetPixel(167, 50)], color =>
            Assert.Equal(SKColors.White, color));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Rays_meet_tapered_tubes_where_a_chain_of_spheres_would_be(bool isCut)
    {
        var random = new Random(8);
        FiberPoint Any() =>
            new(new Vec3(random.Next(-9, 10), random.Next(-9, 10), random.Next(-9, 10)), 1 + 3 * random.NextDouble());
        for (int trial = 0; trial < 12; trial++)
        {
            (FiberPoint a, FiberPoint b) = (Any(), Any());
            b = trial == 0 ? b with { Position = a.Position + 9 * Vec3.UnitZ } : b;
            Box? box = isCut ? Box.Around(a.Position, 2.5) : null;
            Viewpoint view = (trial == 0 ? Viewpoint.From(270, 90) : Viewpoint.From(random.Next(360), random.Next(-90, 90)))
                .Fitting([a, b], 32, 0.3);
            FiberPoint InPixels(FiberPoint point) => new(view.Project(point.Position), point.Radius / view.PixelSize);

            Assert.InRange(CountDeviations<WideLanes>(InPixels(a), InPixels(b), view, box), 0, 1);
            Assert.InRange(CountDeviations<PortableLanes>(InPixels(a), InPixels(b), view, box), 0, 1);
        }
    }

    [Fact]
    public void The_polar_histogram_of_isotropic_fibers_is_flat_and_that_of_parallel_ones_peaks_at_their_axis()
    {
        static PolarHistogram Of(IEnumerable<Vec3> axes) =>
            new(new OrientationDistribution(axes.Select(axis => new FiberPoint[] { new(default, 1), new(axis, 1) })));

        // A Fibonacci lattice covers the sphere evenly.
        Vec3[] even = [.. Enumerable.Range(0, 200_000).Select(i =>
            new AxisAngles(137.50776405 * i, double.RadiansToDegrees(Math.Asin((i + 0.5) / 100_000 - 1))).ToVector())];
        PolarHistogram flat = Of(even), peaked = Of([new AxisAngles(40, -30).ToVector()]);

        Assert.All(even.Where((_, i) => i % 97 == 0), axis => Assert.Equal(1, flat.DensityAt(axis), 0.1));
        Assert.Equal(peaked.Peak, peaked.DensityAt(new AxisAngles(220, 30).ToVector()));
        Assert.Equal(0, peaked.DensityAt(new AxisAngles(40, 30).ToVector()));
    }

    private static int CountDeviations<T>(FiberPoint a, FiberPoint b, Viewpoint view, Box? box) where T : unmanaged, ILanes<T>
    {
        var band = new TubeBand(view, box);
        band.Clear(0);
        band.Draw<T>(a, b, 7);
        FiberPoint[] spheres = [.. Enumerable.Range(0, 401).Select(step => FiberPoint.Lerp(a, b, step / 400.0))];
        return Enumerable.Range(0, view.Width * view.Height).Count(pixel =>
        {
            (int row, int column) = Math.DivRem(pixel, view.Width);
            (double near, double far) = box is { } cut ? view.Pierce(column + 0.5, row + 0.5, cut) ?? (1, 0) : (0, view.Depth);
            double nearest = double.PositiveInfinity;
            foreach (((double x, double y, double z), double radius) in spheres)
            {
                double half =
                    Math.Sqrt(radius * radius - (column + 0.5 - x) * (column + 0.5 - x) - (row + 0.5 - y) * (row + 0.5 - y));
                nearest = Math.Max(z - half, near) <= Math.Min(z + half, far)
                    ? Math.Min(nearest, Math.Max(z - half, near))
                    : nearest;
            }
            (int segment, float depth, _) = band.At(column, row);
            return double.IsFinite(nearest) ? segment != 7 || Math.Abs(depth - nearest) > 0.02 : segment != TubeBand.Nothing;
        });
    }
}
