using System.Numerics;

namespace FiberSim.Core.Collisions.Tiles;

/// <summary>
/// Consecutive points of one fiber. Its pieces share out the range from 0 to 1 among them, which keeps their order however
/// many points each gains or loses: one follows another if its <c>From</c> is exactly the other's <c>To</c>.
/// </summary>
/// <param name="Fiber">The fiber's place in the model.</param>
/// <param name="From">0 at the fiber's head.</param>
/// <param name="To">1 at its tail.</param>
/// <param name="Radius">The whole fiber's mean radius in the input, from which its limits follow.</param>
/// <param name="Start">Where its points lie in a list of them.</param>
/// <param name="Count">How many they are.</param>
internal readonly record struct Piece(long Fiber, double From, double To, double Radius, int Start, int Count)
{
    /// <summary>In place of a fiber, for a cell body or a segment that is fixed.</summary>
    public const long Obstacle = -1;

    public int End => Start + Count;

    public bool Follows(in Piece before) => Fiber == before.Fiber && From == before.To && Fiber != Obstacle;

    /// <summary>Some of its points. Tiles that cut a piece at the same point agree on the place to the last bit.</summary>
    public Piece Slice(int first, int end) =>
        this with { From = PlaceOf(first), To = PlaceOf(end), Start = Start + first, Count = end - first };

    private double PlaceOf(int index) => index == Count ? To : From + (To - From) * index / Count;
}

[Flags]
internal enum PointMarks
{
    None = 0,

    /// <summary>It may be at fault, and wakes the points around it.</summary>
    Restless = 1,

    /// <summary>The tile at hand moves it and passes it on. All others are only seen.</summary>
    Owned = 2,

    /// <summary>It took a step in this pass.</summary>
    Moved = 4,
}

/// <summary>What the solver knows of a point besides its place.</summary>
/// <param name="Velocity">In typical radii for each step.</param>
/// <param name="Marks">Of these, only <see cref="PointMarks.Restless"/> outlasts a pass.</param>
internal record struct PointState(Vector3 Velocity, PointMarks Marks)
{
    public readonly bool Is(PointMarks marks) => (Marks & marks) == marks;
}
