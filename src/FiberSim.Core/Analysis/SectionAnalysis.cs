using FiberSim.Core.Numerics;

namespace FiberSim.Core.Analysis;

/// <summary>The analysis of one section, band by band. A pixel's values do not depend on the band that it is in.</summary>
internal sealed class SectionAnalysis
{
    private readonly SignalReader _reader;
    private readonly HarmonicBasis? _series;
    private readonly MyelinDensity _density;
    private readonly string[] _truth;

    /// <param name="section">What is analysed.</param>
    /// <param name="settings">What they leave open is chosen from the section.</param>
    /// <param name="context">Threads, progress and cancellation.</param>
    /// <param name="isComplete">Whether they are the <see cref="Settings"/> of an earlier analysis of this section.</param>
    public SectionAnalysis(Section section, AnalysisSettings settings, RunContext context, bool isComplete = false)
    {
        Section = section;
        _reader = new SignalReader(section);
        _series = settings.FourierOrder is { } order ? _reader.Series(order) : null;
        (Settings, StageWarning? finding) =
            isComplete ? (settings, null) : ModelCheck.Survey(section, settings, _reader, context);
        Warnings = finding is null ? [] : [finding];
        Fit = IsSigned ? new TiltFit(section.Images!.Layout, Settings.Gain!.Value, Settings.MaxTrel) : null;
        _density = new MyelinDensity(section, Settings);
        _truth = [.. section.Maps.Keys.Where(MapName.IsTruth)];

        List<string> maps = [.. _reader.Maps, MapName.Inclination, MapName.TissueMask, .. _density.Maps, .. _truth];
        if (Fit is not null)
            maps.AddRange(MapName.Trel, MapName.ChiSquare, MapName.TrelAtBound);
        if (_series is not null)
            maps.AddRange([.. Enumerable.Range(0, _series.Terms).Select(MapName.Coefficient), MapName.Residual]);
        if (maps.Contains(MapName.Direction) && maps.Contains(MapName.TrueDirection) && maps.Contains(MapName.TrueInclination))
            maps.Add(MapName.AngularError);
        Maps = maps;
    }

    public Section Section { get; }

    /// <summary>The settings, with all that the method needs filled in.</summary>
    public AnalysisSettings Settings { get; }

    /// <summary>Where the data do not fit the model. Complete settings come from an analysis that has checked that.</summary>
    public IReadOnlyList<StageWarning> Warnings { get; }

    /// <summary>The names of the maps that each band gets.</summary>
    public IReadOnlyList<string> Maps { get; }

    /// <summary>Null unless the inclination comes from the tilt fit.</summary>
    public TiltFit? Fit { get; }

    public bool IsSigned => Settings.Inclination == InclinationMethod.TiltFit;

    /// <inheritdoc cref="SignalReader.PlanarView"/>
    public int PlanarView => _reader.PlanarView;

    /// <summary>Room for one worker, for bands of at most so many rows.</summary>
    public Band CreateBand(int rows) => _reader.CreateBand(rows);

    /// <summary>Analyses these rows on all threads, and hands each band over on the thread that made it.</summary>
    /// <param name="rows">The whole section's, or a part's.</param>
    /// <param name="context">Threads, progress and cancellation.</param>
    /// <param name="consume">May read the band's images and maps, and add maps of its own.</param>
    public AnalysisSummary Run(IndexRange rows, RunContext context, Action<Band> consume)
    {
        var summary = new AnalysisSummary(Maps, IsSigned);
        int height = Math.Min(_reader.BandRows, rows.Count), done = 0;
        IndexRange[] bands = [.. rows.Bands(height)];
        context.For(bands.Length, () => CreateBand(height), (index, band) =>
        {
            Analyze(bands[index], band, summary);
            consume(band);
            context.Report("analysing", (double)Interlocked.Increment(ref done) / bands.Length);
        });
        return summary;
    }

    /// <summary>Reads these rows into the band, and fills all of <see cref="Maps"/>.</summary>
    public void Analyze(IndexRange rows, Band band, AnalysisSummary? summary = null)
    {
        if (WideLanes.IsAccelerated)
            Analyze<WideLanes>(rows, band, summary);
        else
            Analyze<PortableLanes>(rows, band, summary);
    }

    /// <inheritdoc cref="Analyze(IndexRange, Band, AnalysisSummary)"/>
    public void Analyze<T>(IndexRange rows, Band band, AnalysisSummary? summary = null) where T : unmanaged, ILanes<T>
    {
        Rejections rejections = _reader.Read<T>(rows, band);
        Settings.Tissue!.Fill<T>(band, Section.Images?.Layout.ImageCount ?? 0);
        foreach (string name in _truth)
            Section.Maps[name](rows, band.Values(name));
        if (_series is not null)
            FourierKernel.Series<T>(band, _reader.PlanarView, _series);
        if (Fit is not null)
            Fit.Fill<T>(band);
        else
            UnsignedInclination.Fill<T>(band, (float)Settings.Trel!.Value, _density.Fill<T>(band));
        if ((Settings.BackgroundTransmittance ?? Settings.BackgroundRetardation) is not null)
            Background.Clear<T>(band, Settings);
        if (Maps.Contains(MapName.AngularError))
            AngularError.Fill<T>(band, IsSigned);
        summary?.Add<T>(band, rejections);
    }
}
