using FiberSim.Core.Fibers;
using FiberSim.Core.Polarimetry;
using FiberSim.Core.Tests.Tissue;
using FiberSim.Core.Tissue;
using MathNet.Numerics.LinearAlgebra;
using Complex = System.Numerics.Complex;

namespace FiberSim.Core.Tests.Polarimetry;

/// <summary>One ray as the textbooks treat it: a matrix for each voxel and each filter, in double precision.</summary>
internal sealed class PlainOptics
{
    private readonly SimulationSettings _settings;
    private readonly List<(double FastAxis, double Retardance, double Transmittance, double Polarization)> _voxels = [];

    public PlainOptics(FiberModel model, SimulationSettings settings, View view, int row, int column)
    {
        _settings = settings;
        TissueSettings tissue = settings.Tissue;
        VoxelGrid grid = VoxelGrid.Over(tissue.Box!.Value, tissue.VoxelSize!.Value);
        (double tilt, double azimuth) = (double.DegreesToRadians(view.Tilt), double.DegreesToRadians(view.Azimuth));
        Matrix<double> turn = About(0, 1, azimuth) * About(2, 0, tilt) * About(0, 1, -azimuth);
        double length = grid.VoxelSize / Math.Cos(tilt);
        for (int slice = 0; slice < grid.Slices; slice++)
        {
            int Drift(int axis) => (int)Math.Floor(0.5 + (slice + 0.5 - grid.Slices / 2.0) * turn[2, axis] / turn[2, 2]);

            PlainTissue.Voxel voxel = PlainTissue.At(model, PlainTissue.CenterOf(grid, column + Drift(0), row - Drift(1), slice));
            Layer layer = voxel.Bundle < 0
                ? new Layer(1, 0, tissue.BackgroundAbsorption ?? 0, LayerAxis.None)
                : model.Bundles[voxel.Bundle].Layers[voxel.Layer];
            double rate = voxel.Bundle < 0 ? 0 : tissue.Depolarization.ElementAtOrDefault(voxel.Layer);
            Vector<double> axis = turn * Vector<double>.Build.Dense([voxel.OpticAxis.X, voxel.OpticAxis.Y, voxel.OpticAxis.Z]);
            double retardance = -2 * Math.PI / (settings.Wavelength / 1000) * layer.Birefringence * length
                * (axis[0] * axis[0] + axis[1] * axis[1]);
            _voxels.Add((Math.Atan2(axis[1], axis[0]), retardance, Math.Exp(-layer.Absorption * length / 1000),
                Math.Exp(-rate * length / 1000)));
        }
    }

    /// <summary>Menzel et al. 2015, eq. 3.1: the section turns by −ρ between fixed filters.</summary>
    public double JonesIntensity(double rotation)
    {
        (Complex x, Complex y) = Retard((1, 0), -Math.PI / 4, Math.PI / 2);
        double transmittance = 1;
        foreach (var voxel in _voxels)
        {
            ((x, y), transmittance) = (Retard((x, y), voxel.FastAxis - double.DegreesToRadians(rotation), voxel.Retardance),
                transmittance * voxel.Transmittance);
        }
        return _settings.Intensity / 2 * transmittance * y.Magnitude * y.Magnitude;
    }

    public Matrix<double> MuellerMatrix() => _voxels.Aggregate(Matrix<double>.Build.DenseIdentity(4), (before, voxel) =>
        voxel.Transmittance
            * Matrix<double>.Build.DenseOfDiagonalArray([1, voxel.Polarization, voxel.Polarization, voxel.Polarization])
        * Retarder(voxel.FastAxis, voxel.Retardance) * before);

    public double MuellerIntensity(Matrix<double> section, double rotation)
    {
        (double angle, double phase) = (double.DegreesToRadians(rotation), double.DegreesToRadians(_settings.RetarderPhase));
        Matrix<double> all = _settings.Instrument == Instrument.LargeArea
            ? Polarizer(angle + Math.PI / 2) * section * Retarder(angle - Math.PI / 4, phase) * Polarizer(angle)
            : Polarizer(Math.PI / 2) * Retarder(-Math.PI / 4, phase) * section * Polarizer(angle);
        return _settings.Intensity * all[0, 0];
    }

    private static (Complex X, Complex Y) Retard((Complex X, Complex Y) field, double fastAxis, double retardance)
    {
        (double sin, double cos) = Math.SinCos(fastAxis);
        Complex fast = (cos * field.X + sin * field.Y) * Complex.FromPolarCoordinates(1, retardance / 2);
        Complex slow = (cos * field.Y - sin * field.X) * Complex.FromPolarCoordinates(1, -retardance / 2);
        return (cos * fast - sin * slow, sin * fast + cos * slow);
    }

    /// <summary>The rotation that turns one axis towards another.</summary>
    private static Matrix<double> About(int from, int to, double angle, int size = 3)
    {
        Matrix<double> rotation = Matrix<double>.Build.DenseIdentity(size);
        (rotation[from, from], rotation[to, to]) = (Math.Cos(angle), Math.Cos(angle));
        (rotation[to, from], rotation[from, to]) = (Math.Sin(angle), -Math.Sin(angle));
        return rotation;
    }

    private static Matrix<double> Turned(Matrix<double> element, double angle) =>
        About(1, 2, 2 * angle, 4) * element * About(1, 2, -2 * angle, 4);

    private static Matrix<double> Retarder(double fastAxis, double retardance) => Turned(About(3, 2, retardance, 4), fastAxis);

    private Matrix<double> Polarizer(double angle)
    {
        (double sum, double difference, double root) =
            ((1 + _settings.PolarizerLeak) / 2, (1 - _settings.PolarizerLeak) / 2, Math.Sqrt(_settings.PolarizerLeak));
        return Turned(Matrix<double>.Build.DenseOfRowArrays(
            [sum, difference, 0, 0], [difference, sum, 0, 0], [0, 0, root, 0], [0, 0, 0, root]), angle);
    }
}
