using System.Runtime.CompilerServices;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Uncertainty;

/// <summary>A symmetric 3 × 3 matrix in each lane.</summary>
internal struct SymmetricMatrix<T> where T : unmanaged, ILanes<T>
{
    public T XX, XY, XZ, YY, YZ, ZZ;

    /// <summary>Adds weight · v vᵀ.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddOuter(T weight, in LaneVector<T> v)
    {
        LaneVector<T> weighted = weight * v;
        (XX, XY, XZ) =
            (T.MultiplyAdd(weighted.X, v.X, XX), T.MultiplyAdd(weighted.X, v.Y, XY), T.MultiplyAdd(weighted.X, v.Z, XZ));
        (YY, YZ, ZZ) =
            (T.MultiplyAdd(weighted.Y, v.Y, YY), T.MultiplyAdd(weighted.Y, v.Z, YZ), T.MultiplyAdd(weighted.Z, v.Z, ZZ));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public readonly SymmetricMatrix<T> Times(T factor) =>
        new() { XX = XX * factor, XY = XY * factor, XZ = XZ * factor, YY = YY * factor, YZ = YZ * factor, ZZ = ZZ * factor };

    /// <summary>With L Lᵀ this matrix, the inverse holds the products of the columns of L⁻¹.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public readonly SymmetricMatrix<T> Inverse()
    {
        var root = new CholeskyFactor<T>(this);
        LaneVector<T> x = root.Solve(new(1f, 0f, 0f)), y = root.Solve(new(0f, 1f, 0f)), z = root.Solve(new(0f, 0f, 1f));
        return new() { XX = x.Dot(x), XY = x.Dot(y), XZ = x.Dot(z), YY = y.Dot(y), YZ = y.Dot(z), ZZ = z.Dot(z) };
    }
}

/// <summary>The lower triangle L for which L Lᵀ is a given positive matrix, in each lane.</summary>
internal readonly struct CholeskyFactor<T> where T : unmanaged, ILanes<T>
{
    /// <summary>A pivot keeps this share of its diagonal entry, below which it would be rounding error.</summary>
    private const float LeastPivot = 1e-6f;

    private readonly T _xx, _yx, _yy, _zx, _zy, _zz, _perX, _perY, _perZ;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public CholeskyFactor(in SymmetricMatrix<T> matrix)
    {
        _xx = T.Sqrt(matrix.XX);
        _perX = 1f / _xx;
        (_yx, _zx) = (matrix.XY * _perX, matrix.XZ * _perX);
        _yy = T.Sqrt(T.Max(matrix.YY - _yx * _yx, matrix.YY * LeastPivot));
        _perY = 1f / _yy;
        _zy = (matrix.YZ - _zx * _yx) * _perY;
        _zz = T.Sqrt(T.Max(matrix.ZZ - _zx * _zx - _zy * _zy, matrix.ZZ * LeastPivot));
        _perZ = 1f / _zz;
    }

    /// <summary>L v.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public LaneVector<T> Times(in LaneVector<T> v) =>
        new(_xx * v.X, T.MultiplyAdd(_yx, v.X, _yy * v.Y), T.MultiplyAdd(_zx, v.X, T.MultiplyAdd(_zy, v.Y, _zz * v.Z)));

    /// <summary>L⁻¹ v.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public LaneVector<T> Solve(in LaneVector<T> v)
    {
        T x = v.X * _perX, y = (v.Y - _yx * x) * _perY;
        return new LaneVector<T>(x, y, (v.Z - _zx * x - _zy * y) * _perZ);
    }
}
