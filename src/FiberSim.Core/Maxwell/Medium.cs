namespace FiberSim.Core.Maxwell;

/// <summary>
/// A linear, isotropic material at the light's frequency, in units in which a cell and the speed of light are 1.
/// </summary>
/// <param name="Permittivity">The real part of ε.</param>
/// <param name="Conductivity">σ, which is ω times its imaginary part.</param>
internal readonly record struct Medium(double Permittivity, double Conductivity)
{
    /// <summary>The medium of ε = (n + iκ)², in which intensity decays as exp(−µ · length). µ is in 1/mm.</summary>
    public static Medium Of(double index, double absorption, MaxwellSettings settings)
    {
        // 1/mm times nm is 1e-6. Beyond κ = n/2 the material comes close to a metal, which a conductivity cannot describe.
        double extinction = absorption * settings.Wavelength * 1e-6 / (4 * Math.PI);
        return extinction <= index / 2
            ? new Medium(index * index - extinction * extinction, index * absorption * settings.CellSize * 1e-3)
            : throw new InputException(
                $"µ = {absorption} per mm is that of a metal; give at most {absorption * index / (2 * extinction):G3}");
    }

    /// <summary>
    /// The media of a fiber's layers from the inside out, or of a volume's labels from 1 on, given their own µ.
    /// </summary>
    /// <param name="absorptions">Each one's own µ.</param>
    /// <param name="settings">Its lists repeat, as the labels of several bundles do.</param>
    public static Medium[] OfLayers(IReadOnlyList<double> absorptions, MaxwellSettings settings)
    {
        double? Listed(IReadOnlyList<double> values, int layer, string flag) => values.Count == 0 ? null
            : absorptions.Count % values.Count == 0 ? values[layer % values.Count]
            : throw new InputException($"{flag} has {values.Count} values, but the layers number {absorptions.Count}; " +
                "give one for each from the inside out, or set the layers with `layer`");

        return [.. absorptions.Select((own, layer) => Of(
            Listed(settings.LayerIndices, layer, "`layer-index`") ?? settings.Index,
            Listed(settings.LayerAbsorptions, layer, "`layer-absorption`") ?? settings.Absorption ?? own, settings))];
    }
}
