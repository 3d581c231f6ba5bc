using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;
using FiberSim.Core.Numerics;
using FiberSim.Core.Tissue;
using static FiberSim.Core.Tissue.VoxelBlock;

namespace FiberSim.Core.Polarimetry;

/// <summary>
/// Takes the rays of all views through a block of voxels. A retarder's Jones matrix (Menzel et al. 2015, eq. 2.2) is the
/// unit quaternion cos h + sin h · (i cos 2φ + j sin 2φ) with h = −δ/2. For the projected axis (x, y), h is proportional to
/// x² + y², h cos 2φ to x² − y² and h sin 2φ to 2xy, so no angle is ever formed.
/// </summary>
internal sealed unsafe class RayKernel<T>(LightPath path, RayTile rays) where T : unmanaged, ILanes<T>
{
    private const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining;

    // The registers of one pile of voxels: two optical depths, and then x, y, z and h / |axis|² of each retarding slice.
    private const int AbsorbedInPile = 0, DepolarizedInPile = 1, FirstRetarder = 2, RetarderSize = 4;

    private const int RowsAhead = 2;

    private readonly AlignedBuffer<float> _pile = new((FirstRetarder + (Slices + 1) * RetarderSize) * T.Count);
    private readonly AlignedBuffer<float> _unwantedTruth = new(RayTile.TruthFields * RayTile.Line);

    [MethodImpl(Hot)]
    public void Apply(VoxelBlock block, SliceRun run)
    {
        (IndexRange columns, IndexRange rows, IndexRange slices) = block.Range;
        (int left, int top) = (columns.First - rays.Window.Columns.First, rows.First - rays.Window.Rows.First);
        (int width, int height) = (rays.Window.Columns.Count, rays.Window.Rows.Count);
        Checked.That(columns.Count <= Columns && rows.Count <= Rows && slices.Count <= Slices);
        ViewProjection[] views = path.Views;
        T* pile = (T*)_pile.Start;
        for (int row = 0; row < rows.Count; row++)
        {
            for (int column = 0; column < columns.Count; column += T.Count)
            {
                (int x, int y) = (left + column, top + row);
                float* voxels = block.At(column, row, 0);
                if (IsBackground(voxels, slices.Count))
                    continue;
                float* truth = IsInTile(x, y, width, height) ? rays.At(views.Length, x, y) : _unwantedTruth.Start;
                T* end = Gather(voxels, slices.Count, pile, truth);
                for (int view = 0; view < views.Length; view++)
                {
                    (int rayX, int rayY) = (x - run.ColumnShifts[view], y - run.RowShifts[view]);
                    if (!IsInTile(rayX, rayY, width, height))
                        continue;
                    float* ray = rays.At(view, rayX, rayY);
                    Prefetch(ray + RowsAhead * rays.RowStride + T.Count - 1);
                    AddTo(ray + RayTile.Absorbed, pile[AbsorbedInPile]);
                    if (path.Depolarizes)
                        AddTo(ray + RayTile.Depolarized, pile[DepolarizedInPile]);
                    if (path.HasThinVoxels)
                        RetardThin(pile + FirstRetarder, end, views[view], ray);
                    else
                        RetardThick(pile + FirstRetarder, end, views[view], ray);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsInTile(int x, int y, int width, int height) => (uint)y < (uint)height && x > -T.Count && x < width;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddTo(float* sum, T value) => (T.Load(sum) + value).Store(sum);

    /// <summary>The rows of a sheet lie too far apart for the processor to foresee the next.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Prefetch(float* ray)
    {
        if (!Sse.IsSupported)
            return;
        Sse.Prefetch0(ray + RayTile.Scalar);
        Sse.Prefetch0(ray + RayTile.Axis1);
        Sse.Prefetch0(ray + RayTile.Axis2);
        Sse.Prefetch0(ray + RayTile.Axis3);
        Sse.Prefetch0(ray + RayTile.Absorbed);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsBackground(float* voxels, int slices)
    {
        T labels = default;
        for (int slice = 0; slice < slices; slice++)
            labels |= T.Load(voxels + slice * SliceStride + Label);
        return T.Bits(T.IntegerToFloat(labels) > 0f) == 0;
    }

    /// <summary>
    /// Looks up a pile's materials, lists its retarding slices, and adds it to the truth. Returns the list's end.
    /// </summary>
    [SkipLocalsInit]
    [MethodImpl(Hot)]
    private T* Gather(float* voxels, int slices, T* pile, float* truth)
    {
        T absorbed = default, depolarized = default, myelin = default;
        T xx = default, yy = default, zz = default, xy = default, xz = default, yz = default;
        T halfRetardances = T.Load(path.HalfRetardance, 0), absorptions = T.Load(path.Absorption, 0);
        T depolarizations = T.Load(path.Depolarization, 0), axials = T.Load(path.IsAxial, 0);
        T* next = pile + FirstRetarder;
        bool hasManyLabels = path.Labels > T.Count;
        for (float* end = voxels + slices * SliceStride; voxels < end; voxels += SliceStride)
        {
            T label = T.Load(voxels + Label), place = label;
            Checked.That(T.Bits(T.IntegerLessThan(label, default) | ~T.IntegerLessThan(label, T.Integer(path.Labels))) == 0);
            if (hasManyLabels)
            {
                halfRetardances = Fetch(path.HalfRetardance, voxels, next);
                absorptions = Fetch(path.Absorption, voxels, next);
                depolarizations = Fetch(path.Depolarization, voxels, next);
                axials = Fetch(path.IsAxial, voxels, next);
                place = T.TruncateToInteger(T.Indices);
            }
            absorbed += T.Lookup(absorptions, place);
            depolarized += T.Lookup(depolarizations, place);

            T isTissue = T.IntegerToFloat(label) > default(T), isAxial = T.Lookup(axials, place) > default(T);
            T fiberX = T.Load(voxels + FiberAxis + X) & isTissue;
            T fiberY = T.Load(voxels + FiberAxis + Y) & isTissue;
            T fiberZ = T.Load(voxels + FiberAxis + Z) & isTissue;
            (xx, yy, zz) =
                (T.MultiplyAdd(fiberX, fiberX, xx), T.MultiplyAdd(fiberY, fiberY, yy), T.MultiplyAdd(fiberZ, fiberZ, zz));
            (xy, xz, yz) =
                (T.MultiplyAdd(fiberX, fiberY, xy), T.MultiplyAdd(fiberX, fiberZ, xz), T.MultiplyAdd(fiberY, fiberZ, yz));

            T x = T.Select(isAxial, fiberX, T.Load(voxels + OwnAxis + X));
            T y = T.Select(isAxial, fiberY, T.Load(voxels + OwnAxis + Y));
            T z = T.Select(isAxial, fiberZ, T.Load(voxels + OwnAxis + Z));
            T squared = T.MultiplyAdd(x, x, T.MultiplyAdd(y, y, z * z)), halfRetardance = T.Lookup(halfRetardances, place);
            T retards = T.Abs(halfRetardance) > default(T);
            myelin += retards & 1f;
            Checked.Within((float*)next - _pile.Start, RetarderSize * T.Count, _pile.Length);
            next[0] = x;
            next[1] = y;
            next[2] = z;
            next[3] = (halfRetardance / squared) & (squared > LeastAxisSquared);
            next += RetarderSize * (T.Bits(retards) != 0 ? 1 : 0);
        }
        pile[AbsorbedInPile] = absorbed;
        pile[DepolarizedInPile] = depolarized;
        AddTo(truth, myelin);
        AddTo(truth + 1 * RayTile.Line, xx);
        AddTo(truth + 2 * RayTile.Line, yy);
        AddTo(truth + 3 * RayTile.Line, zz);
        AddTo(truth + 4 * RayTile.Line, xy);
        AddTo(truth + 5 * RayTile.Line, xz);
        AddTo(truth + 6 * RayTile.Line, yz);
        return next;
    }

    /// <summary>Each voxel's entry of a table that is too long for a register.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Fetch(float[] table, float* voxels, T* scratch)
    {
        for (int lane = 0; lane < T.Count; lane++)
            ((float*)scratch)[lane] = table[LabelOf(voxels + lane)];
        return *scratch;
    }

    /// <summary>
    /// Multiplies by 1 + tan h · (…), which is the retarder without its factor cos h. The end result is normalised.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void RetardThin(T* retarder, T* end, in ViewProjection view, float* ray)
    {
        var product = new Product(ray);
        var projection = new Projection(view);
        for (; retarder < end; retarder += RetarderSize)
        {
            projection.Apply(retarder, out T half, out T first, out T second);
            T tangentOverAngle = T.MultiplyAdd(half * half, 1f / 3, 1f);
            product.MultiplyAdd(product, first * tangentOverAngle, second * tangentOverAngle);
        }
        product.Store(ray);
    }

    [MethodImpl(Hot)]
    private static void RetardThick(T* retarder, T* end, in ViewProjection view, float* ray)
    {
        var product = new Product(ray);
        var projection = new Projection(view);
        for (; retarder < end; retarder += RetarderSize)
        {
            projection.Apply(retarder, out T half, out T first, out T second);
            LaneMath.SinCos(half, out T sin, out T cos);
            T sineOverAngle = T.Select(T.Abs(half) > 1e-6f, sin / half, 1f);
            product.MultiplyAdd(product.Times(cos), first * sineOverAngle, second * sineOverAngle);
        }
        product.Store(ray);
    }

    [method: MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly struct Projection(in ViewProjection view)
    {
        private readonly T _xx = view.ToX.X, _xy = view.ToX.Y, _xz = view.ToX.Z;
        private readonly T _yx = view.ToY.X, _yy = view.ToY.Y, _yz = view.ToY.Z;

        /// <summary>h, h cos 2φ and h sin 2φ of a voxel in this view.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Apply(T* retarder, out T half, out T first, out T second)
        {
            T x = T.MultiplyAdd(retarder[0], _xx, T.MultiplyAdd(retarder[1], _xy, retarder[2] * _xz));
            T y = T.MultiplyAdd(retarder[0], _yx, T.MultiplyAdd(retarder[1], _yy, retarder[2] * _yz));
            T scaledX = retarder[3] * x, xSquared = scaledX * x, ySquared = retarder[3] * y * y;
            half = xSquared + ySquared;
            first = xSquared - ySquared;
            second = (scaledX + scaledX) * y;
        }
    }

    /// <summary>The quaternions of a register of rays.</summary>
    [method: MethodImpl(MethodImplOptions.AggressiveInlining)]
    private struct Product(float* ray)
    {
        private T _w = T.Load(ray + RayTile.Scalar), _x = T.Load(ray + RayTile.Axis1);
        private T _y = T.Load(ray + RayTile.Axis2), _z = T.Load(ray + RayTile.Axis3);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly Product Times(T factor) =>
            this with { _w = _w * factor, _x = _x * factor, _y = _y * factor, _z = _z * factor };

        /// <summary>Becomes start + (i · first + j · second) · this.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void MultiplyAdd(Product start, T first, T second)
        {
            T w = T.MultiplyAdd(-first, _x, T.MultiplyAdd(-second, _y, start._w));
            T x = T.MultiplyAdd(first, _w, T.MultiplyAdd(second, _z, start._x));
            T y = T.MultiplyAdd(-first, _z, T.MultiplyAdd(second, _w, start._y));
            _z = T.MultiplyAdd(first, _y, T.MultiplyAdd(-second, _x, start._z));
            _w = w;
            _x = x;
            _y = y;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Store(float* ray)
        {
            _w.Store(ray + RayTile.Scalar);
            _x.Store(ray + RayTile.Axis1);
            _y.Store(ray + RayTile.Axis2);
            _z.Store(ray + RayTile.Axis3);
        }
    }
}
