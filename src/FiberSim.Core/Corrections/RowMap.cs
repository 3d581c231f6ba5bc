using System.Runtime.CompilerServices;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Corrections;

/// <summary>A projective map along one line, on which the row is offset + slope · column.</summary>
internal readonly struct RowMap
{
    /// <summary>A view still covers what lies this far beyond the centres of its outermost pixels.</summary>
    private const float Overhang = 0.25f;

    private readonly float _uSlope, _u, _vSlope, _v, _depthSlope, _depth;

    public RowMap(ProjectiveMap map, double offset, double slope = 0)
    {
        double[] m = map.Matrix;
        (_uSlope, _u) = ((float)(m[0] + m[1] * slope), (float)(m[1] * offset + m[2]));
        (_vSlope, _v) = ((float)(m[3] + m[4] * slope), (float)(m[4] * offset + m[5]));
        (_depthSlope, _depth) = ((float)(m[6] + m[7] * slope), (float)(m[7] * offset + m[8]));
    }

    /// <summary>Along the line that the map takes to the row v.</summary>
    public static RowMap Onto(ProjectiveMap map, int v)
    {
        double[] m = map.Matrix;
        return new RowMap(map, (v * m[8] - m[5]) / (m[4] - v * m[7]), (v * m[6] - m[3]) / (m[4] - v * m[7]));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T IsWithin<T>(T u, T v, PixelGrid grid) where T : unmanaged, ILanes<T> =>
        (u >= -Overhang) & (u <= grid.Columns - 1 + Overhang) & (v >= -Overhang) & (v <= grid.Rows - 1 + Overhang);

    /// <summary>For the lanes from a column on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Apply<T>(int column, out T u, out T v) where T : unmanaged, ILanes<T>
    {
        T x = T.Indices + column, perDepth = 1f / T.MultiplyAdd(x, _depthSlope, _depth);
        (u, v) = (T.MultiplyAdd(x, _uSlope, _u) * perDepth, T.MultiplyAdd(x, _vSlope, _v) * perDepth);
    }
}
