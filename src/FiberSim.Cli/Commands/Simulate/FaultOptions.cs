using FiberSim.Core.Corrections;
using FiberSim.Studies.Settings;

namespace FiberSim.Cli.Commands;

/// <summary>The faults of a real instrument that <c>simulate</c> can record.</summary>
internal static class FaultOptions
{
    private static readonly Setting<bool> Foreshorten =
        Define.Switch("foreshorten", "shorten each tilted view along its azimuth, as a tilted stage does");

    private static readonly Setting<double> ViewShift =
        Define.Number("view-shift", "P", "shift each tilted view at random by up to so many pixels along x and y", 0);

    private static readonly Setting<double> OpticsRetardation =
        Define.Number("optics-retardation", "R", "the optics' own |sin δ|, which varies smoothly across the picture", 0);

    private static readonly Setting<double> LampFlicker =
        Define.Number("lamp-flicker", "S", "the σ of the lamp's brightness from image to image, as a share of it", 0);

    private static readonly Setting<double> Saturation =
        Define.Number("saturation", "I", "the intensity at which the camera clips, in counts") with { Otherwise = "none" };

    public static IReadOnlyList<Setting> All { get; } = [Foreshorten, ViewShift, OpticsRetardation, LampFlicker, Saturation];

    public static FaultSettings From(SettingValues values) => new()
    {
        Foreshortens = values.Get(Foreshorten),
        ViewShift = values.Get(ViewShift),
        OpticsRetardation = values.Get(OpticsRetardation),
        LampFlicker = values.Get(LampFlicker),
        Saturation = values.Optional(Saturation),
    };
}
