using FiberSim.Core.Fibers;
using FiberSim.Core.Formats;
using FiberSim.Core.Formats.Hdf5;
using FiberSim.Core.Importing;
using FiberSim.Core.Numerics;
using FiberSim.Core.Orientation;
using FiberSim.Core.Storage;

namespace FiberSim.Core.Stages;

/// <summary>A fiber model as the input of an odf, and the pixels and sections that it is divided into.</summary>
internal static class ModelInput
{
    private const int MostPixels = 2048;

    public static IReadOnlyList<string> Settings { get; } = ["grid", "box", .. ModelImport.Names];

    public static OdfInput Open(StageRun run, OdfStage stage, OdfFile? reference, ImageFiles files)
    {
        OdfInput.RequireAlone(run, "a model", MapsInput.Settings);
        ModelSource model = files.Keep(new ModelSource(run.Input, stage.Import));
        ModelResults.RequireFibers(model, null);
        if (stage.Grids.Count > 0)
            OdfInput.RequireUnset(run, ["box", "pixel"], "`grid` gives the pixels");
        SectionVolume stack = stage.Grids.Count > 0 ? SectionPlace.Stack([.. stage.Grids.Select(PlaceOf)], stage.Thickness)
            : reference is not null && stage is { Box: null, PixelSize: null } ? reference.Grids[0].Stack
            : Divide(model, stage);
        ModelResults.RequireFibers(model, stack.Bounds);
        var grid = new OdfGrid(stack, stage.Settings.Block);
        ModelAxes axes = model.Large is { } large
            ? new ModelAxes(grid, large.SegmentsIn)
            : new ModelAxes(grid, Repetition.Over(model.Whole, stack.Bounds));
        return new OdfInput(OdfSource.Of(axes, stage.Settings), stage.Settings, model.History) { Box = stack.Bounds };
    }

    private static SectionPlace PlaceOf(string path)
    {
        using Hdf5Reader file = Hdf5Reader.Open(path);
        return SectionPlace.Of(file);
    }

    /// <summary>A given box keeps the whole pixels from its low corner, as in a simulation. A model's own is covered.</summary>
    private static SectionVolume Divide(ModelSource model, OdfStage stage)
    {
        Box box = stage.Box ?? model.Stream.Outline.Lattice.Cell(model.Bounds());
        double pixel = stage.PixelSize ?? Math.Ceiling(Math.Max(box.Size.X, box.Size.Y) / MostPixels);
        double thickness = stage.Thickness ?? box.Size.Z;

        int CountIn(double length, double step, string setting)
        {
            double count = stage.Box is null ? Math.Ceiling(length / step) : Math.Floor(length / step + 1e-6);
            SettingList.Require(count <= 1e6, setting, $"it divides {length:G4} µm into more than a million; give it in µm");
            return (int)Math.Max(1, count);
        }

        var pixels =
            new PixelGrid(CountIn(box.Size.Y, pixel, "pixel"), CountIn(box.Size.X, pixel, "pixel"), pixel, box.Low.X, box.Low.Y);
        return new SectionVolume(pixels, thickness, CountIn(box.Size.Z, thickness, "thickness"), box.Low.Z);
    }
}
