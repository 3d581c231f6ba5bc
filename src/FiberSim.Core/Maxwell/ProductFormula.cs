using System.Numerics;
using System.Runtime.CompilerServices;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Maxwell;

/// <summary>
/// The Lie–Trotter–Suzuki product formula of second order (De Raedt 2005). Along each axis the curl links E and H in
/// chains, which fall into two sets of disjoint pairs: within a cell, and from one cell to the next. The exponential of a
/// set rotates each pair (√ε E, H) in its plane, so no time step can change the energy.
/// </summary>
/// <remarks>
/// A step is X½ Y½ Z Y½ X½, and each factor is half a rotation within the cells, a whole one between them, and the other half.
/// Only Z's middle links two planes, so the fields rest just before it: a step here runs from that point to the next.
/// </remarks>
internal sealed unsafe class ProductFormula<T>(Scene scene) : Scheme<T>(scene) where T : unmanaged, ILanes<T>
{
    private const int X = 0, Y = 1, Z = 2;

    public override void Sweep(Trapezoid region, int firstStep, int levels, Action poll)
    {
        for (int front = region.Low; front <= region.LastFront(levels); front++)
        {
            for (int level = 0; level < levels; level++)
            {
                int plane = front - level;
                for (int row = 0; region.HasFirstHalf(plane, level) && row < Grid.Rows; row++)
                {
                    RotatePairs(
                        Z, isBetween: true, Slab.Row(plane + 1, row), Slab.Materials(plane + 1, row), Slab.Row(plane, row));
                }
                if (region.HasSecondHalf(plane, level))
                    AdvanceInPlane(plane, firstStep + level);
            }
            poll();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AdvanceInPlane(int plane, int step)
    {
        for (int row = 0; row < Grid.Rows; row++)
        {
            RotateWithin(Z, plane, row);
            RotateWithin(Y, plane, row);
        }
        RotateBetweenRows(plane);
        for (int row = 0; row < Grid.Rows; row++)
        {
            RotateWithin(Y, plane, row);
            AdvanceAlongRow(plane, row);
            EndStepAndBeginNext(plane, row, step);
            AdvanceAlongRow(plane, row);
            RotateWithin(Y, plane, row);
        }
        RotateBetweenRows(plane);
        for (int row = 0; row < Grid.Rows; row++)
        {
            RotateWithin(Y, plane, row);
            RotateWithin(Z, plane, row);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void EndStepAndBeginNext(int plane, int row, int step)
    {
        bool absorbs = Absorber.Reaches(plane, row);
        for (int field = YeeGrid.Ex; absorbs && field <= YeeGrid.Hx; field += YeeGrid.Hx)
            Absorber.Apply(HalfStep.After, field, plane, row, step);
        Record(plane, row, step);
        if (Grid.Code.IsLossy && Slab.HasMaterial(plane))
            Conduct(Slab.Row(plane, row), Slab.Materials(plane, row));
        for (int field = YeeGrid.Ex; absorbs && field <= YeeGrid.Hx; field += YeeGrid.Hx)
            Absorber.Apply(HalfStep.Before, field, plane, row, step + 1);
        Drive(plane, row, step + 1);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AdvanceAlongRow(int plane, int row)
    {
        // The pairs between cells reach one float beyond the row, where its first value is copied.
        Checked.That(Grid.Width % T.Count == 0 && Grid.Pitch > Grid.Width);
        float* fields = Slab.Row(plane, row);
        RotateWithin(X, plane, row);
        CopyAcrossSeam(fields, 0, Grid.Columns, Grid.WrapX);
        RotatePairs(X, isBetween: true, fields + 1, Slab.Materials(plane, row) + 1, fields);
        CopyAcrossSeam(fields, Grid.Columns, 0, Complex.Conjugate(Grid.WrapX));
        RotateWithin(X, plane, row);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CopyAcrossSeam(float* fields, int from, int to, Complex factor)
    {
        for (float* field = fields + YeeGrid.Ey * Grid.Pitch; field <= fields + YeeGrid.Ez * Grid.Pitch; field += Grid.Pitch)
        {
            for (int part = 0; part < Grid.Parts; part++)
                field[part * Grid.PartStride + to] = PhaseShifted(field + from, part, factor);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void RotateBetweenRows(int plane)
    {
        for (int row = 1; row < Grid.Rows; row++)
            RotatePairs(Y, isBetween: true, Slab.Row(plane, row), Slab.Materials(plane, row), Slab.Row(plane, row - 1));
        float* first = Slab.Row(plane, 0);
        ShiftPhaseOfE(first, Grid.WrapY);
        RotatePairs(Y, isBetween: true, first, Slab.Materials(plane, 0), Slab.Row(plane, Grid.Rows - 1));
        ShiftPhaseOfE(first, Complex.Conjugate(Grid.WrapY));
    }

    private void ShiftPhaseOfE(float* row, Complex factor)
    {
        for (int component = YeeGrid.Ex; component <= YeeGrid.Ez && factor != Complex.One; component += 2)
            ShiftPhase(row + component * Grid.Pitch, row + component * Grid.Pitch, factor);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void RotateWithin(int axis, int plane, int row) =>
        RotatePairs(axis, isBetween: false, Slab.Row(plane, row), Slab.Materials(plane, row), Slab.Row(plane, row));

    /// <summary>Rotates both chains along an axis, with E from one row and H from the same or its neighbour.</summary>
    /// <remarks>
    /// For a step τ and θ = τ/√ε, long waves travel as if θ were the sine of the whole angle. So that angle is asin θ to
    /// third order, and not θ: the tangent of its quarter is θ/4 · (1 + 3θ²/16), from which sine and cosine follow exactly.
    /// </remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void RotatePairs(int axis, bool isBetween, float* electric, float* materials, float* magnetic)
    {
        float duration = (float)(axis == Z ? Grid.TimeStep : Grid.TimeStep / 2);
        T lowest = (float)Grid.Code.Lowest, spacing = (float)Grid.Code.Spacing, one = 1f, two = 2f;
        (int pitch, int width, int parts) = (Grid.Pitch, Grid.Width, Grid.Parts);
        for (int chain = 0; chain < 2 * parts; chain++)
        {
            (int ofE, int ofH) = chain % 2 == 0 ? ((axis + 1) % 3, (axis + 2) % 3) : ((axis + 2) % 3, (axis + 1) % 3);
            float* e = electric + chain / 2 * Grid.PartStride + ofE * pitch;
            float* h = magnetic + chain / 2 * Grid.PartStride + (YeeGrid.Hx + ofH) * pitch;
            float quarter = (chain % 2 == 0 == isBetween ? duration : -duration) / 4;
            T linear = quarter, cubic = 3 * quarter * quarter * quarter;
            for (int i = 0; i < width; i += T.Count)
            {
                T inverse = T.MultiplyAdd(MaterialCode.Level(T.Load(materials + i), (Site)ofE), spacing, lowest);
                // The tangent and the sine carry a factor √ε, which spares the root. 1 − cos keeps its digits, as cos would not.
                T tangent = T.MultiplyAdd(cubic, inverse, linear), scaled = tangent * inverse;
                T sine = two * tangent / T.MultiplyAdd(tangent, scaled, one), versine = sine * scaled;
                if (isBetween)
                    (sine, versine) = (two * sine * (one - versine), two * sine * sine * inverse);
                T oldE = T.Load(e + i), oldH = T.Load(h + i);
                (oldE + (sine * inverse * oldH - versine * oldE)).Store(e + i);
                (oldH - (sine * oldE + versine * oldH)).Store(h + i);
            }
        }
    }

    /// <summary>E decays by σ/ε for one step, by the trapezoidal rule.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Conduct(float* fields, float* materials)
    {
        T lowest = (float)Grid.Code.Lowest, spacing = (float)Grid.Code.Spacing;
        T perLevel = (float)(Grid.Code.LossSpacing * Grid.TimeStep);
        for (int line = 0; line < 3 * Grid.Parts; line++)
        {
            float* field = fields + line / 3 * Grid.PartStride + line % 3 * Grid.Pitch;
            for (int i = 0; i < Grid.Width; i += T.Count)
            {
                T words = T.Load(materials + i), value = T.Load(field + i);
                T inverse = T.MultiplyAdd(MaterialCode.Level(words, (Site)(line % 3)), spacing, lowest);
                T rate = MaterialCode.Level(words, Site.Loss) * perLevel * inverse;
                (value - value * rate / T.MultiplyAdd(rate, 0.5f, 1f)).Store(field + i);
            }
        }
    }
}
