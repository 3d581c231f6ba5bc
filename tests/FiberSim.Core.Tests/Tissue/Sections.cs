using FiberSim.Core.Fibers;
using FiberSim.Core.Maxwell;
using FiberSim.Core.Numerics;
using FiberSim.Core.Tests.Collisions;
using FiberSim.Core.Tissue;

namespace FiberSim.Core.Tests.Tissue;

internal static class Sections
{
    public static Box Between(double x0, double y0, double z0, double x1, double y1, double z1) =>
        new(new Vec3(x0, y0, z0), new Vec3(x1, y1, z1));

    /// <summary>
    /// Overlapping, kinked and tapering fibers around a point, in bundles of three layers with all kinds of axis.
    /// </summary>
    public static FiberModel Tangle(
        int seed, int bundles, int fibersEach, Vec3 reach, double birefringence = 0.004, Vec3 center = default)
    {
        var random = new Random(seed);

        FiberPoint[] Walk(int _)
        {
            Vec3 unit = random.Within(1), at = center + new Vec3(unit.X * reach.X, unit.Y * reach.Y, unit.Z * reach.Z);
            return [.. Enumerable.Range(0, 5).Select(_ => new FiberPoint(at += random.Within(2), 0.5 + random.NextDouble()))];
        }

        Layer[] Layers() =>
        [
            new(0.4, -birefringence * random.NextDouble(), 30, LayerAxis.Parallel),
            new(0.7, birefringence, 10 * random.NextDouble(), LayerAxis.None),
            new(1.1, birefringence, 20, LayerAxis.Radial),
        ];

        return new FiberModel([.. Enumerable.Range(0, bundles)
            .Select(_ => new Bundle([.. Enumerable.Range(0, fibersEach).Select(Walk)]) { Layers = Layers() })]);
    }

    /// <summary>A straight fiber through the origin that is longer than any box.</summary>
    public static FiberModel Straight(double direction, double inclination, double radius)
    {
        Vec3 half = 1000 * new AxisAngles(direction, inclination).ToVector();
        return Models.Of(Models.Line(-half, half, radius));
    }

    /// <summary>1/ε at the sites of Ey in a Maxwell run's box.</summary>
    public static float[] Permittivities(FiberModel model, MaxwellSettings settings)
    {
        ISample sample = MaxwellJob.SampleOf(model, settings);
        ISampleReader reader = sample.OpenReader();
        float[] values = new float[YeeGrid.WholeRegisters(sample.Box.Columns)];
        List<float> all = [];
        for (int slice = 0; slice < sample.Box.Slices; slice++)
        {
            reader.Focus(slice);
            for (int row = 0; row < sample.Box.Rows; row++)
            {
                reader.Read(row, Site.Ey, values);
                all.AddRange(values[..sample.Box.Columns]);
            }
        }
        return [.. all];
    }

    public static FiberTissue Of(FiberModel model, TissueSettings settings) => new(
        model, VoxelGrid.Over(settings.Box!.Value, settings.VoxelSize!.Value),
            new LabelTable(model, settings, sharesLabels: false), settings.IsFlipped);
}
