namespace FiberSim.Core.Analysis;

/// <summary>Chooses what the settings leave open: the method, and the reference values that hold for a whole section.</summary>
internal static class References
{
    /// <summary>The tissue with the highest retardation, this share of it, is taken to be flat and fully myelinated.</summary>
    private const double StrongestShare = 0.05;

    public static AnalysisSettings Complete(Section section, AnalysisSettings given, SignalReader reader, RunContext context)
    {
        AnalysisSettings settings = given with
        {
            Inclination = given.Inclination ?? Implied(section, given),
            Gain = GainOf(section, given),
        };
        Check(section, settings, reader);
        if (settings.Inclination == InclinationMethod.TiltFit)
            return settings with { Trel = null, ClearTransmittance = null, MyelinTransmittance = null };

        List<SampledPixel> sample = SectionSample.Draw(section, reader, context);
        double strong = sample.Quantile(0.995, pixel => pixel.Retardation);
        if (section.Images is null && strong > 2)
        {
            throw new InputException($"{section.Name}: the retardation reaches {strong:G4}; give it as |sin δ|, from 0 to 1, " +
                "and check whether `transmittance` and `retardation` are swapped");
        }
        Background? background = Background.Find(sample, strong);
        settings = settings with
        {
            Inclination = settings.Inclination
                ?? (background is null ? InclinationMethod.Retardation : InclinationMethod.Transmittance),
            BackgroundTransmittance = given.BackgroundTransmittance
                ?? (given.KeepBackground ? null : background?.LeastTransmittance),
            BackgroundRetardation = given.BackgroundRetardation ?? (given.KeepBackground ? null : background?.MostRetardation),
        };

        // With the same references for a kept background, keeping it changes no pixel of the tissue.
        double darkerThan = settings.BackgroundTransmittance ?? background?.LeastTransmittance ?? double.PositiveInfinity;
        double strongerThan =
            Math.Max(settings.BackgroundRetardation ?? background?.MostRetardation ?? 0, FourierKernel.LeastRetardation);
        List<SampledPixel> tissue =
            sample.FindAll(pixel => !(pixel.Transmittance >= darkerThan) && pixel.Retardation > strongerThan);
        settings = settings.Inclination == InclinationMethod.Transmittance
            ? WithTransmittances(section.Name, settings, tissue, background?.Level)
            : settings with { ClearTransmittance = null, MyelinTransmittance = null };
        return settings with { Trel = given.Trel ?? (FlatTrel(section, settings, tissue) is > 0 and var trel ? trel : 1) };
    }

    public static double GainOf(Section section, AnalysisSettings given) =>
        given.Gain ?? (section.Images?.Layout.Gain is > 0 and var gain ? gain : AnalysisSettings.DefaultGain);

    /// <summary>The method that the given values speak for; null leaves it to the section.</summary>
    private static InclinationMethod? Implied(Section section, AnalysisSettings given) =>
        section.Maps.ContainsKey(MapName.MyelinThickness) ? InclinationMethod.Myelin
        : (given.ClearTransmittance ?? given.MyelinTransmittance) is not null ? InclinationMethod.Transmittance
        : given.Trel is not null ? InclinationMethod.Retardation
        : HasTilts(section) ? InclinationMethod.TiltFit
        : null;

    private static bool HasTilts(Section section) =>
        section.Images?.Layout.Views is { } views && views.Any(view => (view.Ray - views[0].Ray).Length > 1e-6);

    private static void Check(Section section, AnalysisSettings settings, SignalReader reader)
    {
        bool hasTransmittance = reader.Maps.Contains(MapName.Transmittance);
        string? problem = settings.Inclination switch
        {
            _ when !reader.Maps.Contains(MapName.Retardation) => "the inclination needs a retardation; give `retardation`",
            _ when settings.BackgroundTransmittance is not null && !hasTransmittance =>
                "there is no transmittance; give `transmittance`",
            InclinationMethod.TiltFit when !HasTilts(section) =>
                "the tilt fit needs two or more different views; choose another `inclination`",
            InclinationMethod.TiltFit when section.Images!.Layout.Views.Any(view => !(Math.Abs(view.Tilt) < 90)) =>
                "a view is tilted by 90° or more; give tilts in degrees",
            InclinationMethod.Transmittance when !hasTransmittance =>
                "Lambert–Beer's law needs a transmittance; give `transmittance`",
            InclinationMethod.Myelin when section.MyelinThickness is null =>
                "there is no myelin thickness; give `myelin-thickness`",
            InclinationMethod.Myelin when !(section.Thickness > 0) =>
                "the myelin density needs the section's thickness; give `thickness`",
            _ => null,
        };
        if (problem is not null)
            throw new InputException($"{section.Name}: {problem}");
    }

    private static AnalysisSettings WithTransmittances(
        string name, AnalysisSettings settings, List<SampledPixel> tissue, double? background)
    {
        double clear = settings.ClearTransmittance ?? background ?? tissue.Quantile(0.995, pixel => pixel.Transmittance);
        double myelin = settings.MyelinTransmittance ?? Strongest(tissue).Median(pixel => pixel.Transmittance);
        return myelin < 0.999 * clear
            ? settings with { ClearTransmittance = clear, MyelinTransmittance = myelin }
            : throw new InputException($"{name}: myelin ({myelin:G4}) is no darker than clear tissue ({clear:G4}); " +
                "give `myelin-transmittance` and `clear-transmittance`, or choose another `inclination`");
    }

    /// <summary>
    /// δ_max of Menzel et al. 2015, eq. 3.2: the median corrected retardance of the strongest tissue. A known thickness
    /// also shows flat fibers where myelin is thinner, but sparse pixels stay out, since the correction magnifies their noise.
    /// </summary>
    private static double FlatTrel(Section section, AnalysisSettings settings, List<SampledPixel> tissue)
    {
        var density = new MyelinDensity(section, settings);
        double Corrected(SampledPixel pixel) =>
            density.Of(pixel) is > 0 and var share
                ? Math.Asin(Math.Min(pixel.Retardation, 1)) / share * (2 / Math.PI)
                : double.NaN;

        if (settings.Inclination != InclinationMethod.Myelin)
            return Strongest(tissue).Median(Corrected);
        double dense = tissue.Quantile(1 - StrongestShare, density.Of) / 2;
        return tissue.FindAll(pixel => density.Of(pixel) >= dense).Quantile(1 - StrongestShare / 2, Corrected);
    }

    private static List<SampledPixel> Strongest(List<SampledPixel> tissue)
    {
        double least = tissue.Quantile(1 - StrongestShare, pixel => pixel.Retardation);
        return tissue.FindAll(pixel => pixel.Retardation >= least);
    }
}
