using FiberSim.Core.Maxwell;
using FiberSim.Core.Polarimetry;

namespace FiberSim.Core.Waves;

/// <summary>
/// What the first view's light does besides making images: where its power goes, and its scattering pattern. Tiles add
/// to it in any order, so the sums are whole numbers of a small unit.
/// </summary>
internal sealed class WaveFindings
{
    private const double Unit = 1.0 / (1L << 60), AreaUnit = 1.0 / (1 << 16);

    private readonly WavePath _path;
    private readonly Lock _lock = new();
    private readonly long[] _pattern = [];

    /// <summary>The places of the pattern's columns in a spectrum.</summary>
    private readonly int[] _places = [];

    private readonly WaveOrders? _orders;
    private long _area, _transmitted, _absorbed, _mostLost;

    public WaveFindings(WavePath path, Beam first)
    {
        _path = path;
        // Parts must all write the same pattern, and beams have different directions.
        if (path.Settings.BeamsPerView > 1 || (path.Tiling.Count > 1 && !path.Wave.WithField))
            return;
        double index = path.Background, wavelength = first.Wavelength / 1000 / path.Grid.VoxelSize;
        WaveOrders orders = _orders =
            new WaveOrders(index * first.Ray, wavelength, path.Tiling.Across, path.Tiling.Down, -index, index);
        _places = [.. Enumerable.Range(0, orders.Across.Length).Where(place => Math.Abs(orders.Across[place]) <= index)];
        Array.Sort(_places, (a, b) => orders.Across[a].CompareTo(orders.Across[b]));
        _pattern = new long[orders.Rows * _places.Length];
    }

    /// <summary>Where the field goes, if it is wanted.</summary>
    public FieldWriter? WriteField { get; set; }

    /// <summary>The share of the power on the box that leaves through its back.</summary>
    public double Transmitted => (double)_transmitted / _area;

    public double Absorbed => (double)_absorbed / _area;

    /// <summary>The largest share that any tile, with its margin, has lost to waves that do not travel on.</summary>
    public double MostLost => _mostLost * AreaUnit;

    /// <summary>The mean of the tiles so far, if there is one to tell.</summary>
    public ScatteringPattern? Pattern => _orders is null ? null : new ScatteringPattern(
        Array.ConvertAll(_places, place => _orders.Across[place] / _path.Background),
        Array.ConvertAll(_orders.Down, sine => sine / _path.Background),
        Array.ConvertAll(_pattern, power => (float)(power * Unit)));

    /// <param name="light">A beam behind the section, before it is split.</param>
    /// <param name="propagation">The tile's transforms.</param>
    /// <param name="own">The voxels of its core that lie in the box, counted from its corner.</param>
    public void AddPower(BeamLight light, IPropagation propagation, Window own)
    {
        propagation.Show(light.Field, own.Columns, strip =>
        {
            double sum = 0;
            for (int component = 0; component < light.Field.Components; component++)
            {
                for (int row = own.Rows.First; row < own.Rows.End; row++)
                {
                    for (int column = strip.Columns.First; column < strip.Columns.End; column++)
                        sum += Objective.Product(strip[component, row, column], strip[component, row, column]);
                }
            }
            Interlocked.Add(ref _transmitted, (long)(sum / AreaUnit));
        });
        Interlocked.Add(ref _absorbed, (long)(Sum(light.AbsorbedInCore.AsSpan(own.Columns.First, own.Columns.Count)) / AreaUnit));
        Interlocked.Add(ref _area, (long)(own.Count * _path.States / AreaUnit));
    }

    /// <param name="light">The same beam, split into plane waves.</param>
    public void AddWaves(BeamLight light)
    {
        WaveField field = light.Field;
        int columns = field.Orders.Across.Length;
        double scale = 1.0 / columns / columns / _path.States;
        double kept = (Sum(light.AbsorbedInCore) + Sum(light.AbsorbedInMargin)) / _path.Tiling.Area / _path.States;
        double[] powers = new double[columns];
        lock (_lock)
        {
            for (int row = 0; row < field.Orders.Rows; row++)
            {
                for (int column = 0; column < columns; column++)
                {
                    double power = 0;
                    for (int component = 0; component < field.Components; component++)
                        power += Objective.Product(field[component, row, column], field[component, row, column]);
                    kept += powers[column] = scale * power;
                }
                int own = _orders is null ? -1 : row - field.Orders.OwnRow + _orders.OwnRow;
                for (int column = 0; own >= 0 && own < _orders!.Rows && column < _places.Length; column++)
                    _pattern[own * _places.Length + column] += (long)(powers[_places[column]] / _path.Tiling.Count / Unit);
            }
            _mostLost = Math.Max(_mostLost, (long)((1 - kept) / AreaUnit));
        }
    }

    private static double Sum(ReadOnlySpan<float> values)
    {
        double sum = 0;
        foreach (float value in values)
            sum += value;
        return sum;
    }
}
