using FiberSim.Core.Fibers;
using FiberSim.Core.Fibers.Design;
using FiberSim.Core.Numerics;
using FiberSim.Studies.Settings;

namespace FiberSim.Cli.Commands;

/// <summary>
/// The keys that move and cut one bundle, and as options of <c>generate</c> the whole model, in the order they act.
/// </summary>
internal static class PlacementKeys
{
    private enum Axis { X, Y, Z }

    private static readonly Setting<double> Scale =
        Define.Number("scale", "S", "multiplies coordinates and radii", 1);

    private static readonly Setting<Axis> Mirror =
        Define.Choice<Axis>("mirror", "the coordinate that changes its sign") with { IsRepeated = true };

    private static readonly Setting<double> RotateX = Rotation("x", "y towards z");
    private static readonly Setting<double> RotateY = Rotation("y", "z towards x");
    private static readonly Setting<double> RotateZ = Rotation("z", "x towards y");

    private static readonly Setting<Vec3> Translate =
        Define.Point("translate", "shifts by this vector, in µm") with { Default = "0,0,0" };

    private static readonly Setting<Box> CutBox =
        Define.Box("cut-box", "keeps what lies in this box, in µm") with { Otherwise = "no cut" };

    private static readonly Setting<FiberPoint> CutSphere = new(
        "cut-sphere", "X,Y,Z,R", "keeps what lies in this sphere, in µm",
        text => Define.ParseNumbers(text, "X,Y,Z,R") is [var x, var y, var z, var radius]
            ? new FiberPoint(new Vec3(x, y, z), radius)
            : throw new FormatException("X,Y,Z,R"))
    {
        Otherwise = "no cut",
    };

    public static IReadOnlyList<Setting> All { get; } = [Scale, Mirror, RotateX, RotateY, RotateZ, Translate, CutBox, CutSphere];

    public static Placement Read(SettingValues values) => new()
    {
        Scale = values.Get(Scale),
        Mirror = (values.All(Mirror).Contains(Axis.X), values.All(Mirror).Contains(Axis.Y), values.All(Mirror).Contains(Axis.Z)),
        Rotation = new Vec3(values.Get(RotateX), values.Get(RotateY), values.Get(RotateZ)),
        Translation = values.Get(Translate),
        CutBox = values.Optional(CutBox),
        CutSphere = values.Optional(CutSphere),
    };

    private static Setting<double> Rotation(string axis, string sense) =>
        Define.Number($"rotate-{axis}", "DEG", $"turns about the {axis} axis, {sense}, in degrees", 0);
}
