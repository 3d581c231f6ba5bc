using FiberSim.Core.Analysis;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Corrections;

/// <summary>What the images of a whole section have shown of the instrument. What was not looked for is null.</summary>
/// <param name="Grid">The whole section's, also in a part.</param>
internal sealed record FoundCorrections(PixelGrid Grid)
{
    /// <summary>[view, rotation]: the lamp's brightness.</summary>
    public double[][]? Flicker { get; init; }

    public BackgroundField? Background { get; init; }

    /// <summary>One for each view.</summary>
    public ViewMap[]? Registration { get; init; }

    public NoiseCurve? Noise { get; init; }

    /// <summary>
    /// Of views that were not registered: how far they lie apart in pixels, or infinity if they show other things.
    /// </summary>
    public double? Misalignment { get; init; }

    /// <summary>Of a lamp whose flicker was not corrected: its relative standard deviation.</summary>
    public double? FlickerLeft { get; init; }

    /// <summary>These, and where one is missing, that of an earlier stage.</summary>
    public FoundCorrections After(FoundCorrections? earlier) => this with
    {
        Flicker = Flicker ?? earlier?.Flicker,
        Background = Background ?? earlier?.Background,
        Registration = Registration ?? earlier?.Registration,
    };

    public Section ApplyTo(Section raw)
    {
        if (Flicker is null && Background is null && Registration is null)
            return raw;
        var camera = new CameraImages(raw, Flicker, Background);
        double gain = Noise?.Gain ?? (camera.Layout.Gain is > 0 and var known ? known : AnalysisSettings.DefaultGain);
        return Registration is null ? camera.ApplyTo(raw) : RegisteredImages.Apply(raw, camera, Registration, gain);
    }
}
