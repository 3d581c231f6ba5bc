using System.Numerics;
using FiberSim.Core.Fibers;
using FiberSim.Core.Maxwell;
using FiberSim.Core.Numerics;
using FiberSim.Core.Polarimetry;
using FiberSim.Core.Tissue;
using Xunit.Abstractions;

namespace FiberSim.Core.Tests.Maxwell;

public sealed class ScatteringTests(ITestOutputHelper log)
{
    [Theory]
    [InlineData(TimeScheme.Yee)]
    [InlineData(TimeScheme.ProductFormula)]
    public void One_cylinder_scatters_as_the_series_says(TimeScheme scheme)
    {
        const double Radius = 0.3, Cell = 0.025, Width = 4, Height = 1.6;
        var settings =
            new MaxwellSettings { Scheme = scheme, Box = Samples.Sheet(Width, Height, Cell), Sides = Sides.AbsorbingX };
        MaxwellResult result = MaxwellSolver.Solve(Samples.RodAlongY(Radius), settings, Samples.OneThread);

        int columns = result.Layout.Grid.Columns;
        double ErrorAt(int component, int column) =>
            (result.Field.Span[component * columns + column] / (component == 0 ? settings.Jones.X : settings.Jones.Y)
            - Optics.BehindCylinder(settings.Index, Radius, (column + 0.5) * Cell - Width / 2, (Height + Cell) / 2,
                isAlong: component == 1)).Magnitude;
        double worst = Enumerable.Range(0, columns / 5).Max(i => Math.Max(ErrorAt(0, 5 * i), ErrorAt(1, 5 * i)));
        log.WriteLine($"field {worst}");
        Assert.InRange(worst, 0, 0.017);

        IReadOnlyList<double> sines = result.Scattering.DirectionsX;
        double window = 2 * Math.PI / (Optics.Vacuum * Optics.Background * (sines[1] - sines[0]));
        foreach (int order in Enumerable.Range(0, sines.Count).Where(order => Math.Abs(sines[order]) is > 0 and < 0.5))
        {
            double expected = ((bool[])[false, true])
                .Average(isAlong => Optics.ScatteredByCylinder(settings.Index, Radius, sines[order], window, isAlong));
            Assert.Equal(1, result.Scattering.Power.Span[order] / expected, 0.08);
        }
    }

    [Fact]
    public void The_error_behind_a_curved_surface_falls_with_the_square_of_the_cell()
    {
        const double Radius = 0.213, Height = 0.8;
        double PhaseAt(double cell)
        {
            // One rod of a dense row is as sensitive to its surface as one alone, and needs no wide box.
            var settings = new MaxwellSettings { CellSize = cell, Box = Samples.Sheet(0.5, Height, cell), Tolerance = 1e-4 };
            return MaxwellSolver.Solve(Samples.RodAlongY(Radius), settings, Samples.OneThread).ZeroOrder(0, settings).Phase;
        }

        (double coarse, double middle, double fine) = (PhaseAt(0.025), PhaseAt(0.0125), PhaseAt(0.00625));
        log.WriteLine($"{coarse} {middle} {fine}");
        Assert.InRange((coarse - middle) / (middle - fine), 3.9, 4.3);
    }

    [Fact]
    public void A_row_of_rods_has_the_amplitudes_that_Meep_finds()
    {
        var settings = new MaxwellSettings { Box = Samples.Sheet(1.1, 1, 0.025) };
        MaxwellResult result = MaxwellSolver.Solve(Samples.RodAlongY(0.5), settings, Samples.OneThread);

        log.WriteLine($"{result.ZeroOrder(1, settings).Magnitude} {result.ZeroOrder(0, settings).Magnitude}");
        Assert.True(result.IsSteady);
        // The tolerance is under half the gap between the two, so swapped polarisations fail.
        Assert.Equal(0.946, result.ZeroOrder(1, settings).Magnitude, 0.0025);
        Assert.Equal(0.952, result.ZeroOrder(0, settings).Magnitude, 0.0025);
        Assert.Equal(result.Transmitted, result.Scattering.Power.ToArray().Sum(), 1e-4);
    }

    [Theory]
    [InlineData(TimeScheme.Yee, 0)]
    [InlineData(TimeScheme.Yee, 90)]
    [InlineData(TimeScheme.ProductFormula, 0)]
    public void Thin_layers_are_a_retarder_whose_fast_axis_is_their_normal(TimeScheme scheme, double normal)
    {
        const double Period = 0.1, Thickness = 2, Dense = 1.57, Thin = 1.2;
        var layers = new LabelVolume(new VoxelGrid(default, Period / 2, 2, 2, 40), 2, (column, row, _) =>
            1 + (normal == 0 ? column : row));
        var size = new Vec3(normal == 0 ? Period : 0.0125, normal == 0 ? 0.0125 : Period, Thickness);
        var settings = new MaxwellSettings
        {
            Scheme = scheme,
            TimeStep = 0.6,
            CellSize = 0.0125,
            Box = new Box(default, size),
            LayerIndices = [Dense, Thin]
        };
        MaxwellResult result = Samples.Solve(layers, settings);

        Complex Expected(bool isAcross) =>
            Optics.Slab(Optics.IndexAlongLayers(Dense, Thin, Period, isAcross), Thickness).Transmitted;
        double expected = (Expected(false) / Expected(true)).Phase;
        double found = (result.ZeroOrder(normal == 0 ? 1 : 0, settings) / result.ZeroOrder(normal == 0 ? 0 : 1, settings)).Phase;
        log.WriteLine($"retardance {found} for {expected}");
        Assert.Equal(expected, found, (scheme == TimeScheme.Yee ? 0.012 : 0.021) * expected);

        // A negative Δn along a fiber makes that the fast axis.
        var axis = new Vec3(double.CosPi(normal / 180), double.SinPi(normal / 180), 0);
        SimulatedMeasurement retarder = Polarimeter.Simulate(Samples.Rod(-9 * axis, 9 * axis, 5), new SimulationSettings
        {
            Views = View.Standard(0),
            Tissue = new TissueSettings
            {
                Box = new Box(default, Vec3.All(Thickness)),
                VoxelSize = Thickness,
                Layers = [new Layer(1, -expected / (Optics.Vacuum * Thickness), 0, LayerAxis.Parallel)],
            },
        });
        for (int rotation = 0; rotation < settings.Rotations.Count; rotation++)
        {
            float image = result.Images.Span[rotation * (int)result.Layout.Grid.Count];
            Assert.Equal(retarder[0, rotation, 0, 0], image, 0.02 * settings.Intensity / 4);
        }
    }

    [Fact]
    public void The_images_are_the_papers_equations_for_each_plane_wave()
    {
        const double Pitch = 1, Cell = 0.025;
        var settings =
            new MaxwellSettings { Box = Samples.Sheet(Pitch, 1, Cell), Steps = 1500, Aperture = 0.9, Rotations = [10, 75, 140] };
        MaxwellResult result = MaxwellSolver.Solve(Samples.RodAlongY(0.4), settings, Samples.OneThread);

        // The aperture takes the first orders, at 0.525, and not the second.
        int columns = result.Layout.Grid.Columns;
        Complex Wave(int order, int column) => Complex.FromPolarCoordinates(1, 2 * Math.PI * order * column / columns);
        Complex Amplitude(int component, int order) =>
            Enumerable.Range(0, columns).Aggregate(Complex.Zero, (sum, i) =>
                sum + result.Field.Span[component * columns + i] * Wave(-order, i)) / columns;
        for (int pixel = 0; pixel < result.Images.Length; pixel++)
        {
            (double sin, double cos) = double.SinCosPi(settings.Rotations[pixel / columns] / 180);
            (Complex passed, Complex z) = (0, 0);
            for (int order = -1; order <= 1; order++)
            {
                Complex wave = (cos * Amplitude(0, order) + sin * Amplitude(1, order)) * Wave(order, pixel % columns);
                (passed, z) = (passed + wave, z - Math.Tan(Math.Asin(order * 0.525 / Pitch / Optics.Background)) * cos * wave);
            }
            Assert.Equal(settings.Intensity / 2 * (Math.Pow(passed.Magnitude, 2) + Math.Pow(z.Magnitude, 2)),
                result.Images.Span[pixel], 0.05);
        }
        Assert.True(Math.Abs(result.Mean(3)) > 1e-4 * result.Mean(0), "scattered light has a fourth order");
    }

    [Fact]
    public void A_fibers_layers_and_its_voxels_are_the_same_sample()
    {
        const double Voxel = 0.005;
        var settings = new MaxwellSettings
        {
            Box = Samples.Sheet(0.35, 0.35, 0.025),
            LayerIndices = [1.2, 1.6],
            LayerAbsorptions = [0, 900],
            BackgroundAbsorption = 100,
        };
        var voxels = new LabelVolume(new VoxelGrid(settings.Box!.Value.Low, Voxel, 70, 5, 70), 2,
            (column, _, slice) =>
                (Voxel * double.Hypot(column - 34.5, slice - 34.5)) switch { < 0.105 => 1, < 0.15 => 2, _ => 0 });
        Layer[] layers = [new(1, 0, 0, LayerAxis.None), new(0.7, 0, 0, LayerAxis.None)];
        MaxwellResult ofFiber =
            MaxwellSolver.Solve(Samples.RodAlongY(0.15), settings with { Layers = layers }, Samples.OneThread);
        MaxwellResult ofVoxels = Samples.Solve(voxels, settings);

        log.WriteLine(
            $"{ofFiber.Absorbed} {ofVoxels.Absorbed} {ofFiber.ZeroOrder(0, settings)} {ofVoxels.ZeroOrder(0, settings)}");
        Assert.InRange(ofFiber.Absorbed, 0.08, 0.16);
        Assert.Equal(ofFiber.Absorbed, ofVoxels.Absorbed, 0.002);
        Assert.All([0, 1], component => Assert.InRange(
            (ofFiber.ZeroOrder(component, settings) - ofVoxels.ZeroOrder(component, settings)).Magnitude, 0, 0.005));
    }

    [Fact]
    public void Oblique_light_sees_one_period_as_it_sees_two()
    {
        var settings = new MaxwellSettings { Incidence = new View(25, 40), CellSize = 0.035, Steps = 500 };
        MaxwellResult Periods(int inX, int inY) => MaxwellSolver.Solve(
            new FiberModel([])
            {
                Cells = [.. Enumerable.Range(0, 4)
                    .Select(i => new FiberPoint(new Vec3(0.2 + 0.42 * (i % 2), 0.16 + 0.35 * (i / 2), 0.2), 0.12))]
            },
            settings with { Index = 1.6, Box = new Box(default, new Vec3(0.42 * inX, 0.35 * inY, 0.42)) }, Samples.OneThread);

        (MaxwellResult one, MaxwellResult four) = (Periods(1, 1), Periods(2, 2));
        Assert.InRange(one.Reflected, 1e-5, 1);
        Assert.Equal(one.Reflected, four.Reflected, 1e-6);
        for (int row = 0; row < 10; row++)
        {
            for (int column = 0; column < 12; column++)
            {
                Assert.InRange(
                    (one.Field.Span[row * 12 + column] - four.Field.Span[(10 + row) * 24 + column]).Magnitude, 0, 1e-4);
            }
        }
    }
}
