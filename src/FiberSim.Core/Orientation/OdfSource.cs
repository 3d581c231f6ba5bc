using FiberSim.Core.Numerics;

namespace FiberSim.Core.Orientation;

/// <summary>Weighted axes that lie in blocks.</summary>
internal interface IAxes
{
    OdfGrid Grid { get; }

    /// <summary>False if an inclination may as well be its negative.</summary>
    bool IsSigned { get; }

    /// <summary>Adds to [column, coefficient] and [column] of one row of blocks. Several threads may do so at once.</summary>
    void SumRow(int slice, int row, AxisSum sum, Span<double> coefficients, Span<double> counts);
}

/// <summary>Where the finest level comes from.</summary>
/// <param name="Grid">Its blocks.</param>
/// <param name="IsSigned">False if each distribution is the mean of itself and its mirror image in the section's plane.</param>
/// <param name="Fill">Fills the coefficients and counts of a band of it.</param>
internal sealed record OdfSource(OdfGrid Grid, bool IsSigned, Action<OdfLevel, RunContext> Fill)
{
    /// <summary>Whether the counts are volumes, and not pixels.</summary>
    public bool CountsVolume { get; init; }

    public static OdfSource Of(IAxes axes, OdfSettings settings) =>
        WideLanes.IsAccelerated ? Of<WideLanes>(axes, settings) : Of<PortableLanes>(axes, settings);

    public static OdfSource Of<T>(IAxes axes, OdfSettings settings) where T : unmanaged, ILanes<T>
    {
        Func<AxisSum> createSum = AxisSum.Factory<T>(settings);
        return new OdfSource(axes.Grid, axes.IsSigned, (band, context) =>
            context.For(axes.Grid.Slices * band.Rows.Count, createSum, (line, sum) => FillLine(axes, band, line, sum)))
        {
            CountsVolume = axes is ModelAxes,
        };
    }

    private static void FillLine(IAxes axes, OdfLevel band, int line, AxisSum sum)
    {
        int columns = axes.Grid.Columns, first = line * columns;
        double[] sums = new double[columns * band.Terms];
        axes.SumRow(
            line / band.Rows.Count, band.Rows.First + line % band.Rows.Count, sum, sums, band.Counts.AsSpan(first, columns));
        for (int i = 0; i < sums.Length; i++)
            band.Coefficients[first * band.Terms + i] = (float)sums[i];
        for (int block = first; block < first + columns && !axes.IsSigned; block++)
            SphericalHarmonics.Mirror(band[block]);
    }
}
