using System.Numerics;
using FiberSim.Core.Fibers;
using FiberSim.Core.Maxwell;
using FiberSim.Core.Numerics;
using FiberSim.Core.Polarimetry;
using Xunit.Abstractions;

namespace FiberSim.Core.Tests.Maxwell;

public sealed class PlaneWaveTests(ITestOutputHelper log)
{
    private static readonly FiberModel Nothing = new([]);
    private static readonly Box Small = new(default, new Vec3(0.075, 0.05, 0.3));

    [Theory]
    [InlineData(TimeScheme.Yee, 0, Sides.Periodic)]
    [InlineData(TimeScheme.Yee, 35, Sides.Periodic)]
    [InlineData(TimeScheme.Yee, 20, Sides.Absorbing)]
    [InlineData(TimeScheme.ProductFormula, 0, Sides.Periodic)]
    [InlineData(TimeScheme.ProductFormula, 20, Sides.AbsorbingX)]
    public void An_empty_box_transmits_the_plane_wave_unchanged(TimeScheme scheme, double tilt, Sides sides)
    {
        var settings =
            new MaxwellSettings { Box = Small, Scheme = scheme, Sides = sides, Incidence = new View(tilt, 30), Tolerance = 1e-4 };
        MaxwellResult result = MaxwellSolver.Solve(Nothing, settings, Samples.OneThread);

        log.WriteLine($"T {result.Transmitted}, R {result.Reflected}, steps {result.Steps}");
        Assert.True(result.IsSteady);
        Assert.Equal(1, result.Transmitted, scheme == TimeScheme.Yee ? 1e-6 : 1e-5);
        Assert.Equal(0, result.Reflected, 1e-9);
        // Circular light: half of the source passes the polariser, and half of that the analyser at any angle.
        Assert.All(result.Images.ToArray(), value => Assert.Equal(settings.Intensity / 4, value, 0.002 * settings.Intensity / 4));
    }

    [Theory]
    [InlineData(TimeScheme.Yee, 0, 1e-9)]
    [InlineData(TimeScheme.Yee, 45, 1e-9)]
    [InlineData(TimeScheme.ProductFormula, 0, 4e-7)]
    [InlineData(TimeScheme.ProductFormula, 30, 4e-7)]
    public void The_source_sends_an_amplitude_of_one_and_the_ends_reflect_next_to_nothing(
        TimeScheme scheme, double tilt, double mostReflected)
    {
        var settings = new MaxwellSettings { Box = Small, Scheme = scheme, Incidence = new View(tilt, 0) };
        YeeGrid grid = new MaxwellJob(MaxwellJob.SampleOf(Nothing, settings), settings).Grid;
        var wave = new IncidentWave(grid, isNeededEverywhere: true);

        // A reflected wave shows as a standing wave between the source and an end.
        double ReflectedIn(int component, int first, int end)
        {
            double[] sizes = [.. Enumerable.Range(first, end - first).Select(plane => wave[component, plane].Magnitude)];
            return Math.Pow((sizes.Max() - sizes.Min()) / (sizes.Max() + sizes.Min()), 2);
        }

        double[] reflected = [.. ((int[])[YeeGrid.Ex, YeeGrid.Ey]).SelectMany(component => new[]
        {
            ReflectedIn(component, grid.EndDepth + 1, grid.SourcePlane - 1),
            ReflectedIn(component, grid.FirstBoxPlane, grid.Planes - grid.EndDepth - 1),
        })];
        log.WriteLine($"amplitude {wave.Amplitude.Magnitude}, reflected {reflected.Max()}");
        Assert.Equal(1, wave.Amplitude.Magnitude, 1e-3);
        Assert.InRange(reflected.Max(), 0, mostReflected);
    }

    [Theory]
    [InlineData(TimeScheme.Yee, 0, 0, 0, 0.0007)]
    [InlineData(TimeScheme.Yee, 2000, 0, 0, 0.003)]
    [InlineData(TimeScheme.Yee, 0, 40, 0, 0.0007)]
    [InlineData(TimeScheme.Yee, 2000, 40, 0, 0.003)]
    [InlineData(TimeScheme.Yee, 0, 40, 90, 0.0007)]
    [InlineData(TimeScheme.ProductFormula, 0, 0, 0, 0.003)]
    [InlineData(TimeScheme.ProductFormula, 2000, 40, 0, 0.006)]
    public void A_slab_follows_Fresnel_and_Airy(
        TimeScheme scheme, double absorption, double tilt, double fromPlaneOfIncidence, double tolerance)
    {
        const double Thickness = 0.333, Index = 2, Azimuth = 60;
        // The product formula takes many times longer, so it gets a coarser grid.
        double cell = scheme == TimeScheme.Yee ? 0.005 : 0.01;
        MaxwellResult result = Samples.SolveSlab(Thickness, new MaxwellSettings
        {
            Scheme = scheme,
            CellSize = cell,
            Index = Index,
            Absorption = absorption,
            Incidence = new View(tilt, Azimuth),
            Polarization = Polarization.Linear,
            PolarizationAngle = Azimuth + fromPlaneOfIncidence,
        });

        var index = new Complex(Index, absorption * 1e-3 / (2 * Optics.Vacuum));
        (Complex transmitted, Complex reflected) = Optics.Slab(index, Thickness, tilt, isInPlane: fromPlaneOfIncidence == 0);
        (double expectedT, double expectedR) = (Math.Pow(transmitted.Magnitude, 2), Math.Pow(reflected.Magnitude, 2));
        log.WriteLine($"T {result.Transmitted} for {expectedT}, R {result.Reflected} for {expectedR}");
        Assert.Equal(expectedT, result.Transmitted, tolerance);
        Assert.Equal(expectedR, result.Reflected, tolerance);
        Assert.Equal(1 - expectedT - expectedR, result.Absorbed, absorption == 0 ? 1e-4 : tolerance);
    }

    [Theory]
    [InlineData(TimeScheme.Yee)]
    [InlineData(TimeScheme.ProductFormula)]
    public void The_error_falls_with_the_square_of_the_cell(TimeScheme scheme)
    {
        const double Thickness = 0.513, Index = 1.6;
        double ErrorAt(double cell)
        {
            var settings = new MaxwellSettings { Scheme = scheme, CellSize = cell, Index = Index };
            return (Samples.SolveSlab(Thickness, settings).ZeroOrder(0, settings) - Optics.Slab(Index, Thickness).Transmitted)
                .Magnitude;
        }

        double[] errors = [ErrorAt(0.025), ErrorAt(0.0125)];
        log.WriteLine(string.Join(' ', errors));
        Assert.InRange(errors[0] / errors[1], 3.9, 4.1);
    }
}
