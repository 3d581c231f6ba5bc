using FiberSim.Core.Analysis;
using FiberSim.Core.Formats.Text;
using FiberSim.Core.Numerics;
using FiberSim.Core.Polarimetry;
using FiberSim.Core.Storage.Maps;

namespace FiberSim.Core.Stages;

/// <summary>The columns of a table by region, and the band of the maps that is being counted.</summary>
internal sealed class RegionTable
{
    private readonly MapsFile _file;
    private readonly string[] _averaged;
    private readonly AxisMaps[] _axes;
    private readonly Dictionary<string, float[]> _band = [];
    private readonly string? _mask;
    private float[][] _values = [];
    private (float[] Direction, float[]? Inclination)[] _angles = [];
    private float[]? _isTissue;

    /// <param name="file">The maps.</param>
    /// <param name="masks">Whether only the tissue counts, where the maps know it.</param>
    public RegionTable(MapsFile file, bool masks)
    {
        (_file, _mask) = (file, masks && file.Has(MapName.TissueMask) ? MapName.TissueMask : null);
        _axes = [.. file.Names.Where(MapName.IsDirection).Select(direction => AxisMaps.Of(file, direction))];
        _averaged = [.. file.Names.Where(name => !MapName.IsDirection(name) && name is not (MapName.TissueMask or MapName.Mask))];
    }

    public RegionTally Add(string name) => new(name, _averaged.Length, _axes.Length);

    public void Read(IndexRange rows)
    {
        float[] Band(string name)
        {
            int pixels = rows.Count * _file.Grid.Columns;
            float[] values = _band.TryGetValue(name, out float[]? kept) ? kept : _band[name] = new float[pixels];
            _file.ReadBand(name, rows, values.AsSpan(0, pixels));
            return values;
        }

        _values = Array.ConvertAll(_averaged, Band);
        _angles = Array.ConvertAll(_axes, axis => (Band(axis.Direction), axis.Inclination is { } name ? _band[name] : null));
        _isTissue = _mask is null ? null : Band(_mask);
    }

    /// <summary>Adds a pixel of the band to a region.</summary>
    public void Count(RegionTally region, int pixel)
    {
        region.Pixels++;
        if (_isTissue is not null && !(_isTissue[pixel] > 0))
            return;
        region.TissuePixels++;
        for (int map = 0; map < _values.Length; map++)
            region.Add(map, IsInclination(_averaged[map]) ? Math.Abs(_values[map][pixel]) : _values[map][pixel]);
        for (int map = 0; map < _angles.Length; map++)
            region.Add(map, new AxisAngles(_angles[map].Direction[pixel], _angles[map].Inclination?[pixel] ?? 0).ToVector());
    }

    public string ToCsv(IEnumerable<RegionTally> regions)
    {
        (string Heading, Func<RegionTally, double> Value)[] columns =
        [
            ("pixels", region => region.Pixels),
            ("tissue_pixels", region => region.TissuePixels),
            .. _axes.SelectMany(ColumnsOf),
            .. _averaged.SelectMany(ColumnsOf),
        ];
        return Csv.Table(["region", .. columns.Select(column => column.Heading)], regions.Select(region =>
            columns.Select(column => Csv.Number(column.Value(region)))
                .Prepend(long.TryParse(region.Name, out _) ? region.Name : Csv.Text(region.Name))));
    }

    private static bool IsInclination(string map) => map is MapName.Inclination or MapName.TrueInclination;

    /// <summary>"truth/dispersion" becomes "true_mean_dispersion".</summary>
    private static string Heading(string statistic, string map) => MapName.IsTruth(map)
        ? $"true_{Heading(statistic, map[(map.IndexOf('/') + 1)..])}"
        : $"{statistic}_{map.Replace('/', '_')}";

    /// <summary>In the form that <c>analyze</c> prints, so that the measured axis can be read beside the true one.</summary>
    private (double Direction, double Inclination) MeanAxis(RegionTally region, int index)
    {
        int truth = _axes[index].Direction == MapName.Direction
            ? Array.FindIndex(_axes, axis => axis.Direction == MapName.TrueDirection)
            : -1;
        GroundTruth mean = region.MeanAxis(index);
        return MapsResults.Turned(mean.Direction, mean.Inclination, truth < 0 ? double.NaN : MeanAxis(region, truth).Direction);
    }

    private IEnumerable<(string, Func<RegionTally, double>)> ColumnsOf(AxisMaps axis, int index)
    {
        yield return (Heading("mean", axis.Direction), region => MeanAxis(region, index).Direction);
        if (axis.Inclination is not null)
            yield return (Heading("mean", axis.Inclination), region => MeanAxis(region, index).Inclination);
        string spread = axis.Inclination is null ? Heading("spread", axis.Direction)
            : MapName.IsTruth(axis.Direction) ? "true_angular_spread"
            : "angular_spread";
        yield return (spread, region => region.MeanAxis(index).Dispersion);
    }

    private static IEnumerable<(string, Func<RegionTally, double>)> ColumnsOf(string map, int index)
    {
        string absolute = IsInclination(map) ? "_absolute" : "";
        return [(Heading($"mean{absolute}", map), region => region.Mean(index)),
            (Heading($"sd{absolute}", map), region => region.Deviation(index))];
    }

    /// <summary>A direction, and the inclination that goes with it if that has a sign.</summary>
    private sealed record AxisMaps(string Direction, string? Inclination)
    {
        public static AxisMaps Of(MapsFile file, string direction)
        {
            string inclination = direction.Replace(MapName.Direction, MapName.Inclination);
            return new AxisMaps(direction, file.Has(inclination) && file[inclination].Number("signed") != 0 ? inclination : null);
        }
    }
}
