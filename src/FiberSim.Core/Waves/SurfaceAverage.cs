using System.Runtime.CompilerServices;
using FiberSim.Core.Fibers;
using FiberSim.Core.Numerics;
using FiberSim.Core.Tissue;
using static FiberSim.Core.Waves.IMatter;

namespace FiberSim.Core.Waves;

/// <summary>
/// Averages a fiber's layers over each voxel, as <c>fdtd</c> does: the distance from a surface gives the share that lies within.
/// Sampled at the centres, they would be staircases that scatter. A field along a surface sees the mean of ε, and one across it
/// the mean of 1/ε. To second order in the contrast, the first has the index ⟨n⟩ + var n / 2n, and the second one that is less by
/// 2 var n / n: a form birefringence.
/// </summary>
internal sealed unsafe class SurfaceAverage
{
    /// <summary>In voxels: how far beyond a surface a voxel is still cut by it.</summary>
    public const float Reach = 0.5f;

    /// <summary>
    /// What a row tells of its voxels' capsules. The rank is negative where there is one, and the rest is stale elsewhere. The
    /// radius includes the <see cref="Reach"/>, and the offset is from the centre line.
    /// </summary>
    public const int Radius = 0, InnerScale = Line, Offset = 2 * Line, Along = 5 * Line, Rank = 8 * Line, Kind = 9 * Line;

    private readonly Step[][] _steps;

    /// <summary>For each set of shells, the first with the same materials.</summary>
    private readonly int[] _kinds;

    private readonly float _inverseIndex, _formFactor;

    public SurfaceAverage(FiberTissue tissue, Refraction refraction)
    {
        _steps = Array.ConvertAll(tissue.Shells, shells => StepsOf(shells, tissue.Materials, refraction));
        _kinds = Array.ConvertAll(
            tissue.Shells, own => Array.FindIndex(tissue.Shells, other => other.OuterLabel == own.OuterLabel));
        (_inverseIndex, _formFactor) = ((float)(1 / refraction.Background), refraction.HasFormBirefringence ? -2 : 0);
    }

    public float KindOf(in GridCapsule capsule) => _kinds[capsule.Shells];

    /// <summary>Of its second surface from the outside, which may follow the fiber's own g-ratio.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float InnerScaleOf(in GridCapsule capsule) => !float.IsNaN(capsule.AxonSquare) ? ScaleOf(capsule.AxonSquare)
        : _steps[capsule.Shells] is [_, var second, ..] ? second.Scale : 0;

    /// <summary>Turns rows of capsules into rows of <see cref="IMatter"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public void Apply<T>(float* rows, int count) where T : unmanaged, ILanes<T>
    {
        T one = 1f, half = Reach, inverseIndex = _inverseIndex, formFactor = _formFactor;
        for (float* end = rows + count * RowStride; rows < end; rows += RowStride)
        {
            for (float* voxels = rows; voxels < rows + Line; voxels += T.Count)
            {
                T isClaimed = T.Load(voxels + Rank) < default(T), radius = T.Load(voxels + Radius) - half;
                T x = T.Load(voxels + Offset), y = T.Load(voxels + Offset + Line), z = T.Load(voxels + Offset + 2 * Line);
                T square = T.MultiplyAdd(x, x, T.MultiplyAdd(y, y, T.MultiplyAdd(z, z, VoxelBlock.LeastAxisSquared)));
                T inverse = InverseRoot(square), inside = T.MultiplySubtractFrom(square, inverse, half);
                T index = default, indexSquare = default, absorption = default, radial = default, axial = default;
                for (uint left = T.Bits(isClaimed); left != 0;)
                {
                    float kind = voxels[Kind + uint.TrailingZeroCount(left)];
                    T isOfKind = T.Equal(T.Load(voxels + Kind), kind) & isClaimed, whole = one & isOfKind;
                    left &= ~T.Bits(isOfKind);
                    Step[] steps = _steps[(int)kind];
                    for (int depth = 0; depth < steps.Length; depth++)
                    {
                        ref Step step = ref steps[depth];
                        T scale = depth == 1 ? T.Load(voxels + InnerScale) : step.Scale;
                        T within = T.Min(T.Max(T.MultiplyAdd(radius, scale, inside), default), whole);
                        index = T.MultiplyAdd(within, step.Index, index);
                        indexSquare = T.MultiplyAdd(within, step.IndexSquare, indexSquare);
                        absorption = T.MultiplyAdd(within, step.Absorption, absorption);
                        radial = T.MultiplyAdd(within, step.Radial, radial);
                        axial = T.MultiplyAdd(within, step.Axial, axial);
                    }
                }

                T spread = T.MultiplySubtractFrom(index, index, indexSquare) * inverseIndex;
                radial = T.MultiplyAdd(spread, formFactor, radial) * (inverse * inverse);
                T alongX = T.Load(voxels + Along), alongY = T.Load(voxels + Along + Line),
                    alongZ = T.Load(voxels + Along + 2 * Line);
                T radialX = radial * x, radialY = radial * y, axialX = axial * alongX, axialY = axial * alongY;
                T.MultiplyAdd(spread, half, index).Store(voxels + IMatter.Index);
                absorption.Store(voxels + Absorption);
                T.MultiplyAdd(radialX, x, axialX * alongX).Store(voxels + Tensor);
                T.MultiplyAdd(radialY, y, axialY * alongY).Store(voxels + Tensor + Line);
                T.MultiplyAdd(radial * z, z, axial * alongZ * alongZ).Store(voxels + Tensor + 2 * Line);
                T.MultiplyAdd(radialX, y, axialX * alongY).Store(voxels + Tensor + 3 * Line);
                T.MultiplyAdd(radialX, z, axialX * alongZ).Store(voxels + Tensor + 4 * Line);
                T.MultiplyAdd(radialY, z, axialY * alongZ).Store(voxels + Tensor + 5 * Line);
            }
        }
    }

    /// <summary>What changes at each surface of a fiber, on the way in.</summary>
    private static Step[] StepsOf(Shells shells, IReadOnlyList<Material> materials, Refraction refraction)
    {
        var steps = new Step[shells.InnerSquares.Length + 1];
        for (int depth = 0; depth < steps.Length; depth++)
        {
            (int inner, int outer) = (shells.OuterLabel - depth, depth == 0 ? 0 : shells.OuterLabel - depth + 1);
            float Change(Func<int, double> of) => (float)(of(inner) - of(outer));
            double Excess(int label) => refraction.Indices[label] - refraction.Background;
            float Birefringence(LayerAxis axis) =>
                Change(label => materials[label].Axis == axis ? materials[label].Birefringence : 0);

            steps[depth] = new Step(
                depth == 0 ? 1 : ScaleOf(shells.InnerSquares[^depth]), Change(Excess),
                    Change(label => Excess(label) * Excess(label)),
                Change(label => materials[label].Absorption), Birefringence(LayerAxis.Radial), Birefringence(LayerAxis.Parallel));
        }
        return steps;
    }

    /// <summary>An empty layer must have no share even of a voxel on the centre line.</summary>
    private static float ScaleOf(float square) => square > 0 ? MathF.Sqrt(square) : -1e9f;

    /// <summary>Within 5 · 10⁻⁶. The processors' own estimates differ from each other, and their exact root is slow.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T InverseRoot<T>(T square) where T : unmanaged, ILanes<T>
    {
        T root = T.IntegerAdd(T.Integer(0x5F375A87), ~(square >>> 1)), minusHalf = square * -0.5f;
        root *= T.MultiplyAdd(minusHalf, root * root, 1.5f);
        return root * T.MultiplyAdd(minusHalf, root * root, 1.5f);
    }

    /// <summary>A surface's radius over the fiber's, and how much more of each quantity lies within it than without.</summary>
    private readonly record struct Step(float Scale, float Index, float IndexSquare, float Absorption, float Radial, float Axial);
}
