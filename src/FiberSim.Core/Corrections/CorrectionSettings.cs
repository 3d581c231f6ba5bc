using FiberSim.Core.Analysis;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Corrections;

/// <summary>
/// What is done to a laboratory's raw images before they are analysed. Each correction is found from the images.
/// </summary>
public sealed record CorrectionSettings
{
    /// <summary>For a polarisation camera: the angles of a cell of 2 × 2 pixels, row by row, in degrees.</summary>
    public IReadOnlyList<double>? Mosaic { get; init; }

    /// <summary>Whether each image is divided by the lamp's brightness, as the glass shows it.</summary>
    public bool CorrectsFlicker { get; init; }

    /// <summary>Whether the optics' own birefringence is subtracted, as the glass shows it.</summary>
    public bool SubtractsBackground { get; init; }

    /// <summary>Stacks without tissue, one for all views or one for each, whose birefringence is subtracted instead.</summary>
    public IReadOnlyList<string> EmptyStacks { get; init; } = [];

    /// <summary>Whether the tilted views are resampled onto the planar one.</summary>
    public bool Registers { get; init; }

    /// <summary>A file that was made with <see cref="Registers"/>, whose maps are used in place of finding them.</summary>
    public string? RegistrationFrom { get; init; }

    /// <summary>Whether an analysis takes its gain from the images' noise.</summary>
    public bool MeasuresGain { get; init; }

    internal void AddTo(SettingList list)
    {
        list.Numbers("mosaic", Mosaic, Interval.Any);
        SettingList.Require(Mosaic is null || (Mosaic.Count == 4 && HarmonicBasis.HighestOrder(Mosaic) >= 2),
            "mosaic", "give the four angles of a cell, of which at least three differ, as in 90,45,135,0");
        list.Switch("correct-flicker", CorrectsFlicker);
        list.Switch("subtract-background", SubtractsBackground);
        list.Inputs("empty-stack", EmptyStacks);
        list.Switch("register", Registers);
        list.Input("registration-from", RegistrationFrom);
        if (!MeasuresGain)
            return;
        SettingList.Require(!list.IsGiven("gain"), "gain", "it is both given and to be measured; choose one");
        list.Text("gain", "auto");
    }
}
