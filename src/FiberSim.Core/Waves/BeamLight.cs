using System.Numerics;
using FiberSim.Core.Maxwell;
using FiberSim.Core.Numerics;
using FiberSim.Core.Polarimetry;

namespace FiberSim.Core.Waves;

/// <summary>One beam on its way through one tile.</summary>
internal sealed class BeamLight : IDisposable
{
    private readonly Vec3 _ray, _firstAxis, _secondAxis;
    private readonly double _index;

    /// <param name="beam">The incident plane wave.</param>
    /// <param name="path">The section and the instrument.</param>
    public BeamLight(Beam beam, WavePath path)
    {
        (Beam, Along, Wavelength) = (beam, path.Background * beam.Ray, beam.Wavelength / 1000 / path.Grid.VoxelSize);
        (Vec3 x, Vec3 y, Vec3 z) = (beam.Rotate(Vec3.UnitX), beam.Rotate(Vec3.UnitY), beam.Rotate(Vec3.UnitZ));
        (_ray, _firstAxis, _secondAxis, _index) = (beam.Ray, new Vec3(x.X, y.X, z.X), new Vec3(x.Y, y.Y, z.Y), path.Background);
        var orders = new WaveOrders(Along, Wavelength, path.Tiling.Across, path.Tiling.Down, -path.Reach, path.Reach);
        Field = new WaveField(orders, path.Incident.Length);
        for (int component = 0; component < Field.Components; component++)
        {
            for (int column = 0; column < orders.Across.Length; column++)
                Field[component, orders.OwnRow, column] = path.Incident[component];
        }
        Screen = new Screen(beam, path);
        Step = new FreeStep(orders, Along, Wavelength, path.Reference, path.Reach);
        LastStep = new FreeStep(orders, Along, Wavelength, path.Reference, path.Background);
        AbsorbedInCore = new float[WaveField.Up(orders.Across.Length) * LineTransform.Lines];
        AbsorbedInMargin = new float[AbsorbedInCore.Length];
    }

    public Beam Beam { get; }

    /// <summary>Its direction times the background's index.</summary>
    public Vec3 Along { get; }

    /// <summary>λ in vacuum, in voxels.</summary>
    public double Wavelength { get; }

    public WaveField Field { get; }
    public Screen Screen { get; }
    public FreeStep Step { get; }

    /// <summary>It keeps only the waves that travel on behind the section.</summary>
    public FreeStep LastStep { get; }

    /// <summary>For each column, the sum of the |E|² that was absorbed in the rows of the tile's core.</summary>
    public float[] AbsorbedInCore { get; }

    /// <summary>The same for the other rows.</summary>
    public float[] AbsorbedInMargin { get; }

    /// <summary>
    /// Ex and Ey of one of its plane waves. The field's two components are those at right angles to the beam, and their squares
    /// are powers. So they turn with a scattered wave, by the least rotation from the beam's direction to its own, and grow as
    /// the wave's cross-section shrinks. This is what makes scattered light's polarisation differ from the lamp's.
    /// </summary>
    /// <param name="direction">The wave's unit vector.</param>
    /// <param name="first">Its first component.</param>
    /// <param name="second">Its second.</param>
    public (Complex X, Complex Y) Tangential(Vec3 direction, Complex first, Complex second)
    {
        Vec3 between = (_ray + direction) / (1 + _ray.Dot(direction));
        Vec3 a = _firstAxis - direction.Dot(_firstAxis) * between, b = _secondAxis - direction.Dot(_secondAxis) * between;
        double growth = GrowthOf(direction);
        return (growth * a.X * first + growth * b.X * second, growth * a.Y * first + growth * b.Y * second);
    }

    /// <summary>A wave's |E| over the root of its power.</summary>
    public double GrowthOf(Vec3 direction) => Math.Sqrt(_ray.Z / Math.Max(direction.Z, Objective.Grazing));

    /// <summary>The unit vector in the background of the wave with these n sin θ.</summary>
    public Vec3 DirectionOf(double x, double y) =>
        new Vec3(x, y, Math.Sqrt(Math.Max(0, _index * _index - x * x - y * y))) / _index;

    public void Dispose() => Field.Dispose();
}
