using System.Numerics;
using FiberSim.Core.Fibers;
using FiberSim.Core.Maxwell;
using FiberSim.Core.Numerics;
using FiberSim.Core.Polarimetry;
using MathNet.Numerics.IntegralTransforms;

namespace FiberSim.Core.Tests.Maxwell;

public sealed unsafe class SchemeTests
{
    private static readonly FiberModel Oblique = Samples.Rod(new Vec3(0, 0, -1), new Vec3(0.5, 0.2, 4), 0.12);

    [Theory]
    [InlineData(true, 21, 5, 0)]
    [InlineData(false, 21, 5, 900)]
    [InlineData(true, 32, 1, 900)]
    [InlineData(false, 3, 40, 0)]
    public void The_blocked_leapfrog_is_the_plain_one(bool isWide, int columns, int rows, double absorption)
    {
        const int Steps = 12;
        var box = new Box(default, 0.025 * new Vec3(columns, rows, 50));
        using FieldSlab slab = NoiseInTheMiddle(new MaxwellSettings { Box = box, Absorption = absorption }, out Scene scene);
        var plain = new PlainLeapfrog(slab);

        IScheme scheme = isWide ? scene.CreateScheme<WideLanes>() : scene.CreateScheme<PortableLanes>();
        new Stepper(scene, scheme, SingleRank.Instance, Samples.OneThread).Advance(0, Steps);
        for (int step = 0; step < Steps; step++)
            plain.Step();

        foreach ((int component, int plane, int row, int column) in ValuesInBox(slab.Grid))
        {
            Assert.Equal(
                plain.Fields[component, plane, row, column], slab.Row(plane, row)[component * slab.Grid.Pitch + column], 2e-5);
        }
    }

    [Theory]
    [InlineData(true, 3)]
    [InlineData(false, 8)]
    public void The_product_formula_keeps_its_energy_at_several_times_the_Courant_limit(bool isWide, double timeStep)
    {
        var settings = new MaxwellSettings
        {
            Box = new Box(default, new Vec3(0.5, 0.2, 3)),
            Scheme = TimeScheme.ProductFormula,
            TimeStep = timeStep
        };
        using FieldSlab slab = NoiseInTheMiddle(settings, out Scene scene);
        double Energy() =>
            ValuesInBox(slab.Grid).Sum(at => Math.Pow(slab.Row(at.Plane, at.Row)[at.Component * slab.Grid.Pitch + at.Column], 2)
            / (at.Component < 3 ? PlainLeapfrog.InversePermittivity(slab, at.Component, at.Plane, at.Row, at.Column) : 1));

        // Within these steps nothing reaches the absorbers, and the source's light does not reach the box.
        double before = Energy();
        float first = *slab.Row(slab.Grid.Planes / 2, 0);
        var stepper = new Stepper(scene, isWide ? scene.CreateScheme<WideLanes>() : scene.CreateScheme<PortableLanes>(),
            SingleRank.Instance, Samples.OneThread);
        for (int step = -48; step < 0; step += 12)
            stepper.Advance(step, 12);

        // Each value has been rounded in some 500 turns.
        Assert.NotEqual(first, *slab.Row(slab.Grid.Planes / 2, 0));
        Assert.Equal(1, Energy() / before, 3e-5);
    }

    [Theory]
    [InlineData(Sides.Periodic, 1)]
    [InlineData(Sides.Periodic, 4)]
    [InlineData(Sides.AbsorbingX, 4)]
    [InlineData(Sides.Periodic, 20)]
    public void The_product_formula_stays_bounded_with_its_absorbers_far_beyond_the_limit(Sides sides, double timeStep)
    {
        var settings = new MaxwellSettings
        {
            Box = Samples.Sheet(0.6, 0.5, 0.025),
            Scheme = TimeScheme.ProductFormula,
            Sides = sides,
            TimeStep = timeStep,
            Steps = 2500,
        };
        MaxwellResult result = MaxwellSolver.Solve(Samples.RodAlongY(0.2), settings, Samples.OneThread);

        Assert.All(result.Field.ToArray(), value => Assert.InRange(value.Magnitude, 0, 30));
    }

    [Theory]
    [InlineData(TimeScheme.Yee, Sides.AbsorbingX, 15)]
    [InlineData(TimeScheme.Yee, Sides.Absorbing, 0)]
    [InlineData(TimeScheme.Yee, Sides.Periodic, 0)]
    [InlineData(TimeScheme.ProductFormula, Sides.Periodic, 15)]
    public void Any_threads_give_the_same_bits(TimeScheme scheme, Sides sides, double tilt)
    {
        var settings = new MaxwellSettings
        {
            Box = new Box(default, new Vec3(0.7, 0.7, 1.4)),
            CellSize = 0.035,
            Scheme = scheme,
            TimeStep = 0.9,
            Sides = sides,
            Incidence = new View(tilt, 20),
            Steps = 150,
        };
        MaxwellResult one = MaxwellSolver.Solve(Oblique, settings, Samples.OneThread);
        MaxwellResult several = MaxwellSolver.Solve(Oblique, settings, new RunContext { Threads = 5 });

        Assert.Contains(one.Field.ToArray(), value => value.Magnitude > 1e-5);
        Assert.Equal(one.Field.ToArray(), several.Field.ToArray());
        Assert.Equal(one.Reflected, several.Reflected);
    }

    [Fact]
    public void The_Fourier_transform_of_any_length_is_MathNets()
    {
        var random = new Random(5);
        foreach (int length in (int[])[2, 3, 12, 44, 53, 176, 225])
        {
            Complex[] line = [.. Enumerable.Range(0, length).Select(_ => new Complex(random.NextDouble(), random.NextDouble()))];
            Complex[] expected = [.. line];
            Fourier.Forward(expected, FourierOptions.NoScaling);
            new FastFourier(length, -1).Transform(line, new Complex[length]);
            Assert.All(line.Zip(expected), pair => Assert.InRange((pair.First - pair.Second).Magnitude, 0, 1e-9));
        }
    }

    private static IEnumerable<(int Component, int Plane, int Row, int Column)> ValuesInBox(YeeGrid grid) =>
        from component in Enumerable.Range(0, YeeGrid.Components)
        from plane in Enumerable.Range(grid.FirstBoxPlane + 4, grid.Box.Slices - 4)
        from row in Enumerable.Range(0, grid.Rows)
        from column in Enumerable.Range(0, grid.Columns)
        select (component, plane, row, column);

    private static FieldSlab NoiseInTheMiddle(MaxwellSettings settings, out Scene scene)
    {
        ISample sample = MaxwellJob.SampleOf(Oblique, settings);
        YeeGrid grid = new MaxwellJob(sample, settings).Grid;
        var slab = new FieldSlab(new SlabLayout(grid, 0, 1), Samples.OneThread);
        slab.Fill(sample, Samples.OneThread);
        var random = new Random(3);
        foreach ((int component, int plane, int row, int column) in ValuesInBox(grid)
            .Where(at => Math.Abs(at.Plane - grid.Planes / 2) < 4))
        {
            slab.Row(plane, row)[component * grid.Pitch + column] = random.NextSingle() - 0.5f;
        }

        scene = new Scene(slab, new Clock(grid, null), []);
        return slab;
    }
}
