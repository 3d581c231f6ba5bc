using System.Numerics;
using FiberSim.Core.Fibers;
using FiberSim.Core.Numerics;
using FiberSim.Core.Tissue;

namespace FiberSim.Core.Polarimetry;

/// <summary>All that the rays need to know of the materials and the views. Every tile shares it.</summary>
internal sealed class LightPath
{
    /// <summary>Up to this angle h + h³/3 is tan h within 10⁻⁷ of its size.</summary>
    private const double SmallHalfRetardance = 0.03;

    public LightPath(ITissue tissue, SimulationSettings settings)
    {
        IReadOnlyList<Material> materials = tissue.Materials;
        double voxel = tissue.Grid.VoxelSize, millimeters = voxel / 1000;

        // A register's worth of zeros follows, so that a short table can be loaded whole.
        float[] Table(Func<Material, double> value)
        {
            float[] table = new float[materials.Count + VoxelBlock.GroupWidth];
            for (int label = 0; label < materials.Count; label++)
                table[label] = (float)value(materials[label]);
            return table;
        }

        Labels = materials.Count;
        HalfRetardance = Table(material => Math.PI * material.Birefringence * voxel / (settings.Wavelength / 1000));
        Absorption = Table(material => (material.Absorption - materials[0].Absorption) * millimeters);
        Depolarization = Table(material => (material.Depolarization - materials[0].Depolarization) * millimeters);
        IsAxial = Table(material => material.Axis == LayerAxis.Parallel ? 1 : 0);
        BackgroundAbsorption = (float)(materials[0].Absorption * millimeters * tissue.Grid.Slices);
        BackgroundDepolarization = (float)(materials[0].Depolarization * millimeters * tissue.Grid.Slices);
        Depolarizes = materials.Any(material => material.Depolarization != 0);
        Beam[] beams = Lamp.BeamsOf(settings.Views, settings);
        Stacks = RunStack.Plan(SliceRun.Plan(tissue.Grid.Slices, beams), tissue.FocusDepth);

        (Views, BeamsPerView) = (new ViewProjection[beams.Length], settings.BeamsPerView);
        double largest = 0;
        for (int view = 0; view < Views.Length; view++)
        {
            double blueness = settings.Wavelength / beams[view].Wavelength;
            Views[view] = new ViewProjection(beams[view], blueness);
            foreach (float halfRetardance in HalfRetardance)
                largest = Math.Max(largest, Math.Abs(halfRetardance) * Views[view].Stretch * blueness);
        }
        // Thin voxels are multiplied without their cosines, which lets a ray's quaternion grow by exp(h²/2) each.
        HasThinVoxels = largest <= SmallHalfRetardance && tissue.Grid.Slices * largest * largest < 20;
    }

    public int Labels { get; }

    /// <summary>For each label, −δ/2 of one voxel whose axis is at a right angle to an upright ray.</summary>
    public float[] HalfRetardance { get; }

    /// <summary>For each label, one voxel's optical depth beyond the background's, so that empty space can be skipped.</summary>
    public float[] Absorption { get; }

    /// <inheritdoc cref="Absorption"/>
    public float[] Depolarization { get; }

    public float[] IsAxial { get; }

    /// <summary>The optical depth of an empty section.</summary>
    public float BackgroundAbsorption { get; }

    /// <inheritdoc cref="BackgroundAbsorption"/>
    public float BackgroundDepolarization { get; }

    public bool Depolarizes { get; }
    public bool HasThinVoxels { get; }

    /// <summary>The kernels take each of the lamp's beams as a view of its own.</summary>
    public ViewProjection[] Views { get; }

    public int BeamsPerView { get; }
    public List<RunStack> Stacks { get; }

    /// <summary>All voxels that a tile needs.</summary>
    public VoxelRange VoxelsFor(Window tile) => Stacks[0].VoxelsFor(tile).Union(Stacks[^1].VoxelsFor(tile));
}

/// <summary>A view as the kernel needs it.</summary>
internal readonly struct ViewProjection
{
    /// <summary>
    /// The rows of R that give an axis's projection. They carry the root of the stretch, since δ is quadratic in them.
    /// </summary>
    public readonly Vector3 ToX, ToY;

    /// <summary>1 / cos τ: a ray's length in a voxel, in voxels.</summary>
    public readonly float Stretch;

    /// <param name="view">The beam.</param>
    /// <param name="blueness">The lamp's mean wavelength over the beam's, with which δ grows too.</param>
    public ViewProjection(Beam view, double blueness)
    {
        double stretch = 1 / view.Ray.Z, root = Math.Sqrt(stretch * blueness);
        Vec3 x = root * view.Rotate(Vec3.UnitX), y = root * view.Rotate(Vec3.UnitY), z = root * view.Rotate(Vec3.UnitZ);
        ToX = new Vector3((float)x.X, (float)y.X, (float)z.X);
        ToY = new Vector3((float)x.Y, (float)y.Y, (float)z.Y);
        Stretch = (float)stretch;
    }
}
