using System.Numerics;
using System.Runtime.CompilerServices;
using FiberSim.Core.Numerics;
using FiberSim.Core.Tissue;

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

    private readonly YeeKernel<T> _kernel;
    private readonly bool[] _isPlain;

    public Leapfrog(Scene scene) : base(scene)
    {
        _kernel = new YeeKernel<T>(Grid);
        bool wrapsPlainly = Grid.WrapX == Complex.One && Grid.WrapY == Complex.One;
        _isPlain = [.. Enumerable.Range(0, Grid.Planes).Select(plane => wrapsPlainly && IsPlain(plane))];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Sweep(Trapezoid region, int firstStep, int levels, Action poll)
    {
        int rowBytes = sizeof(float) * (Grid.RowStride + Grid.Pitch);
        int height = Math.Max(levels, TileBytes / rowBytes / (levels + 1));
        AlignedFloats? turned = Grid.WrapY == Complex.One ? null : new AlignedFloats(Grid.RowStride);
        for (int tile = 0; tile < Grid.Rows + 2 * levels - 1; tile += height)
        {
            for (int front = region.Low; front <= region.LastFront(levels); front++)
            {
                for (int level = 0; level < levels; level++)
                {
                    int plane = front - level, first = Math.Max(tile - level, level);
                    int end = Math.Min(tile + height - level, level + Grid.Rows + 1);
                    int endOfH = region.HasFirstHalf(plane, level) ? level + Grid.Rows : 0;
                    int firstOfE = region.HasSecondHalf(plane, level) ? level + 1 : int.MaxValue;
                    if (first >= end || (endOfH == 0 && firstOfE == int.MaxValue))
                        continue;
                    // Only the rows at the cut, and the planes at a trapezoid's edge, lack a half.
                    var whole = new IndexRange(Math.Max(first, firstOfE), Math.Min(end, endOfH));
                    if (!_isPlain[plane] || whole.Count == 0)
                        whole = new IndexRange(end, end);
                    float* scratch = turned is null ? null : turned.Start;
                    AdvanceByHalves(plane, new IndexRange(first, whole.First), endOfH, firstOfE, firstStep + level, scratch);
                    AdvanceWhole(plane, whole);
                    AdvanceByHalves(plane, new IndexRange(whole.End, end), endOfH, firstOfE, firstStep + level, scratch);
                }
            }
            poll();
        }
        GC.KeepAlive(turned);
    }

    /// <summary>The fast path: H and E in one pass, for rows that need nothing but the curl.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AdvanceWhole(int plane, IndexRange visits)
    {
        if (visits.Count == 0)
            return;
        (nint stride, nint pitch, int rows) = (Grid.RowStride, Grid.Pitch, Grid.Rows);
        float* fields = Slab.Plane(plane), materials = Slab.Materials(plane, 0);
        (long up, long down, nint materialStride) =
            (Slab.Plane(plane + 1) - fields, Slab.Plane(plane - 1) - fields, Slab.HasMaterial(plane) ? pitch : 0);
        for (int visit = visits.First, row = visit % rows; visit < visits.End; visit++)
        {
            int nextRow = row + 1 == rows ? 0 : row + 1;
            float* here = fields + row * stride, next = fields + nextRow * stride;
            float* previous = fields + ((row == 0 ? rows : row) - 1) * stride;
            (float, float) firstE = (here[YeeGrid.Ey * pitch], here[YeeGrid.Ez * pitch]);
            _kernel.Advance<IHalves.Both>(here, next, here + up, previous, here + down, materials + row * materialStride,
                firstE, _kernel.NextHOfLastColumn(here, next, here + up, firstE));
            row = nextRow;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AdvanceByHalves(int plane, IndexRange visits, int endOfH, int firstOfE, int step, float* turned)
    {
        bool absorbs = visits.Count > 0 && Absorber.Reaches(plane);
        for (int visit = visits.First; visit < visits.End; visit++)
        {
            int row = visit % Grid.Rows;
            if (visit < endOfH)
            {
                if (absorbs)
                    Absorber.Apply(HalfStep.Before, YeeGrid.Hx, plane, row, step);
                AddCurlToH(plane, row, turned);
                if (absorbs)
                    Absorber.Apply(HalfStep.After, YeeGrid.Hx, plane, row, step);
            }
            if (visit >= firstOfE)
            {
                if (absorbs)
                    Absorber.Apply(HalfStep.Before, YeeGrid.Ex, plane, row, step);
                AddCurlToE(plane, row, turned);
                Drive(plane, row, step);
                if (absorbs)
                    Absorber.Apply(HalfStep.After, YeeGrid.Ex, plane, row, step);
                Record(plane, row, step);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddCurlToH(int plane, int row, float* turned)
    {
        float* here = Slab.Row(plane, row), above = Slab.Row(plane + 1, row);
        float* next = row + 1 < Grid.Rows
            ? here + Grid.RowStride
            : AcrossSeam(Slab.Row(plane, 0), YeeGrid.Ex, Grid.WrapY, turned);
        for (int part = 0, offset = 0; part < Grid.Parts; part++, offset += Grid.PartStride)
        {
            (float, float) following =
                (Turned(here + Grid.Pitch, part, Grid.WrapX), Turned(here + 2 * Grid.Pitch, part, Grid.WrapX));
            _kernel.Advance<IHalves.H>(here + offset, next + offset, above + offset, null, null, null, following, default);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddCurlToE(int plane, int row, float* turned)
    {
        float* here = Slab.Row(plane, row), below = Slab.Row(plane - 1, row), last = here + Grid.Columns - 1;
        float* previous = row > 0
            ? here - Grid.RowStride
            : AcrossSeam(Slab.Row(plane, Grid.Rows - 1), YeeGrid.Hx, Complex.Conjugate(Grid.WrapY), turned);
        var back = Complex.Conjugate(Grid.WrapX);
        for (int part = 0, offset = 0; part < Grid.Parts; part++, offset += Grid.PartStride)
        {
            (float, float) preceding =
                (Turned(last + YeeGrid.Hy * Grid.Pitch, part, back), Turned(last + YeeGrid.Hz * Grid.Pitch, part, back));
            _kernel.Advance<IHalves.E>(
                here + offset, null, null, previous + offset, below + offset, Slab.Materials(plane, row), default, preceding);
        }
    }

    /// <summary>The x and z components of a field in a row, as the row on the other side of the ring's seam sees them.</summary>
    private float* AcrossSeam(float* row, int field, Complex factor, float* turned)
    {
        if (turned is null)
            return row;
        for (int component = field; component < field + 3; component += 2)
            Turn(row + component * Grid.Pitch, turned + component * Grid.Pitch, factor);
        return turned;
    }
}
