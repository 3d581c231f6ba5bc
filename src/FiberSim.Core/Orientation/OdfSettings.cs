using FiberSim.Core.Numerics;

namespace FiberSim.Core.Orientation;

/// <summary>How the axes in a block become coefficients.</summary>
public enum OdfMethod
{
    /// <summary>The harmonics are summed over the axes, which is exact.</summary>
    Analytic,

    /// <summary>The harmonics are fitted to a radial histogram of the axes (Hänel et al. 2017).</summary>
    Histogram,
}

/// <summary>The edges of a block.</summary>
/// <param name="X">In columns of pixels.</param>
/// <param name="Y">In rows of pixels.</param>
/// <param name="Z">In sections.</param>
public readonly record struct BlockSize(int X, int Y, int Z)
{
    /// <summary>The edges, as the command line takes them.</summary>
    public override string ToString() => $"{X},{Y},{Z}";
}

/// <summary>The bins of a radial histogram, on the upper half of the sphere.</summary>
/// <param name="Longitudes">The steps of the direction, over 360°.</param>
/// <param name="Latitudes">The steps of the inclination, over 90°.</param>
public readonly record struct HistogramBins(int Longitudes, int Latitudes)
{
    /// <summary>Both numbers, as the command line takes them.</summary>
    public override string ToString() => $"{Longitudes},{Latitudes}";
}

/// <summary>How orientation distributions are computed.</summary>
public sealed record OdfSettings
{
    internal const int HighestDegree = 16, MostPeaks = 16;

    /// <summary>The blocks of the finest level.</summary>
    public BlockSize Block { get => GivenBlock ?? new(16, 16, 1); init => GivenBlock = value; }

    /// <summary>The highest degree of the harmonics: even, and at most 16.</summary>
    public int Degree { get => GivenDegree ?? 8; init => GivenDegree = value; }

    /// <summary>How axes become coefficients.</summary>
    public OdfMethod Method { get; init; }

    /// <summary>The histogram method's bins; by default, steps of 1.5°.</summary>
    public HistogramBins Bins { get; init; } = new(240, 60);

    /// <summary>The most peaks that are kept for a block.</summary>
    public int Peaks { get; init; } = 3;

    /// <summary>
    /// The least height of a peak, as a share of its block's highest. The default lies above the series' ringing.
    /// </summary>
    public double PeakThreshold { get; init; } = 0.25;

    /// <summary>Null leaves it to an odf that is read.</summary>
    internal BlockSize? GivenBlock { get; private init; }

    /// <summary>Likewise.</summary>
    internal int? GivenDegree { get; private init; }

    internal OdfSettings Checked()
    {
        AddTo(new SettingList());
        return this;
    }

    internal void AddTo(SettingList list)
    {
        list.Numbers("block", [Block.X, Block.Y, Block.Z], Interval.Whole(1));
        list.Number("degree", Degree, Interval.Whole(0, HighestDegree));
        if (Degree % 2 != 0)
            throw new InputException($"`degree` {Degree}: an axis has only even harmonics; give 0, 2, … or {HighestDegree}");
        list.Choice("method", Method);
        list.Numbers("bins", [Bins.Longitudes, Bins.Latitudes], Interval.Whole(1, 720));
        var fewest = new HistogramBins(2 * Degree + 1, Degree / 2 + 1);
        SettingList.Require(
            Method != OdfMethod.Histogram || (Bins.Longitudes >= fewest.Longitudes && Bins.Latitudes >= fewest.Latitudes),
            "bins", $"so few as {Bins} cannot determine degree {Degree}; give at least {fewest}");
        list.Number("peaks", Peaks, Interval.Whole(0, MostPeaks));
        list.Number("peak-threshold", PeakThreshold, Interval.Share);
    }
}
