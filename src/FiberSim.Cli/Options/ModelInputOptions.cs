using FiberSim.Cli.Frame;
using FiberSim.Cli.Settings;
using FiberSim.Core;
using FiberSim.Core.Fibers;
using FiberSim.Core.Formats;
using FiberSim.Core.Importing;
using FiberSim.Core.Numerics;
using FiberSim.Core.Storage;

namespace FiberSim.Cli.Options;

/// <summary>The options of every command that reads a fiber model, for what other programs' files leave open.</summary>
internal static class ModelInputOptions
{
    public static readonly Setting<double> Radius =
        Define.Number(
            "radius", "R", "the radius of all fibers of the input, in µm; .tck and .trk need it", Interval.Positive) with
        {
            Otherwise = "the file's",
        };

    public static readonly Setting<double> UnitScale =
        Define.Number("unit-scale", "S", "the unit of length in another program's model file, in µm", Interval.Positive) with
        {
            Otherwise = "1000 for .tck and .trk, which are in mm; else 1",
        };

    public static readonly Setting<string> Group =
        Define.Text("group", "PATH", "the HDF5 group that holds fastPLI's bundles") with
        {
            Otherwise = "the only one that does",
        };

    public static IReadOnlyList<Setting> All { get; } = [Radius, UnitScale, Group];

    public static ModelImport ImportFrom(SettingValues values) =>
        new() { Radius = values.Optional(Radius), UnitScale = values.Optional(UnitScale), Group = values.Optional(Group) };

    /// <summary>The model in a command's first input, whose settings must include <see cref="All"/>.</summary>
    public static (FiberModel Model, History History) Read(Invocation call) =>
        ModelFiles.Read(call.Input, ImportFrom(call.Values));

    /// <summary>Refuses a model without fibers, and a box that none of them reaches.</summary>
    public static void RequireFibers(FiberModel model, Box? box, Invocation call)
    {
        static bool Reaches(FiberPoint[] fiber, Box box) =>
            fiber.Zip(fiber.Skip(1).Append(fiber[^1])).Any(ends => Clipping.Reaches(box, ends.First, ends.Second));

        if (model.FiberCount == 0)
            throw new InputException($"{call.Input}: it holds no fiber; give a model that does");
        if (box is { } region && !model.Fibers.Any(fiber => Reaches(fiber, region)))
            throw new InputException($"{call.Input}: the box {region} holds no fiber; choose one within {model.Bounds()}");
    }
}
