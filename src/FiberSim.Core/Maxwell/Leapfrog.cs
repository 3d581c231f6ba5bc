using System.Numerics;
using System.Runtime.CompilerServices;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Maxwell;

/// <summary>
/// Yee's leapfrog, blocked in time. A tile of a few rows travels up the planes, with each further step one plane and one row
/// behind, so that a row comes from memory once for a whole block of steps.
/// </summary>
/// <remarks>
/// The rows form a ring, which each level cuts one row further on than the level before. It visits the row at the cut
/// twice: first for H, and last for E.
/// </remarks>
internal sealed unsafe class Leapfrog<T> : Scheme<T> where T : unmanaged, ILanes<T>
{
    /// <summary>
    /// A core's share of the last cache. Tiles small enough for the second level lose more at their edges than they gain.
    /// </summary>
    private const int TileBytes = 3_000_000;

    private readonly YeeKernel<T> _kernel, _clearKernel, _sideKernel;
    private readonly bool[] _isPlain;

    public Leapfrog(Scene scene) : base(scene)
    {
        _kernel = new YeeKernel<T>(Grid, Grid.Columns);
        (_clearKernel, _sideKernel) = (new(Grid, Grid.ClearWidth), new(Grid, Grid.Columns - Grid.ClearWidth));
        bool wrapsPlainly = Grid.WrapX == Complex.One && Grid.WrapY == Complex.One;
        _isPlain = new bool[Grid.Planes];
        for (int plane = 0; plane < Grid.Planes; plane++)
            _isPlain[plane] = wrapsPlainly && Grid.ClearWidth > 0 && IsPlain(plane);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Sweep(Trapezoid region, int firstStep, int levels, Action poll)
    {
        int rowBytes = sizeof(float) * (Grid.RowStride + Grid.Pitch);
        int height = Math.Max(levels, TileBytes / rowBytes / (levels + 1));
        AlignedBuffer<float>? seam = Grid.WrapY == Complex.One ? null : new AlignedBuffer<float>(Grid.RowStride);
        for (int tile = 0; tile < Grid.Rows + 2 * levels - 1; tile += height)
        {
            for (int front = region.Low; front <= region.LastFront(levels); front++)
            {
                for (int level = 0; level < levels; level++)
                {
                    var ring = new IndexRange(level, level + Grid.Rows + 1);
                    IndexRange visits = ring.Intersect(new IndexRange(tile - level, tile + height - level));
                    AdvanceRows(region, front - level, level, visits, firstStep + level, seam is null ? null : seam.Start);
                }
            }
            poll();
        }
        GC.KeepAlive(seam);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AdvanceRows(Trapezoid region, int plane, int level, IndexRange visits, int step, float* seam)
    {
        // Only the row at the cut, and the planes at a trapezoid's edge, lack a half.
        (bool hasH, bool hasE, int rows) = (region.HasFirstHalf(plane, level), region.HasSecondHalf(plane, level), Grid.Rows);
        if (!hasH && !hasE)
            return;
        for (int visit = visits.First, row = visit % rows; visit < visits.End; visit++, row = row + 1 == rows ? 0 : row + 1)
        {
            (bool withH, bool withE) = (hasH && visit < level + rows, hasE && visit > level);
            if (withH && withE && _isPlain[plane] && row < Grid.Box.Rows)
            {
                AdvanceInOnePass(plane, row, step);
                continue;
            }
            if (withH)
                AdvanceH(plane, row, step, seam);
            if (withE)
                AdvanceE(plane, row, step, seam);
        }
    }

    /// <summary>The fast path: H and E together, for the columns that need nothing but the curl.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AdvanceInOnePass(int plane, int row, int step)
    {
        (nint stride, nint pitch, int clear, int rows) = (Grid.RowStride, Grid.Pitch, Grid.ClearWidth, Grid.Rows);
        Checked.That(Grid.Parts == 1 && clear % T.Count == 0 && clear <= Grid.Width);
        float* here = Slab.Row(plane, row), above = Slab.Row(plane + 1, row), below = Slab.Row(plane - 1, row);
        float* next = here + (row + 1 < rows ? 1 : 1 - rows) * stride, previous = here + (row > 0 ? -1 : rows - 1) * stride;
        float* materials = Slab.Materials(plane, row), h = here + YeeGrid.Hx * pitch;
        (float, float) firstE = YAndZ(here, pitch);
        if (clear == Grid.Width)
        {
            _kernel.Advance<IHalves.Both>(
                here, next, above, previous, below, materials, firstE, _kernel.NextHOfLastColumn(here, next, above, firstE));
            return;
        }
        // The absorber at the row's end borders on both ends of the rest, so its H comes first and its E last.
        Absorber.Apply(HalfStep.Before, YeeGrid.Hx, plane, row, step);
        _sideKernel.Advance<IHalves.H>(here + clear, next + clear, above + clear, null, null, null, firstE, default);
        Absorber.Apply(HalfStep.After, YeeGrid.Hx, plane, row, step);
        _clearKernel.Advance<IHalves.Both>(here, next, above, previous, below, materials,
            YAndZ(here + clear, pitch), YAndZ(h + Grid.Columns - 1, pitch));
        Absorber.Apply(HalfStep.Before, YeeGrid.Ex, plane, row, step);
        _sideKernel.Advance<IHalves.E>(
            here + clear, null, null, previous + clear, below + clear, materials + clear, default, YAndZ(h + clear - 1, pitch));
        Absorber.Apply(HalfStep.After, YeeGrid.Ex, plane, row, step);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (float, float) YAndZ(float* x, nint pitch) => (x[pitch], x[2 * pitch]);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AdvanceH(int plane, int row, int step, float* seam)
    {
        bool absorbs = Absorber.Reaches(plane, row);
        if (absorbs)
            Absorber.Apply(HalfStep.Before, YeeGrid.Hx, plane, row, step);
        AddCurlToH(plane, row, seam);
        if (absorbs)
            Absorber.Apply(HalfStep.After, YeeGrid.Hx, plane, row, step);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AdvanceE(int plane, int row, int step, float* seam)
    {
        bool absorbs = Absorber.Reaches(plane, row);
        if (absorbs)
            Absorber.Apply(HalfStep.Before, YeeGrid.Ex, plane, row, step);
        AddCurlToE(plane, row, seam);
        Drive(plane, row, step);
        if (absorbs)
            Absorber.Apply(HalfStep.After, YeeGrid.Ex, plane, row, step);
        Record(plane, row, step);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddCurlToH(int plane, int row, float* seam)
    {
        float* here = Slab.Row(plane, row), above = Slab.Row(plane + 1, row);
        float* next = row + 1 < Grid.Rows
            ? here + Grid.RowStride
            : AcrossSeam(Slab.Row(plane, 0), YeeGrid.Ex, Grid.WrapY, seam);
        for (int part = 0, offset = 0; part < Grid.Parts; part++, offset += Grid.PartStride)
        {
            (float, float) following =
                (PhaseShifted(here + Grid.Pitch, part, Grid.WrapX), PhaseShifted(here + 2 * Grid.Pitch, part, Grid.WrapX));
            _kernel.Advance<IHalves.H>(here + offset, next + offset, above + offset, null, null, null, following, default);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddCurlToE(int plane, int row, float* seam)
    {
        float* here = Slab.Row(plane, row), below = Slab.Row(plane - 1, row), last = here + Grid.Columns - 1;
        float* previous = row > 0
            ? here - Grid.RowStride
            : AcrossSeam(Slab.Row(plane, Grid.Rows - 1), YeeGrid.Hx, Complex.Conjugate(Grid.WrapY), seam);
        var back = Complex.Conjugate(Grid.WrapX);
        for (int part = 0, offset = 0; part < Grid.Parts; part++, offset += Grid.PartStride)
        {
            (float, float) preceding = (PhaseShifted(last + YeeGrid.Hy * Grid.Pitch, part, back),
                PhaseShifted(last + YeeGrid.Hz * Grid.Pitch, part, back));
            _kernel.Advance<IHalves.E>(
                here + offset, null, null, previous + offset, below + offset, Slab.Materials(plane, row), default, preceding);
        }
    }

    /// <summary>The x and z components of a field in a row, as the row on the other side of the ring's seam sees them.</summary>
    private float* AcrossSeam(float* row, int field, Complex factor, float* seam)
    {
        if (seam is null)
            return row;
        for (int component = field; component < field + 3; component += 2)
            ShiftPhase(row + component * Grid.Pitch, seam + component * Grid.Pitch, factor);
        return seam;
    }
}
