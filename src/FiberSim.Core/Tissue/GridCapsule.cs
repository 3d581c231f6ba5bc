using System.Numerics;

namespace FiberSim.Core.Tissue;

/// <summary>The layers of a fiber as the voxeliser needs them.</summary>
/// <param name="OuterScale">The outermost layer's scale.</param>
/// <param name="OuterLabel">Its label; each layer further in has the one before.</param>
/// <param name="InnerSquares">For each other layer, its scale over the outermost's, squared.</param>
internal sealed record Shells(double OuterScale, int OuterLabel, float[] InnerSquares)
{
    /// <summary>Whether these are an axon and its sheath, whose border follows each fiber's own g-ratio.</summary>
    public bool HeedsGRatios { get; init; }

    /// <summary>An empty layer's is negative, so that not even a voxel on the centre line falls into it.</summary>
    public static float SquareOf(double scale) => scale == 0 ? -1 : (float)Math.Pow(scale, 2);
}

/// <summary>
/// A segment, a piece of a long one, or a cell body, in units of voxels. It is measured from a voxel of its own, so single
/// precision is enough wherever it lies, and no tile or box changes a bit of it.
/// </summary>
internal struct GridCapsule
{
    // The capsule of the lowest rank wins a voxel, and the rank is the squared distance from the centre line. Around a
    // joint both segments are exactly as near, so these factors on the caps decide for the later one, as rounding would not.
    public const float StartCap = 1.0001f, EndCap = 1.0002f, BarePoint = 1.0003f;

    /// <summary>The factor where a long segment was cut: the next piece goes on there.</summary>
    public const float NoCap = float.PositiveInfinity;

    /// <summary>The factor that lets any fiber outrank a cell body.</summary>
    public const float CellBody = 1e12f;

    public VoxelRange Bounds;

    /// <summary>The voxel from whose centre <see cref="Start"/> is measured, with y upwards.</summary>
    public int Column, Row, Slice;

    public Vector3 Start;

    /// <summary>A unit vector, or zero for a sphere.</summary>
    public Vector3 Direction;

    public float Length;

    /// <summary>The outermost layer's radius at the start, and its growth for each unit of length.</summary>
    public float Radius, Taper;

    public float StartFactor, EndFactor;

    /// <summary>The index of its <see cref="Tissue.Shells"/>.</summary>
    public int Shells;

    /// <summary>In place of their one inner square, that of the fiber's own g-ratio; NaN if it has none.</summary>
    public float AxonSquare;
}
