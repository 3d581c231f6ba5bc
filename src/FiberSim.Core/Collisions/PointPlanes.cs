using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Collisions;

/// <summary>What the solver knows of each row of a <see cref="SegmentTable"/>. A vector takes three planes in a row.</summary>
internal enum Plane
{
    Position = 0,

    /// <summary>The position when the pairs were searched.</summary>
    Origin = 3,
    Velocity = 6,

    /// <summary>At a fiber's ends the unit vector along it, and zero elsewhere.</summary>
    EndAxis = 9,

    /// <summary>The push that straightens the fiber at this point.</summary>
    Straightening = 12,

    /// <summary>The push that brings the segment from this point back to its length.</summary>
    Tension = 15,
    Radius = 18,

    /// <summary>The most that the point moves in a step.</summary>
    Stride,

    /// <summary>The middle of the range of lengths, for the segment from this point.</summary>
    Length,

    /// <summary>Half the width of that range.</summary>
    Leeway,
    BendRadius,
}

/// <summary>One array of floats for each <see cref="Plane"/>.</summary>
internal sealed unsafe class PointPlanes
{
    private const int PlaneCount = (int)Plane.BendRadius + 1, FloatsPerLine = 16;

    private readonly AlignedBuffer<float> _planes = new(SegmentTable.Memory);
    private readonly AlignedBuffer<Vector4> _pushes = new(SegmentTable.Memory);

    public nint Pitch { get; private set; }

    /// <summary>See <see cref="ContactForces{T}.Add"/>. They are zero between steps.</summary>
    public Vector4* Pushes => _pushes.Start;

    public float* this[Plane plane]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => _planes.At((int)plane * Pitch, Pitch);
    }

    /// <summary>Makes room, with inert points after the last.</summary>
    public void Arrange(int count)
    {
        // An odd number of cache lines spreads the planes over the cache's sets.
        Pitch = ((count / FloatsPerLine + 2) | 1) * FloatsPerLine;
        _planes.Reserve(PlaneCount * Pitch);
        _pushes.Reserve(2 * Pitch);
        this[0][-1] = 0;
        Pushes[-1] = default;
        NativeMemory.Clear(Pushes + 2L * count, (nuint)(2 * (Pitch - count) * sizeof(Vector4)));
        for (int plane = 0; plane < PlaneCount; plane++)
            NativeMemory.Clear(this[(Plane)plane] + count, (nuint)(Pitch - count) * sizeof(float));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector3 Get(Plane plane, int row)
    {
        Checked.Index(row, Pitch);
        float* x = this[plane] + row;
        return new Vector3(x[0], x[Pitch], x[2 * Pitch]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Set(Plane plane, int row, Vector3 value)
    {
        Checked.Index(row, Pitch);
        float* x = this[plane] + row;
        x[0] = value.X;
        x[Pitch] = value.Y;
        x[2 * Pitch] = value.Z;
    }
}
