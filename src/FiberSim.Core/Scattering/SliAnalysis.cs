using System.Runtime.CompilerServices;
using FiberSim.Core.Analysis;
using FiberSim.Core.Numerics;
using FiberSim.Core.Polarimetry;

namespace FiberSim.Core.Scattering;

/// <summary>The analysis of one section's scattered light, band by band. No value depends on the band that it is in.</summary>
internal sealed class SliAnalysis
{
    /// <summary>In steps of the azimuth. The tip of a narrower peak can be off by more than a sixth of a step.</summary>
    private const double NarrowPeak = 2.5;

    private readonly ProfileReader _reader;
    private readonly string[] _copied;

    /// <param name="section">Its maps may hold a truth, and the direction and inclination that 3D-PLI read.</param>
    /// <param name="keepsGlass">Whether all valid pixels count as tissue.</param>
    /// <param name="position">If null, the body where the section's peaks are narrow, and else the tip.</param>
    /// <param name="context">Threads and cancellation.</param>
    public SliAnalysis(Section section, bool keepsGlass, PeakPosition? position, RunContext context)
    {
        (Section, _reader) = (section, new ProfileReader(section));
        _copied =
            [.. section.Maps.Keys.Where(name => MapName.IsTruth(name) || name is SliMap.PliDirection or SliMap.PliInclination)];
        List<string> maps = [.. SliMap.OfPeaks, MapName.TissueMask, .. _copied];
        if (HasTruth)
            maps.Add(MapName.AngularError);
        if (HasPli)
            maps.Add(SliMap.Arrangement);
        Maps = maps;
        Sample = WideLanes.IsAccelerated
            ? ProfileSample.Draw<WideLanes>(this, context)
            : ProfileSample.Draw<PortableLanes>(this, context);
        var glass = DarkGlass.Find(Sample, _reader.Azimuths.Count);
        Glass = keepsGlass ? DarkGlass.None : glass;
        List<ProfileSample> paired = Sample.FindAll(pixel => pixel.Peaks is 2 or 4 && !glass.Holds(pixel.Mean, pixel.Deviation));
        PeakSteps = ProfileSample.Quantile(paired, 0.5, pixel => pixel.Width) * _reader.Azimuths.Count / 360;
        Position = position ?? (PeakSteps < NarrowPeak ? PeakPosition.Body : PeakPosition.Tip);
    }

    public Section Section { get; }

    /// <summary>The names of the maps that each band gets.</summary>
    public IReadOnlyList<string> Maps { get; }

    public List<ProfileSample> Sample { get; }

    public DarkGlass Glass { get; }

    public PeakPosition Position { get; }

    /// <summary>The median width of paired peaks, in steps of the azimuth; NaN without any.</summary>
    public double PeakSteps { get; }

    public bool HasPli => _copied.Contains(SliMap.PliInclination);

    private bool HasTruth => SliMap.TrueDirections.All(_copied.Contains);

    /// <summary>Analyses one pixel, so that the runtime compiles the kernels.</summary>
    public static void WarmUp()
    {
        double[] azimuths = [0, 30, 60, 90, 120, 150, 180, 210, 240, 270, 300, 330];
        var layout = new MeasurementLayout(new PixelGrid(1, 1, 1), View.Standard(0), azimuths);
        float[] profile = [1, 2, 3, 2, 1, 0, 1, 2, 3, 2, 1, 0];
        new SliAnalysis(Section.InMemory(layout, profile), false, null, RunContext.Default)
            .Run(new(0, 1), RunContext.Default, _ => { });
    }

    /// <inheritdoc cref="SectionAnalysis.Run"/>
    public SliSummary Run(IndexRange rows, RunContext context, Action<Band> consume) =>
        WideLanes.IsAccelerated ? Run<WideLanes>(rows, context, consume) : Run<PortableLanes>(rows, context, consume);

    /// <inheritdoc cref="SectionAnalysis.Run"/>
    public SliSummary Run<T>(IndexRange rows, RunContext context, Action<Band> consume) where T : unmanaged, ILanes<T>
    {
        var summary = new SliSummary(Maps);
        int height = Math.Min(_reader.BandRows, rows.Count), done = 0;
        IndexRange[] bands = [.. rows.Bands(height)];
        context.For(bands.Length, () => CreateWorker<T>(height), (index, worker) =>
        {
            Rejections rejections = FindPeaks(bands[index], worker);
            Glass.Fill(worker.Band);
            if (HasTruth)
                FillErrors(worker.Band);
            if (HasPli)
                FiberArrangement.Fill<T>(worker.Band, _reader.Azimuths);
            summary.Add(worker.Band, rejections);
            consume(worker.Band);
            context.Report("analysing", (double)Interlocked.Increment(ref done) / bands.Length);
        });
        return summary;
    }

    /// <summary>Room for bands of at most so many rows.</summary>
    public Worker<T> CreateWorker<T>(int rows) where T : unmanaged, ILanes<T> =>
        new(_reader.CreateBand(rows), new PeakKernel<T>(_reader.Azimuths, Position));

    /// <summary>Reads these rows with the section's maps, and fills what the peaks give.</summary>
    public Rejections FindPeaks<T>(IndexRange rows, Worker<T> worker) where T : unmanaged, ILanes<T>
    {
        Rejections rejections = _reader.Read<T>(rows, worker.Band);
        worker.Kernel.Fill(worker.Band);
        foreach (string name in _copied)
            Section.Maps[name](rows, worker.Band.Values(name));
        return rejections;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void FillErrors(Band band)
    {
        var match = new DirectionMatch(band);
        float[] errors = band[MapName.AngularError];
        for (int pixel = 0; pixel < band.Pixels; pixel++)
            errors[pixel] = match.At(pixel).MeanError;
    }

    internal sealed record Worker<T>(Band Band, PeakKernel<T> Kernel) where T : unmanaged, ILanes<T>;
}
