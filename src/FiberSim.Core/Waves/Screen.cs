using System.Runtime.CompilerServices;
using FiberSim.Core.Numerics;
using FiberSim.Core.Polarimetry;
using static FiberSim.Core.Waves.IMatter;

namespace FiberSim.Core.Waves;

/// <summary>
/// What a slice does to a beam, as if it were thin: it delays, absorbs and retards. The field's components are those at right
/// angles to the beam, so the retarder is that of Jones' calculus. The delay is k (√(n² − s²) − √(n₀² − s²)) · voxel against the
/// background n₀, for a beam with s = n₀ sin τ.
/// </summary>
internal sealed unsafe class Screen
{
    /// <summary>The delay's Taylor series in n − n₀.</summary>
    private readonly float _linear, _quadratic, _cubic;

    private readonly float _damping, _backgroundAbsorption;

    /// <summary>Three weights for each element of the tensor: they give the retarder's phases [[p + q, r], [r, p − q]].</summary>
    private readonly AlignedBuffer<float> _weights = new(18);

    /// <summary>Whether short series are exact to single precision, and whether the beam sees no z of the tensor.</summary>
    private readonly bool _isThin, _isUpright;

    public Screen(Beam beam, WavePath path)
    {
        (double voxel, double background) = (path.Grid.VoxelSize, path.Background);
        double cos = beam.Ray.Z, phase = 2 * Math.PI * voxel / (beam.Wavelength / 1000) / cos;
        double tan2 = (1 - cos * cos) / (cos * cos);
        (_linear, _quadratic) = ((float)phase, (float)(-phase * tan2 / (2 * background)));
        _cubic = (float)(phase * tan2 / (2 * background * background * cos * cos));
        (_damping, _backgroundAbsorption) = ((float)(-voxel / 1000 / cos / 2), (float)path.Tissue.Materials[0].Absorption);
        _isThin = phase * path.Refraction.Contrast < 0.4
            && path.Tissue.Materials.All(material => -_damping * material.Absorption < 0.005);
        _isUpright = beam.Stage.Tilt == 0 && beam.Offset.Tilt == 0;
        Vec3[] axes = [beam.Rotate(Vec3.UnitX), beam.Rotate(Vec3.UnitY), beam.Rotate(Vec3.UnitZ)];
        for (int element = 0; element < 6; element++)
        {
            (Vec3 a, Vec3 b) = element < 3 ? (axes[element], axes[element]) : (axes[element / 5], axes[element == 3 ? 1 : 2]);
            double scale = element < 3 ? phase / 2 : phase;
            _weights.Span[element] = (float)(scale * (a.X * b.X + a.Y * b.Y));
            _weights.Span[6 + element] = (float)(scale * (a.X * b.X - a.Y * b.Y));
            _weights.Span[12 + element] = (float)(scale * (a.X * b.Y + a.Y * b.X));
        }
    }

    /// <summary>Whether even an empty strip changes the light.</summary>
    public bool ActsEverywhere => _backgroundAbsorption > 0;

    /// <param name="matter">Rows of a strip.</param>
    /// <param name="field">The first component's elements in those rows.</param>
    /// <param name="rows">Their number.</param>
    /// <param name="components">Pairs of them, or a single one that knows no polarisation.</param>
    /// <param name="stride">The floats from one component to the next.</param>
    /// <param name="absorbed">Sixteen sums, to which each column adds the power that it takes.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public void Apply<T>(float* matter, float* field, int rows, int components, nint stride, float* absorbed)
        where T : unmanaged, ILanes<T>
    {
        const int Im = LineTransform.Lines;
        (bool isThin, bool isUpright) = (_isThin, _isUpright);
        T linear = _linear, halfLinear = _linear / 2, damping = _damping, leastDepth = _damping * _backgroundAbsorption, one = 1f;
        for (int lane = 0; lane < Line; lane += T.Count)
        {
            T taken = default;
            float* light = field + lane, end = matter + rows * RowStride;
            for (float* voxels = matter + lane; voxels < end; voxels += RowStride, light += LineTransform.Element)
            {
                T excess = T.Load(voxels + IMatter.Index), delay, q = default, r = default;
                if (isUpright)
                {
                    T xx = T.Load(voxels + Tensor), yy = T.Load(voxels + Tensor + Line);
                    delay = T.MultiplyAdd(xx + yy, halfLinear, excess * linear);
                    q = (xx - yy) * halfLinear;
                    r = T.Load(voxels + Tensor + 3 * Line) * linear;
                }
                else
                {
                    T slope = T.MultiplyAdd(T.MultiplyAdd(excess, _cubic, _quadratic), excess, linear);
                    delay = T.MultiplyAdd(slope, excess, Project<T>(voxels, _weights.Start));
                    if (components > 1)
                    {
                        q = Project<T>(voxels, _weights.Start + 6);
                        r = Project<T>(voxels, _weights.Start + 12);
                    }
                }

                T depth = T.MultiplyAdd(T.Load(voxels + Absorption), damping, leastDepth), amplitude, sin, cos;
                if (isThin)
                {
                    T delay2 = delay * delay;
                    amplitude = T.MultiplyAdd(T.MultiplyAdd(depth, 0.5f, one), depth, one);
                    sin = T.MultiplyAdd(T.MultiplyAdd(delay2, 1f / 120, -1f / 6), delay2 * delay, delay);
                    cos = T.MultiplyAdd(T.MultiplyAdd(T.MultiplyAdd(delay2, -1f / 720, 1f / 24), delay2, -0.5f), delay2, one);
                }
                else
                {
                    (amplitude, sin, cos) = Thick(depth, delay);
                }
                T loss = T.MultiplySubtractFrom(amplitude, amplitude, 1f);
                (sin, cos) = (sin * amplitude, cos * amplitude);
                if (components == 1)
                {
                    T real = T.Load(light), imaginary = T.Load(light + Im);
                    taken = T.MultiplyAdd(T.MultiplyAdd(real, real, imaginary * imaginary), loss, taken);
                    LaneComplex.Multiply(ref real, ref imaginary, cos, sin);
                    real.Store(light);
                    imaginary.Store(light + Im);
                    continue;
                }

                // exp(i [[q, r], [r, −q]]) = cos h + i sinc h · [[q, r], [r, −q]], with h² = q² + r².
                T square = T.MultiplyAdd(q, q, r * r), kept = T.MultiplyAdd(T.MultiplyAdd(square, 1f / 24, -0.5f), square, 1f);
                T sinc = T.MultiplyAdd(T.MultiplyAdd(square, 1f / 120, -1f / 6), square, 1f);
                (q, r) = (q * sinc, r * sinc);
                for (float* x = light; x < light + components * stride; x += 2 * stride)
                {
                    float* y = x + stride;
                    T xr = T.Load(x), xi = T.Load(x + Im), yr = T.Load(y), yi = T.Load(y + Im);
                    taken = T.MultiplyAdd(T.MultiplyAdd(xr, xr, T.MultiplyAdd(xi, xi, T.MultiplyAdd(yr, yr, yi * yi))), loss,
                        taken);
                    LaneComplex.Multiply(ref xr, ref xi, cos, sin);
                    LaneComplex.Multiply(ref yr, ref yi, cos, sin);
                    T.MultiplySubtractFrom(q, xi, T.MultiplySubtractFrom(r, yi, kept * xr)).Store(x);
                    T.MultiplyAdd(q, xr, T.MultiplyAdd(r, yr, kept * xi)).Store(x + Im);
                    T.MultiplyAdd(q, yi, T.MultiplySubtractFrom(r, xi, kept * yr)).Store(y);
                    T.MultiplySubtractFrom(q, yr, T.MultiplyAdd(r, xr, kept * yi)).Store(y + Im);
                }
            }
            (T.Load(absorbed + lane) + taken).Store(absorbed + lane);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Project<T>(float* voxels, float* weights) where T : unmanaged, ILanes<T>
    {
        T sum = T.MultiplyAdd(T.Load(voxels + Tensor + Line), weights[1], T.Load(voxels + Tensor) * weights[0]);
        sum = T.MultiplyAdd(T.Load(voxels + Tensor + 3 * Line), weights[3],
            T.MultiplyAdd(T.Load(voxels + Tensor + 2 * Line), weights[2], sum));
        return T.MultiplyAdd(T.Load(voxels + Tensor + 5 * Line), weights[5],
            T.MultiplyAdd(T.Load(voxels + Tensor + 4 * Line), weights[4], sum));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (T Amplitude, T Sin, T Cos) Thick<T>(T depth, T delay) where T : unmanaged, ILanes<T>
    {
        LaneMath.SinCos(delay, out T sin, out T cos);
        return (LaneMath.Exp(depth), sin, cos);
    }
}
