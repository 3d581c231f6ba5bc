using System.Runtime.CompilerServices;
using FiberSim.Core.Numerics;
using static FiberSim.Core.Waves.LineTransform;

namespace FiberSim.Core.Waves;

/// <summary>
/// The exact way through a uniform medium: each plane wave gains the phase (kz − kz of the beam) · distance. Evanescent waves
/// are dropped, since letting them decay comes no nearer to Maxwell's equations. The factors are worked out anew in each
/// slice, which is quicker than fetching them from memory.
/// </summary>
internal sealed unsafe class FreeStep
{
    private readonly float[] _acrossSquares, _downSquares;
    private readonly float _phase, _ownCosine, _reachSquare, _indexSquare;

    /// <param name="orders">The plane waves.</param>
    /// <param name="along">The beam's own n sin θ in x and y.</param>
    /// <param name="wavelength">λ in vacuum, in voxels.</param>
    /// <param name="index">The medium's.</param>
    /// <param name="reach">Waves beyond this n sin θ are dropped.</param>
    public FreeStep(WaveOrders orders, Vec3 along, double wavelength, double index, double reach)
    {
        reach = Math.Min(reach, index);
        (_indexSquare, _reachSquare, _phase) =
            ((float)(index * index), (float)(reach * reach), (float)(2 * Math.PI / wavelength));
        _acrossSquares = Array.ConvertAll(orders.Across, sine => (float)(sine * sine));
        _downSquares = new float[WaveField.Up(orders.Rows) * Lines];
        for (int row = 0; row < _downSquares.Length; row++)
            _downSquares[row] = row < orders.Rows ? (float)(orders.Down[row] * orders.Down[row]) : 2 * _indexSquare;
        _ownCosine = MathF.Sqrt(Math.Max(0, _indexSquare - ((float)(along.X * along.X) + (float)(along.Y * along.Y))));
    }

    /// <summary>Moves the spectra of one band of orders on by so many voxels, and divides them by their length.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public void Apply<T>(int band, float distance, float* spectra, int components, nint stride) where T : unmanaged, ILanes<T>
    {
        T phase = _phase * distance, scale = 1f / _acrossSquares.Length;
        float nearest = float.MaxValue;
        foreach (float square in _downSquares.AsSpan(band * Lines, Lines))
            nearest = square < nearest ? square : nearest;
        foreach (float across in _acrossSquares)
        {
            for (int lane = 0; lane < Lines; lane += T.Count)
            {
                T sin = default, cos = default;
                if (across + nearest <= _reachSquare)
                {
                    T sineSquare = T.Load(_downSquares, band * Lines + lane) + across;
                    T size = scale & (sineSquare <= _reachSquare);
                    LaneMath.SinCos((T.Sqrt(T.Max(_indexSquare - sineSquare, default)) - _ownCosine) * phase, out sin, out cos);
                    (sin, cos) = (sin * size, cos * size);
                }
                for (float* wave = spectra + lane; wave < spectra + components * stride; wave += stride)
                {
                    T real = T.Load(wave), imaginary = T.Load(wave + Lines);
                    LaneComplex.Multiply(ref real, ref imaginary, cos, sin);
                    real.Store(wave);
                    imaginary.Store(wave + Lines);
                }
            }
            spectra += Element;
        }
    }
}
