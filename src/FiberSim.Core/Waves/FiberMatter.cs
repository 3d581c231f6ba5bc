using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using FiberSim.Core.Fibers;
using FiberSim.Core.Numerics;
using FiberSim.Core.Polarimetry;
using FiberSim.Core.Tissue;
using static FiberSim.Core.Waves.IMatter;

namespace FiberSim.Core.Waves;

/// <summary>
/// Fibers, averaged over each voxel as in <c>fdtd</c>: the distance from a surface gives the share that lies within. Sampled at
/// the centres, they would be staircases that scatter. A field along a surface sees the mean of ε, and one across it the mean
/// of 1/ε. To second order in the contrast, these indices are ⟨n⟩ + var n / 2n and, less by 2 var n / n, a form birefringence.
/// </summary>
internal sealed unsafe class FiberMatter<T> : IMatter where T : unmanaged, ILanes<T>
{
    private const int Slices = VoxelBlock.GroupWidth, OutlineSize = 2 * Slices;

    private readonly FiberTissue _tissue;
    private readonly Window _tile;
    private readonly float _inverseIndex;
    private readonly Step[][] _steps;
    private readonly List<GridCapsule> _capsules = [];

    /// <summary>For each strip, the capsules that reach it.</summary>
    private readonly List<int>[] _reaching;

    /// <summary>For each strip, [capsule, register, first or last, slice]: the rows that a capsule reaches.</summary>
    private readonly int[][] _outlines;

    private IndexRange _slices;

    public FiberMatter(FiberTissue tissue, Refraction refraction, Window tile)
    {
        (_tissue, _tile, _inverseIndex) = (tissue, tile, (float)(1 / refraction.Background));
        _steps = Array.ConvertAll(tissue.Shells, shells => StepsOf(shells, tissue.Materials, refraction));
        int strips = WaveField.Up(tile.Columns.Count);
        (_reaching, _outlines) = (new List<int>[strips], new int[strips][]);
        for (int strip = 0; strip < _reaching.Length; strip++)
            (_reaching[strip], _outlines[strip]) = ([], []);
    }

    public int Depth => Slices;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Prepare(IndexRange slices, RunContext context)
    {
        _slices = slices;
        _capsules.Clear();
        _tissue.Collect(new VoxelRange(_tile.Columns, _tile.Rows, slices).Grown(1), _capsules);
        foreach (List<int> reaching in _reaching)
            reaching.Clear();
        Span<GridCapsule> capsules = CollectionsMarshal.AsSpan(_capsules);
        for (int index = 0; index < capsules.Length; index++)
        {
            capsules[index].Radius += Empty;
            IndexRange columns = capsules[index].Bounds.Columns.Grown(1).Intersect(_tile.Columns).Shifted(-_tile.Columns.First);
            for (int strip = columns.First / Line; strip * Line < columns.End; strip++)
                _reaching[strip].Add(index);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Fill(int strip, int slice, float* rows)
    {
        if (slice == _slices.First)
            Outline(strip);
        Span<GridCapsule> capsules = CollectionsMarshal.AsSpan(_capsules);
        Span<Step> ofFiber = stackalloc Step[2];
        (int[] outlines, int next, bool isPainted) = (_outlines[strip], slice - _slices.First, false);
        foreach (int index in CollectionsMarshal.AsSpan(_reaching[strip]))
        {
            for (int lane = 0; lane < Line; lane += T.Count, next += OutlineSize)
            {
                (int first, int last) = (outlines[next], outlines[next + Slices]);
                if (last < first)
                    continue;
                for (int i = 0; !isPainted && i < _tile.Rows.Count * Line; i += T.Count)
                    ((T)Empty).Store(rows + (uint)i / Line * RowStride + (uint)i % Line + Gap);
                isPainted = true;
                ref GridCapsule capsule = ref capsules[index];
                Checked.Within(capsule.Row + first - _tile.Rows.First, last - first + 1, _tile.Rows.Count);
                Step[] shared = _steps[capsule.Shells];
                scoped ReadOnlySpan<Step> steps = shared;
                if (!float.IsNaN(capsule.AxonSquare))
                {
                    (ofFiber[0], ofFiber[1]) = (shared[0], shared[1] with { Scale = ScaleOf(capsule.AxonSquare) });
                    steps = ofFiber;
                }
                Paint(capsule, steps, _tile.Columns.First + strip * Line + lane, first, last, slice,
                    rows + (capsule.Row + first - _tile.Rows.First) * RowStride + lane);
            }
        }
        return isPainted;
    }

    /// <summary>What changes at each surface of a fiber, on the way in.</summary>
    private static Step[] StepsOf(Shells shells, IReadOnlyList<Material> materials, Refraction refraction)
    {
        var steps = new Step[shells.InnerSquares.Length + 1];
        for (int depth = 0; depth < steps.Length; depth++)
        {
            (int inner, int outer) = (shells.OuterLabel - depth, depth == 0 ? 0 : shells.OuterLabel - depth + 1);
            float Change(Func<int, double> of) => (float)(of(inner) - of(outer));
            float Birefringence(LayerAxis axis) =>
                Change(label => materials[label].Axis == axis ? materials[label].Birefringence : 0);

            steps[depth] = new Step(
                depth == 0 ? 1 : ScaleOf(shells.InnerSquares[^depth]),
                Change(label => refraction.Indices[label]),
                Change(label => Math.Pow(refraction.Indices[label] - refraction.Background, 2)),
                Change(label => materials[label].Absorption), Birefringence(LayerAxis.Radial), Birefringence(LayerAxis.Parallel));
        }
        return steps;
    }

    /// <summary>An empty layer must have no share even of a voxel on the centre line.</summary>
    private static float ScaleOf(float square) => square > 0 ? MathF.Sqrt(square) : -1e9f;

    /// <summary>Within 5 · 10⁻⁶. The processors' own estimates differ from each other, and their exact root is slow.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T InverseRoot(T square)
    {
        T root = T.IntegerAdd(T.Integer(0x5F375A87), ~(square >>> 1)), minusHalf = square * -0.5f;
        root *= T.MultiplyAdd(minusHalf, root * root, 1.5f);
        return root * T.MultiplyAdd(minusHalf, root * root, 1.5f);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Outline(int strip)
    {
        int size = _reaching[strip].Count * (Line / T.Count) * OutlineSize;
        if (_outlines[strip].Length < size)
            _outlines[strip] = new int[size + size / 2];
        Span<GridCapsule> capsules = CollectionsMarshal.AsSpan(_capsules);
        fixed (int* outlines = _outlines[strip])
        {
            int* next = outlines;
            foreach (int index in CollectionsMarshal.AsSpan(_reaching[strip]))
            {
                for (int lane = 0; lane < Line; lane += T.Count, next += OutlineSize)
                {
                    for (int done = 0; done < Slices; done += T.Count)
                    {
                        CapsulePainter<T>.Outline(capsules[index], _tile.Columns.First + strip * Line + lane, _tile.Rows,
                            _slices.First + done, next + done, next + Slices + done);
                    }
                }
            }
        }
    }

    /// <summary>A voxel belongs to the capsule whose surface it is deepest within. Any fiber outranks a cell body.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Paint(
        in GridCapsule capsule, ReadOnlySpan<Step> steps, int column, int firstRow, int lastRow, int slice, float* voxels)
    {
        T alongX = capsule.Direction.X, alongY = capsule.Direction.Y, alongZ = capsule.Direction.Z;
        T length = capsule.Length, startRadius = capsule.Radius - Empty, taper = capsule.Taper, startY = capsule.Start.Y;
        T x = T.Indices + (column - capsule.Column) - capsule.Start.X, z = slice - capsule.Slice - capsule.Start.Z;
        T alongInRow = T.MultiplyAdd(x, alongX, z * alongZ), height = -firstRow, one = 1f, half = Empty;
        T deepest = capsule.StartFactor == GridCapsule.CellBody ? 0 : float.MinValue, inverseIndex = _inverseIndex;
        for (int row = firstRow; row <= lastRow; row++, height -= one, voxels += RowStride)
        {
            T y = height - startY, nearest = T.Min(T.Max(T.MultiplyAdd(y, alongY, alongInRow), default), length);
            T offX = T.MultiplyAdd(-nearest, alongX, x), offY = T.MultiplyAdd(-nearest, alongY, y);
            T offZ = T.MultiplyAdd(-nearest, alongZ, z), radius = T.MultiplyAdd(nearest, taper, startRadius);
            T square =
                T.MultiplyAdd(offX, offX, T.MultiplyAdd(offY, offY, T.MultiplyAdd(offZ, offZ, VoxelBlock.LeastAxisSquared)));
            T inverse = InverseRoot(square), distance = square * inverse, gap = T.Max(distance - radius, deepest);
            T before = T.Load(voxels + Gap), inside = half - distance;
            T index = default, indexSquare = default, absorption = default, radial = default, axial = default;
            foreach (ref readonly Step step in steps)
            {
                T within = T.Min(T.Max(T.MultiplyAdd(radius, step.Scale, inside), default), one);
                index = T.MultiplyAdd(within, step.Index, index);
                indexSquare = T.MultiplyAdd(within, step.IndexSquare, indexSquare);
                absorption = T.MultiplyAdd(within, step.Absorption, absorption);
                radial = T.MultiplyAdd(within, step.Radial, radial);
                axial = T.MultiplyAdd(within, step.Axial, axial);
            }
            T spread = T.MultiplyAdd(-index, index, indexSquare) * inverseIndex, wins = gap < before;
            radial = T.MultiplyAdd(spread, -2f, radial) * (inverse * inverse);
            T radialX = radial * offX, radialY = radial * offY, axialX = axial * alongX, axialY = axial * alongY;
            T.Min(gap, before).Store(voxels + Gap);
            T.MultiplyAdd(spread, half, index).StoreWhere(wins, voxels + IMatter.Index);
            absorption.StoreWhere(wins, voxels + Absorption);
            T.MultiplyAdd(radialX, offX, axialX * alongX).StoreWhere(wins, voxels + Tensor);
            T.MultiplyAdd(radialY, offY, axialY * alongY).StoreWhere(wins, voxels + Tensor + Line);
            T.MultiplyAdd(radial * offZ, offZ, axial * alongZ * alongZ).StoreWhere(wins, voxels + Tensor + 2 * Line);
            T.MultiplyAdd(radialX, offY, axialX * alongY).StoreWhere(wins, voxels + Tensor + 3 * Line);
            T.MultiplyAdd(radialX, offZ, axialX * alongZ).StoreWhere(wins, voxels + Tensor + 4 * Line);
            T.MultiplyAdd(radialY, offZ, axialY * alongZ).StoreWhere(wins, voxels + Tensor + 5 * Line);
        }
    }

    /// <summary>A surface's radius over the fiber's, and how much more of each quantity lies within it than without.</summary>
    private readonly record struct Step(float Scale, float Index, float IndexSquare, float Absorption, float Radial, float Axial);
}
