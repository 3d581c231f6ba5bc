using System.Runtime.CompilerServices;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Analysis;

/// <summary>
/// Tells tissue from glass. A valid pixel is glass if it is as bright as the glass and retards no more, both within the noise.
/// So crossings and upright fibers, which dim the light but hardly retard it, stay tissue. No pixel passes a limit that is NaN.
/// </summary>
/// <param name="LeastTransmittance">Of glass; NaN if the section has none.</param>
/// <param name="MostRetardation">Of glass.</param>
/// <param name="LeastMean">Of glass, over the images of all views, which has less noise than the transmittance.</param>
/// <param name="BrightFrom">The user's: the transmittance from which on a pixel is no tissue, whatever else it shows.</param>
/// <param name="WeakBelow">The user's: the retardation below which it is none.</param>
internal sealed record TissueMask(
    double LeastTransmittance, double MostRetardation, double LeastMean = double.NaN,
    double BrightFrom = double.NaN, double WeakBelow = double.NaN)
{
    /// <summary>Every valid pixel is tissue.</summary>
    public static TissueMask Everything { get; } = new(double.NaN, double.NaN);

    public bool HasGlass => !double.IsNaN(MostRetardation);

    /// <summary>Where the light is uneven, the limits of the glass hold at the picture's centre, and follow this.</summary>
    public Lighting? Lighting { get; init; }

    /// <summary>Whether the lattice showed nothing but light and noise.</summary>
    public bool IsEmptyField { get; init; }

    /// <summary>The mask of a section, from its <see cref="PixelLattice"/> and the settings as they were given.</summary>
    public static TissueMask Of(Section section, SignalReader reader, Band lattice, AnalysisSettings given)
    {
        bool looks = !given.KeepBackground && reader.Maps.Contains(MapName.Transmittance);
        return (looks ? Search(section, reader.PlanarView, lattice) : Everything) with
        {
            BrightFrom = given.BackgroundTransmittance ?? double.NaN,
            WeakBelow = given.BackgroundRetardation ?? double.NaN,
        };
    }

    /// <summary>Fills the mask from the band's transmittance, retardation and images: 1 in tissue, else 0.</summary>
    public void Fill(Band band, int images)
    {
        if (WideLanes.IsAccelerated)
            Fill<WideLanes>(band, images);
        else
            Fill<PortableLanes>(band, images);
    }

    /// <inheritdoc cref="Fill(Band, int)"/>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fill<T>(Band band, int images) where T : unmanaged, ILanes<T>
    {
        float[] transmittance = band[MapName.Transmittance], retardation = band[MapName.Retardation];
        float[] mask = band[MapName.TissueMask];
        T least = (float)LeastTransmittance, most = (float)MostRetardation, leastSum = (float)(LeastMean * images);
        float[]? lighting = Lighting?.Over<T>(band);
        T brightFrom = (float)BrightFrom, weakBelow = (float)WeakBelow;
        int pixels = band.Pixels, summed = double.IsNaN(LeastMean) ? 0 : images;
        for (int pixel = 0; pixel < pixels; pixel += T.Count)
        {
            T light = T.Load(transmittance, pixel), signal = T.Load(retardation, pixel), sum = 0f;
            T brightness = lighting is null ? 1f : T.Load(lighting, pixel);
            T isGlass = (light >= least * brightness) & (signal <= most);
            for (int image = 0; image < summed && T.Bits(isGlass) != 0; image++)
                sum += T.Load(band.Images, image * pixels + pixel);
            T isOut = (isGlass & ~(sum < leastSum * brightness)) | (light >= brightFrom) | (signal < weakBelow);
            ((signal >= 0f) & ~isOut & 1f).Store(mask, pixel);
        }
    }

    /// <summary>If pixels remain that may be glass in a dimmer place, it looks again with the light evened out.</summary>
    private static TissueMask Search(Section section, int planarView, Band lattice)
    {
        int images = section.Images?.Layout.ImageCount ?? 0;
        int GlassIn(TissueMask mask)
        {
            mask.Fill(lattice, images);
            return lattice.Values(MapName.TissueMask).Count(0f);
        }

        var search = new GlassSearch(section, planarView, lattice);
        TissueMask plain = search.Find() ?? Everything with { IsEmptyField = search.IsEmpty() };
        List<int> quiet = search.Quiet();
        double worthwhile = 1.01 * GlassIn(plain) + 0.005 * lattice.Pixels;
        if (plain.IsEmptyField || quiet.Count <= worthwhile || Lighting.Fit(section.Grid, lattice, quiet) is not { } lighting)
            return plain;

        search = new GlassSearch(section, planarView, lighting.Evened(lattice, images));
        if (search.FindUnderEvenedLight() is not { } found)
            return plain with { IsEmptyField = !plain.HasGlass && search.IsEmpty() };
        TissueMask evened = found with { Lighting = lighting };
        return GlassIn(evened) > worthwhile ? evened : plain;
    }
}
