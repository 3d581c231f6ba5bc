using FiberSim.Cli.Options;
using FiberSim.Core.Fibers.Design;
using FiberSim.Core.Importing;
using FiberSim.Core.Numerics;
using FiberSim.Core.Storage;
using FiberSim.Studies.Settings;

namespace FiberSim.Cli.Commands;

internal enum ShapeKind { Tract, Box, Cylinder, Fiber, File, Labels }

/// <summary>The keys of a bundle that say where its fibers run. Each shape has its own.</summary>
internal static class ShapeKeys
{
    public static readonly Setting<ShapeKind> Shape = Define.Choice<ShapeKind>(
        "shape", "fibers along a trajectory, a filled box or cylinder, one fiber, a model's file, or a label image or volume",
        ShapeKind.Tract);

    public static readonly Setting<string> File =
        Define.InputFile("file", "a model, or for the shape labels an image or a volume, in any format that FiberSim reads");

    private static readonly Setting<double[]> PixelSize =
        Define.Numbers("pixel-size", "P,…", "the edge of the labels' pixels or voxels in µm, or those along x, y and z") with
        {
            Otherwise = "an image's own",
        };

    private static readonly Setting<double> Length =
        Define.Number("length", "L", "the length of a label image's fibers, along z, in µm") with { Otherwise = "its width" };

    private static readonly Setting<string> Dataset =
        Define.Text("dataset", "PATH", "the labels in an HDF5 file") with { Otherwise = "the only image or volume" };

    private static readonly Setting<Vec3> Points =
        Define.Point("points", "the points that the trajectory passes, or the two ends of a cylinder's axis, in µm") with
        {
            IsRepeated = true,
        };

    private static readonly Setting<Joining> Interpolation =
        Define.Choice<Joining>("interpolation", "the line between the points", Joining.Spline);

    private static readonly Setting<Func<double, Vec3>> Curve =
        new("curve", "X(t),Y(t),Z(t)", "the trajectory as three formulas of t, in µm, in place of points", Formula.ParseCurve);

    private static readonly Setting<double[]> CurveRange =
        Define.Numbers("curve-range", "T0,T1", "the first and the last t of the curve") with { Default = "0,1" };

    private static readonly Setting<double[]> Width = Define.Numbers(
        "width", "W,…", "the tract's full width in µm; several, at even distances along it, make it fan");

    private static readonly Setting<double[]> Height =
        Define.Numbers("height", "H,…", "its full height, likewise") with { Otherwise = "the width" };

    private static readonly Setting<Outline> Rim =
        Define.Choice<Outline>("outline", "the rim of the tract's cross-section", Outline.Circle);

    private static readonly Setting<Box> Box = Define.Box("box", "the box to fill, in µm");

    private static readonly Setting<double> Direction =
        Define.Number("direction", "DEG", "the fibers' angle from x towards y, in degrees", 0);

    private static readonly Setting<double> Inclination =
        Define.Number("inclination", "DEG", "their angle out of the section, towards z, in degrees", 0);

    private static readonly Setting<double> OuterRadius =
        Define.Number("outer-radius", "R", "the cylinder's radius, in µm");

    private static readonly Setting<double> InnerRadius =
        Define.Number("inner-radius", "R", "the radius of its empty core, in µm", 0);

    private static readonly Setting<double[]> Sector =
        Define.Numbers("sector", "FROM,TO", "the angles about its axis that are filled, in degrees") with
        {
            Default = "0,360",
        };

    private static readonly Setting<CylinderFill> Fill =
        Define.Choice<CylinderFill>(
            "fill", "whether fibers run along its axis, around it or away from it", CylinderFill.Parallel);

    private static readonly Setting<Arrangement> Seeds = new(
        "arrangement", "random|hexagonal", "how fibers are spread over the cross-section; 'triangular' is the same as hexagonal",
        text => text.Equals("triangular", StringComparison.OrdinalIgnoreCase)
            ? Arrangement.Hexagonal
            : Define.ParseChoice<Arrangement>(text))
    {
        Default = "random",
    };

    private static readonly Setting<int> Count =
        Define.WholeNumber("count", "N", "the number of fibers; with 0 the bundle is empty");

    private static readonly Setting<double> Spacing =
        Define.Number("spacing", "D", "the distance between neighbours' centres, in µm, in place of count");

    private static readonly Setting<double> VolumeFraction = Define.Number(
        "volume-fraction", "F", "the share of the bundle that its fibers would fill, in place of count");

    private static readonly Setting[] OfTrajectories = [Points, Interpolation, Curve, CurveRange];
    private static readonly Setting[] OfSeeding = [Seeds, Count, Spacing, VolumeFraction];

    private enum Joining { Spline, Straight }

    public static IReadOnlyList<Setting> Of(ShapeKind shape) => shape switch
    {
        ShapeKind.Tract => [.. OfTrajectories, Width, Height, Rim, .. OfSeeding],
        ShapeKind.Box => [Box, Direction, Inclination, .. OfSeeding],
        ShapeKind.Cylinder => [Points, OuterRadius, InnerRadius, Sector, Fill, .. OfSeeding],
        ShapeKind.Fiber => OfTrajectories,
        ShapeKind.Labels => [File, PixelSize, Length, Dataset],
        _ => [File, ModelInputOptions.UnitScale, ModelInputOptions.Group],
    };

    public static BundleShape Read(SettingValues values) => values.Get(Shape) switch
    {
        ShapeKind.Tract => new TractShape(ReadTrajectory(values), values.Get(Width), ReadSeeding(values))
        {
            Heights = values.Optional(Height) ?? values.Get(Width),
            Outline = values.Get(Rim),
        },
        ShapeKind.Box => new BoxShape(values.Get(Box), ReadSeeding(values))
        {
            Direction = values.Get(Direction),
            Inclination = values.Get(Inclination),
        },
        ShapeKind.Cylinder => ReadCylinder(values),
        ShapeKind.Fiber => new SingleFiberShape(ReadTrajectory(values)),
        ShapeKind.Labels => new ImportedShape(LabelFiles.Read(values.Get(File), new LabelImport
        {
            PixelSize = values.Optional(PixelSize) ?? [],
            Length = values.Optional(Length),
            Dataset = values.Optional(Dataset),
        })),
        // A bundle's radius has the name of the import's, and so completes a file that has none.
        _ => new ImportedShape(FiberSimFiles.ReadModel(values.Get(File), ModelInputOptions.From(values))),
    };

    private static Trajectory ReadTrajectory(SettingValues values)
    {
        values.OneOf(Points, Curve);
        values.OnlyWith(Points, Interpolation);
        values.OnlyWith(Curve, CurveRange);
        if (values.Get(CurveRange) is [var first, var last] && first >= last)
            throw values.Invalid(CurveRange, "give T0,T1, the smaller one first");
        if (values.Has(Curve))
            return Trajectory.Curve(values.Get(Curve), values.Get(CurveRange)[0], values.Get(CurveRange)[1]);
        return values.Get(Interpolation) == Joining.Spline
            ? Trajectory.Spline(values.All(Points))
            : Trajectory.Straight(values.All(Points));
    }

    private static CylinderShape ReadCylinder(SettingValues values) => values.All(Points) is [var start, var end]
        ? new CylinderShape(start, end, values.Get(OuterRadius), ReadSeeding(values))
        {
            InnerRadius = values.Get(InnerRadius),
            Sector = (values.Get(Sector)[0], values.Get(Sector)[1]),
            Fill = values.Get(Fill),
        }
        : throw values.Invalid(Points, "a cylinder needs the two ends of its axis; write points = [[0, 0, -30], [0, 0, 30]]");

    private static Seeding ReadSeeding(SettingValues values)
    {
        values.OneOf(Count, Spacing, VolumeFraction);
        return new Seeding(values.Get(Seeds))
        {
            Count = values.Optional(Count),
            Spacing = values.Optional(Spacing),
            VolumeFraction = values.Optional(VolumeFraction),
        };
    }
}
