using System.Numerics;
using System.Runtime.CompilerServices;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Maxwell;

/// <summary>
/// Absorbers at the sides and the ends. They act on the scattered light alone: the incident wave is taken out of a field, and
/// put back as it would be in an empty box, so that it has no edge at any angle.
/// </summary>
internal sealed unsafe class SideAbsorber<T> : Absorber where T : unmanaged, ILanes<T>
{
    /// <summary>
    /// In nepers, for one head-on passage: more than at the ends, since light meets the sides at a grazing angle.
    /// </summary>
    private const double Attenuation = 14;

    private readonly Clock _clock;
    private readonly LateralPhase _lateral;
    private readonly Rates _alongX, _alongY;
    private readonly int[] _delays;

    /// <summary>[plane, half step, component].</summary>
    private readonly Incident[] _incident;

    public SideAbsorber(FieldSlab slab, Clock clock, IncidentWave wave) : base(slab)
    {
        Rates Side(int inBox, int all, int stored) =>
            Rates.Of(Grid, stored, (all - inBox) / 2.0, Attenuation,
                position => Math.Min(position - (inBox - 0.5), all - 0.5 - position));

        (_clock, _lateral) = (clock, new LateralPhase(Grid));
        (_alongX, _alongY) = (Side(Grid.Box.Columns, Grid.Columns, Grid.Width), Side(Grid.Box.Rows, Grid.Rows, Grid.Rows));
        (_delays, _incident) = (new int[Grid.Planes], new Incident[Grid.Planes * 2 * YeeGrid.Components]);
        for (int plane = 0; plane < Grid.Planes; plane++)
        {
            _delays[plane] = wave.DelayOf(plane);
            for (int component = 0; component < YeeGrid.Components; component++)
            {
                Complex whole = wave[component, plane], change = whole * RateInEnd(component, plane);
                _incident[IndexOf(plane, HalfStep.Before, component)] = new Incident(whole, whole + change);
                _incident[IndexOf(plane, HalfStep.After, component)] = new Incident(whole - change, whole);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Apply(HalfStep half, int field, int plane, int row, int step)
    {
        var layout = new AbsorberLayout(Grid, plane);
        (int first, int width, nint pitch) = (layout.FirstColumn(row), Grid.Width, Grid.Pitch);
        (nint count, int time, bool isBefore) = (width - first, step + (int)half, half == HalfStep.Before);
        float* x = Slab.Row(plane, row) + field * pitch;
        float* memory = Slab.Auxiliary(plane, layout.OffsetOf(row), Grid.Parts * YeeGrid.Components * count)
            + field * count - first;
        Complex signal = _lateral.Times(_clock.Phase(time), _clock.Ramp(time - _delays[plane]), row);
        T real = (float)signal.Real, imaginary = (float)signal.Imaginary;
        T alongY = _alongY.Along(field)[row], acrossY = _alongY.Across(field)[row], alongZ = AlongZ.Along(field)[plane];
        T acrossZ = AlongZ.Across(field)[plane];
        Checked.Within(IndexOf(plane, half, field), 3, _incident.Length);
        Checked.That(count % T.Count == 0 && _alongX.Along(field).Length >= width && _alongX.Across(field).Length >= width);
        fixed (Incident* incident = &_incident[IndexOf(plane, half, field)])
        fixed (float* alongX = _alongX.Along(field), acrossX = _alongX.Across(field))
        {
            for (int part = 0; part < Grid.Parts; part++, x += Grid.PartStride, memory += YeeGrid.Components * count)
            {
                for (int i = first; i < width; i += T.Count)
                {
                    T cos = _lateral.RealPart(real, imaginary, i), sin = _lateral.ImaginaryPart(real, imaginary, i);
                    T across = T.Load(acrossX + i);
                    Absorb(isBefore, x + i, memory + i, T.Load(alongX + i), acrossY, acrossZ, incident, cos, sin);
                    Absorb(isBefore, x + pitch + i, memory + count + i, alongY, across, acrossZ, incident + 1, cos, sin);
                    Absorb(isBefore, x + 2 * pitch + i, memory + 2 * count + i, alongZ, across, acrossY, incident + 2, cos, sin);
                }
                // The imaginary part is the real part of −i times the wave.
                T minusReal = -real;
                real = imaginary;
                imaginary = minusReal;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int IndexOf(int plane, HalfStep half, int component) =>
        (2 * plane + (int)half) * YeeGrid.Components + component;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Absorb(
        bool isBefore, float* field, float* memory, T along, T across, T other, Incident* incident, T cos, T sin)
    {
        // −b and −a, so that all products fuse with their sums.
        T one = 1f, lessAcross = along - across, minusB = lessAcross * (other - along), minusA = lessAcross - other;
        T value = T.MultiplyAdd(sin, incident->TakenImaginary, T.MultiplyAdd(cos, incident->MinusTakenReal, T.Load(field)));
        T returned = T.MultiplyAdd(sin, incident->MinusReturnedImaginary, cos * incident->ReturnedReal);
        T remembered = T.Load(memory);
        if (isBefore)
        {
            T.MultiplyAdd(one - along, remembered, value).Store(memory);
            T.MultiplyAdd(minusB, remembered, T.MultiplyAdd(minusA, value, value) + returned).Store(field);
        }
        else
        {
            T scale = one / ((one + across) * (one + other));
            (scale * T.MultiplyAdd(one - minusA, remembered, value)).Store(memory);
            T.MultiplyAdd(scale, T.MultiplyAdd(minusB, remembered, T.MultiplyAdd(along, value, value)), returned).Store(field);
        }
    }

    /// <summary>−(aF + bQ) / F of a steady wave under σz alone, for half a step.</summary>
    private Complex RateInEnd(int component, int plane)
    {
        int field = component < YeeGrid.Hx ? YeeGrid.Ex : YeeGrid.Hx;
        double along = AlongZ.Along(field)[plane];
        return component < field + 2
            ? -AlongZ.Across(field)[plane]
            : along - along * along / new Complex(along, -Math.Tan(Grid.PhasePerStep / 2));
    }

    /// <summary>The incident wave's amplitude as a half step finds it, and as it leaves it.</summary>
    private readonly struct Incident(Complex taken, Complex returned)
    {
        public readonly float MinusTakenReal = (float)-taken.Real, TakenImaginary = (float)taken.Imaginary;
        public readonly float ReturnedReal = (float)returned.Real, MinusReturnedImaginary = (float)-returned.Imaginary;
    }
}
