using FiberSim.Core.Fibers;
using FiberSim.Core.Numerics;
using FiberSim.Core.Tissue;

namespace FiberSim.Core.Tests.Tissue;

/// <summary>What a voxel holds, by the definition in docs/physics.md: every segment in turn, in double precision.</summary>
internal static class PlainTissue
{
    /// <param name="Bundle">−1 for the background.</param>
    /// <param name="Layer">Counted from the inside.</param>
    /// <param name="OpticAxis">A unit vector, or zero.</param>
    /// <param name="FiberAxis">A unit vector, or zero.</param>
    public sealed record Voxel(int Bundle, int Layer, Vec3 OpticAxis, Vec3 FiberAxis);

    public static Vec3 CenterOf(VoxelGrid grid, int column, int row, int slice) =>
        grid.Low + grid.VoxelSize * new Vec3(column + 0.5, grid.Rows - row - 0.5, slice + 0.5);

    public static Voxel At(FiberModel model, Vec3 point)
    {
        (Voxel found, double least) = (new Voxel(-1, 0, default, default), double.MaxValue);
        foreach ((int index, Bundle bundle) in model.Bundles.Index())
        {
            foreach (FiberPoint[] fiber in bundle.Fibers)
            {
                for (int i = 1; i < fiber.Length; i++)
                {
                    Vec3 step = fiber[i].Position - fiber[i - 1].Position;
                    double along = Math.Clamp((point - fiber[i - 1].Position).Dot(step) / step.LengthSquared, 0, 1);
                    FiberPoint nearest = along == 1 ? fiber[i] : FiberPoint.Lerp(fiber[i - 1], fiber[i], along);
                    Vec3 outwards = point - nearest.Position;
                    double distance = outwards.Length;
                    if (distance > least || distance > bundle.Layers[^1].Scale * nearest.Radius)
                        continue;
                    int layer = bundle.Layers.Count(inner => inner.Scale * nearest.Radius < distance);
                    Vec3 axis = bundle.Layers[layer].Axis switch
                    {
                        LayerAxis.Parallel => step,
                        LayerAxis.Radial => outwards,
                        _ =>
                        default
                    };
                    (found, least) =
                        (new Voxel(index, layer, axis == default ? axis : axis.Normalized(), step.Normalized()), distance);
                }
            }
        }
        return found;
    }
}
