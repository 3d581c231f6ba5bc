using FiberSim.Cli.Options;
using FiberSim.Core.Maxwell;
using FiberSim.Core.Polarimetry;
using FiberSim.Core.Waves;
using FiberSim.Studies.Settings;

namespace FiberSim.Cli.Commands;

/// <summary>The options of the wave calculus.</summary>
internal static class WaveOptions
{
    private static readonly WaveSettings Usual = new();

    private static readonly Setting<double> Index =
        Define.Number("index", "N", "the refractive index of all layers and cell bodies (wave)") with
        {
            Otherwise = "1.35 in axons and cell bodies, 1.47 in myelin",
        };

    private static readonly Setting<double[]> LayerIndex = Define.Numbers(
        "layer-index", "N,…", "one index for each layer from the inside out, or for a volume's labels from 1 on (wave)") with
    {
        Otherwise = "as --index",
    };

    private static readonly Setting<double> BackgroundIndex = Define.Number(
        "background-index", "N", "the refractive index between the fibers and around the section (wave)", Usual.BackgroundIndex);

    private static readonly Setting<bool> NoFormBirefringence = Define.Switch(
        "no-form-birefringence", "leave out what the fibers' surfaces add to Δn, as for a Δn that was fitted to tissue (wave)");

    private static readonly Setting<double> Aperture =
        Define.Number("aperture", "NA", "the objective's numerical aperture, n sin θ (wave)") with
        {
            Otherwise = "0.02 for --instrument large-area, 0.15 for microscope and sli, else 1",
        };

    private static readonly Setting<double> Focus =
        Define.Number("focus", "Z", "how far the focal plane lies behind the section's middle, in µm (wave)", Usual.Focus);

    private static readonly Setting<Polarization> Polarization =
        Define.Choice<Polarization>("polarization", "the incident light; circular is that of 3D-PLI (wave)", Usual.Polarization);

    private static readonly Setting<double> PolarizationAngle = Define.Number(
        "polarization-angle", "DEG", "the direction of linear polarisation, in degrees from x (wave)", Usual.PolarizationAngle);

    private static readonly Setting<WaveSides> Sides =
        Define.Choice<WaveSides>("sides", "whether the model goes on beside the box, or the box repeats (wave)", Usual.Sides);

    private static readonly Setting<double> Tile =
        Define.Number("tile", "T", "the longest edge of a tile without its margins, in µm; less saves memory (wave)") with
        {
            Otherwise = "four margins",
        };

    private static readonly Setting<bool> Field =
        Define.Switch("field", "also write the first view's electric field behind the section (wave)");

    private static readonly Setting<double> LightAngle =
        Define.Number("light-angle", "DEG", "the light's angle from the section's normal, in degrees in air (sli)",
            Usual.LightAngle);

    /// <summary>Those that describe the section, whichever instrument looks at it.</summary>
    public static IReadOnlyList<Setting> OfSection { get; } = [Index, LayerIndex, BackgroundIndex, Sides];

    public static IReadOnlyList<Setting> All { get; } =
    [
        Index, LayerIndex, BackgroundIndex, NoFormBirefringence, Aperture, Focus, Polarization, PolarizationAngle, Sides, Tile,
        Field, LightAngle,
    ];

    /// <param name="values">The options.</param>
    /// <param name="preset">The instrument whose objective holds, unless one is given.</param>
    public static WaveSettings From(SettingValues values, Instrument? preset) => new()
    {
        Index = values.Optional(Index),
        LayerIndices = values.Optional(LayerIndex) ?? [],
        BackgroundIndex = values.Get(BackgroundIndex),
        WithFormBirefringence = values.Get(NoFormBirefringence) ? false : values.Has(TissueOptions.Birefringence) ? true : null,
        Aperture = values.Optional(Aperture) ?? (preset is { } instrument ? WaveSettings.ApertureOf(instrument) : null),
        Focus = values.Get(Focus),
        Polarization = values.Get(Polarization),
        PolarizationAngle = values.Get(PolarizationAngle),
        Sides = values.Get(Sides),
        TileSize = values.Optional(Tile),
        WithField = values.Get(Field),
        LightAngle = values.Get(LightAngle),
    };
}
