using FiberSim.Core.Numerics;

namespace FiberSim.Core.Fibers.Design;

/// <summary>
/// Enlarges a design's layout in x and y before it is filled, so that it holds more fibers and not thicker ones.
/// </summary>
internal sealed class Widening(double factor)
{
    public static ModelDesign Of(ModelDesign design)
    {
        var wider = new Widening(design.LateralScale);
        return design.LateralScale == 1 ? design : design with
        {
            Bundles = [.. design.Bundles.Select(bundle => bundle with
            {
                Shape = InputException.Naming(bundle.Origin, () => wider.Of(bundle.Shape)),
                Placement = wider.Of(bundle.Placement),
            })],
            Cells = [.. design.Cells.Select(wider.Of)],
            Placement = wider.Of(design.Placement),
        };
    }

    private Vec3 Of(Vec3 point) => new(factor * point.X, factor * point.Y, point.Z);

    private Box Of(Box box) => new(Of(box.Low), Of(box.High));

    private BundleShape Of(BundleShape shape) => shape switch
    {
        BoxShape box => box with { Box = Of(box.Box) },
        TractShape tract => tract with
        {
            Trajectory = tract.Trajectory.Mapped(Of),
            Widths = [.. tract.Widths.Select(width => factor * width)],
        },
        SingleFiberShape fiber => fiber with { Trajectory = fiber.Trajectory.Mapped(Of) },
        _ => throw new InputException("only tracts, boxes and single fibers can be widened; leave out lateral-scale"),
    };

    private Placement Of(Placement placement) => placement with
    {
        Translation = Of(placement.Translation),
        CutBox = placement.CutBox is { } box ? Of(box) : null,
        CutSphere = placement.CutSphere is { } sphere ? new FiberPoint(Of(sphere.Position), factor * sphere.Radius) : null,
    };

    private CellDesign Of(CellDesign cells) => cells with
    {
        Centers = [.. cells.Centers.Select(Of)],
        Scattered = cells.Scattered is (int count, Box box) ? ((int)Math.Round(count * factor * factor), Of(box)) : null,
    };
}
