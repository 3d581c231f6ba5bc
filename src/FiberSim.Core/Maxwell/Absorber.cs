using System.Numerics;
using System.Runtime.CompilerServices;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Maxwell;

/// <summary>The half of a step that comes before the curl is added to a field, and the half that comes after it.</summary>
internal enum HalfStep
{
    Before,
    After,
}

/// <summary>
/// Uniaxial perfectly matched layers, as a local change of each field F and an auxiliary Q, which serves both schemes.
/// With σ₀ along the component and σ₁, σ₂ across it, (s + σ₁)(s + σ₂) / (s + σ₀) · F = curl becomes
/// F′ = curl − aF − bQ and Q′ = F − σ₀Q, where a = σ₁ + σ₂ − σ₀ and b = (σ₁ − σ₀)(σ₂ − σ₀).
/// The trapezoidal rule splits into an explicit half step before the curl and an implicit one after it.
/// </summary>
internal sealed unsafe class Absorber<T> where T : unmanaged, ILanes<T>
{
    /// <summary>In nepers, for one head-on passage. The sides take more, since light meets them at a grazing angle.</summary>
    private const double EndAttenuation = 8, SideAttenuation = 14;

    private readonly FieldSlab _slab;
    private readonly YeeGrid _grid;
    private readonly Clock _clock;
    private readonly IncidentWave? _incident;
    private readonly LateralPhase _lateral;

    /// <summary>σ times half a step, as [axis][0 at the cells' centres, 1 half a cell further][cell].</summary>
    private readonly float[][][] _rates;

    /// <param name="slab">The fields.</param>
    /// <param name="clock">The time.</param>
    /// <param name="incident">The wave that passes the sides untouched, if they absorb.</param>
    public Absorber(FieldSlab slab, Clock clock, IncidentWave? incident)
    {
        YeeGrid grid = slab.Grid;
        (_slab, _grid, _clock, _incident, _lateral) = (slab, grid, clock, incident, new LateralPhase(grid));

        float[][] Side(int inBox, int all, int stored) => Profile(stored, (all - inBox) / 2.0, SideAttenuation,
            position => Math.Min(position - (inBox - 0.5), all - 0.5 - position));
        _rates =
        [
            Side(grid.Box.Columns, grid.Columns, grid.Width),
            Side(grid.Box.Rows, grid.Rows, grid.Rows),
            Profile(grid.Planes, grid.EndDepth, EndAttenuation,
                position => grid.EndDepth - Math.Min(position, grid.Planes - 1 - position)),
        ];
    }

    public bool Reaches(int plane) => _grid.HasSideAbsorbers || new AbsorberLayout(_grid, plane).IsInEnd;

    /// <summary>Acts on the three components of a row from <paramref name="field"/> on, which is Ex or Hx.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Apply(HalfStep half, int field, int plane, int row, int step)
    {
        var layout = new AbsorberLayout(_grid, plane);
        int first = layout.FirstColumn(row), count = _grid.Width - first;
        float* fields = _slab.Row(plane, row), memory = _slab.Row(plane, _grid.Rows) + layout.OffsetOf(row);
        for (int part = 0; part < _grid.Parts && count > 0; part++, fields += _grid.PartStride)
        {
            if (!_grid.HasSideAbsorbers)
            {
                AbsorbInEnd(half, field, plane, fields + field * _grid.Pitch, memory + (2 * part + field / YeeGrid.Hx) * count);
                continue;
            }
            int time = half == HalfStep.Before ? step : step + 1;
            Complex signal = _clock.Ramp(time - _incident!.DelayOf(plane)) * _clock.Phase(time) * _lateral.OfRow(row, part);
            for (int component = field; component < field + 3; component++)
            {
                float* own = memory + (part * YeeGrid.Components + component) * count - first;
                AbsorbScattered(half, component, plane, row, first, fields + component * _grid.Pitch, own, signal);
            }
        }
    }

    /// <summary>σ rises with the cube of the depth. Beyond the Courant limit a step absorbs no more than at the limit.</summary>
    private float[][] Profile(int count, double thickness, double attenuation, Func<double, double> depthAt)
    {
        double deepest = 4 * attenuation / (_grid.Index * thickness) * _grid.TimeStep / Math.Max(1, _grid.Settings.CourantShare) / 2;
        float[][] rates = [new float[count], new float[count]];
        for (int i = 0; i < 2 * count; i++)
            rates[i % 2][i / 2] = depthAt(i / 2.0) is > 0 and var depth ? (float)(deepest * Math.Pow(depth / thickness, 3)) : 0;
        return rates;
    }

    private float[] RatesOf(int component, int axis) => _rates[axis][YeeGrid.IsShifted(component, axis) ? 1 : 0];

    /// <summary>The case of σz alone: the components across z just decay, and the one along z remembers σQ.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AbsorbInEnd(HalfStep half, int field, int plane, float* x, float* memory)
    {
        float across = RatesOf(field, 2)[plane];
        T kept = half == HalfStep.Before ? 1 - across : 1 / (1 + across), along = RatesOf(field + 2, 2)[plane];
        float* y = x + _grid.Pitch, z = y + _grid.Pitch;
        for (int i = 0, width = _grid.Width; i < width; i += T.Count)
        {
            (kept * T.Load(x + i)).Store(x + i);
            (kept * T.Load(y + i)).Store(y + i);
            T value = T.Load(z + i), remembered = T.Load(memory + i), gained = along * (value - remembered);
            (value + gained).Store(z + i);
            (remembered + gained).Store(memory + i);
        }
    }

    /// <summary>The general case, for what differs from the incident wave. That wave changes as it does in an empty box.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AbsorbScattered(HalfStep half, int component, int plane, int row, int first, float* field, float* memory, Complex signal)
    {
        float[] ratesX = RatesOf(component, 0);
        float rateY = RatesOf(component, 1)[row], rateZ = RatesOf(component, 2)[plane];
        (int axis, bool isBefore) = (component % 3, half == HalfStep.Before);
        Complex outer = signal * _incident![component, plane], inner = outer * (1 + (isBefore ? 1 : -1) * EndRate(axis, rateZ));
        (Complex taken, Complex returned) = isBefore ? (outer, inner) : (inner, outer);
        T takenReal = (float)taken.Real, takenImaginary = (float)taken.Imaginary;
        T returnedReal = (float)returned.Real, returnedImaginary = (float)returned.Imaginary, one = 1f, y = rateY, z = rateZ;
        for (int i = first, width = _grid.Width; i < width; i += T.Count)
        {
            T x = T.Load(in ratesX[i]), along = axis == 0 ? x : axis == 1 ? y : z, across = axis == 0 ? y : x, other = axis == 2 ? y : z;
            T a = across + other - along, b = (across - along) * (other - along);
            T value = T.Load(field + i) - _lateral.RealPart(takenReal, takenImaginary, i), remembered = T.Load(memory + i);
            T scale = isBefore ? one : one / ((one + across) * (one + other));
            T changed = scale * ((isBefore ? one - a : one + along) * value - b * remembered);
            (scale * (value + (isBefore ? one - along : one + a) * remembered)).Store(memory + i);
            (changed + _lateral.RealPart(returnedReal, returnedImaginary, i)).Store(field + i);
        }
    }

    /// <summary>−(aF + bQ) / F of a steady wave under σz alone, for half a step.</summary>
    private Complex EndRate(int axis, double rate) =>
        axis < 2 || rate == 0 ? -rate : rate - rate * rate / new Complex(rate, -Math.Tan(_grid.PhasePerStep / 2));
}
