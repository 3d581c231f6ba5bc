using FiberSim.Core.Corrections;
using FiberSim.Studies.Settings;

namespace FiberSim.Cli.Options;

/// <summary>The corrections of a laboratory's raw images, which the commands that read a section share.</summary>
internal static class CorrectionOptions
{
    private static readonly Setting<double[]> Mosaic = Define.Numbers(
        "mosaic", "A,B,C,D", "a polarisation camera's angles in a cell of 2 × 2 pixels, row by row, in degrees") with
    {
        Otherwise = "none",
    };

    private static readonly Setting<bool> Flicker =
        Define.Switch("correct-flicker", "divide each image by the lamp's brightness, as the glass shows it");

    private static readonly Setting<bool> Background =
        Define.Switch("subtract-background", "subtract the optics' own birefringence, as the glass shows it");

    private static readonly Setting<string> EmptyStack = Define.InputFile(
        "empty-stack", "a stack without tissue, whose birefringence is subtracted; one, or one for each view") with
    {
        IsRepeated = true,
    };

    private static readonly Setting<bool> Register =
        Define.Switch("register", "line the tilted views up with the planar one, by maps found from the mean images");

    private static readonly Setting<string> RegistrationFrom =
        Define.InputFile("registration-from", "line the views up by the maps in this earlier output of --register");

    public static IReadOnlyList<Setting> All { get; } = [Mosaic, Flicker, Background, EmptyStack, Register, RegistrationFrom];

    public static CorrectionSettings From(SettingValues values) => new()
    {
        Mosaic = values.Optional(Mosaic),
        CorrectsFlicker = values.Get(Flicker),
        SubtractsBackground = values.Get(Background),
        EmptyStacks = values.All(EmptyStack),
        Registers = values.Get(Register),
        RegistrationFrom = values.Optional(RegistrationFrom),
    };

    /// <summary>The same for a command that also has a gain.</summary>
    public static CorrectionSettings WithGainFrom(SettingValues values) =>
        From(values) with { MeasuresGain = values.Optional(AnalysisOptions.Gain) is { Number: null } };
}
