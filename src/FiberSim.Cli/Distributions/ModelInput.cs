using FiberSim.Cli.Frame;
using FiberSim.Cli.Options;
using FiberSim.Cli.Settings;
using FiberSim.Core.Fibers;
using FiberSim.Core.Formats.Hdf5;
using FiberSim.Core.Importing;
using FiberSim.Core.Numerics;
using FiberSim.Core.Orientation;
using FiberSim.Core.Storage;

namespace FiberSim.Cli.Distributions;

/// <summary>A fiber model as the input of <c>odf</c>, and the pixels and sections that it is divided into.</summary>
internal static class ModelInput
{
    public const int MostPixels = 2048;

    private static readonly Setting<string> Grid =
        Define.InputFile("grid", "maps or a measurement whose pixels and section a model takes; repeat it for a stack") with
        {
            IsRepeated = true,
        };

    private static readonly Setting<Box> Box =
        Define.Box("box", "the part of a model to divide, in µm") with { Otherwise = "that of --grid or --reference, else all" };

    public static IReadOnlyList<Setting> Settings { get; } = [Grid, Box, .. ModelInputOptions.All];

    public static OdfInput Open(Invocation call, OdfFile? reference)
    {
        SettingValues values = call.Values;
        OdfInput.RequireAlone(call, "a model", MapsInput.Settings);
        OdfSettings settings = OdfOptions.From(values);
        (FiberModel model, History history) = ModelInputOptions.Read(call);
        ModelInputOptions.RequireFibers(model, null, call);

        Setting[] own = [Box, OdfInput.Pixel];
        if (values.Has(Grid))
            OdfInput.RequireUnset(values, own, "--grid gives the pixels");
        SectionPlace[] places = [.. values.All(Grid).Select(PlaceOf)];
        SectionVolume stack = places.Length > 0 ? SectionPlace.Stack(places, values.Optional(OdfInput.Thickness))
            : reference is not null && !own.Any(values.Has) ? reference.Grids[0].Stack
            : Divide(model, values);
        ModelInputOptions.RequireFibers(model, stack.Bounds, call);
        values.Choose(Box, stack.Bounds);
        return new OdfInput(OdfSource.Of(new ModelAxes(new OdfGrid(stack, settings.Block), model), settings), settings, history);
    }

    private static SectionPlace PlaceOf(string path)
    {
        using Hdf5Reader file = Hdf5Reader.Open(path);
        return SectionPlace.Of(file);
    }

    /// <summary>A given box keeps the whole pixels from its low corner, as in a simulation. A model's own is covered.</summary>
    private static SectionVolume Divide(FiberModel model, SettingValues values)
    {
        Box box = values.Optional(Box) ?? model.Bounds();
        double pixel = values.Optional(OdfInput.Pixel) ?? Math.Ceiling(Math.Max(box.Size.X, box.Size.Y) / MostPixels);
        double thickness = values.Optional(OdfInput.Thickness) ?? box.Size.Z;

        int CountIn(double length, double step, Setting setting)
        {
            double count = values.Has(Box) ? Math.Floor(length / step + 1e-6) : Math.Ceiling(length / step);
            return count <= 1e6
                ? (int)Math.Max(1, count)
                : throw values.Invalid(setting, $"it divides {length:G4} µm into more than a million; give it in µm");
        }

        var pixels = new PixelGrid(
            CountIn(box.Size.Y, pixel, OdfInput.Pixel), CountIn(box.Size.X, pixel, OdfInput.Pixel), pixel, box.Low.X, box.Low.Y);
        return new SectionVolume(pixels, thickness, CountIn(box.Size.Z, thickness, OdfInput.Thickness), box.Low.Z);
    }
}
