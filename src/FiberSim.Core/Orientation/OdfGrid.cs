using FiberSim.Core.Numerics;

namespace FiberSim.Core.Orientation;

/// <summary>Sections of equal pixels, one above the other.</summary>
/// <param name="Pixels">The pixels of each.</param>
/// <param name="Thickness">The distance from one to the next, in µm.</param>
/// <param name="Sections">How many there are; the first has the smallest z.</param>
/// <param name="Floor">The z of the first one's lower face, in µm.</param>
public readonly record struct SectionVolume(PixelGrid Pixels, double Thickness, int Sections = 1, double Floor = 0)
{
    internal Box Bounds => new(
        new Vec3(Pixels.Left, Pixels.Bottom, Floor),
        new Vec3(Pixels.Left + Pixels.Columns * Pixels.PixelSize, Pixels.Top, Floor + Sections * Thickness));
}

/// <summary>The blocks of one level. They start at the first section's top left pixel, so the last ones may be partial.</summary>
public sealed record OdfGrid
{
    internal OdfGrid(SectionVolume stack, BlockSize block, int level = 0)
    {
        (Stack, Level) = (stack, level);
        Block = new BlockSize(
            Math.Min(block.X, stack.Pixels.Columns), Math.Min(block.Y, stack.Pixels.Rows), Math.Min(block.Z, stack.Sections));
    }

    /// <summary>The volume that the blocks divide.</summary>
    public SectionVolume Stack { get; }

    /// <summary>The size of a whole block.</summary>
    public BlockSize Block { get; }

    /// <summary>0 for the finest blocks, and one more for each doubling of their edges.</summary>
    public int Level { get; }

    /// <summary>The number of blocks along z.</summary>
    public int Slices => (Stack.Sections - 1) / Block.Z + 1;

    /// <summary>The number of blocks along y; row 0 has the largest y.</summary>
    public int Rows => (Stack.Pixels.Rows - 1) / Block.Y + 1;

    /// <summary>The number of blocks along x.</summary>
    public int Columns => (Stack.Pixels.Columns - 1) / Block.X + 1;

    internal double Count => (double)Slices * Rows * Columns;
    internal IndexRange AllRows => new(0, Rows);

    /// <summary>A whole block's edges in µm.</summary>
    internal Vec3 Edges => new(Block.X * Stack.Pixels.PixelSize, Block.Y * Stack.Pixels.PixelSize, Block.Z * Stack.Thickness);

    internal OdfGrid Coarser() => new(Stack, new BlockSize(Twice(Block.X), Twice(Block.Y), Twice(Block.Z)), Level + 1);

    /// <summary>This grid and all coarser ones, up to that of a single block.</summary>
    internal IEnumerable<OdfGrid> Pyramid()
    {
        OdfGrid grid = this;
        for (; grid.Count > 1; grid = grid.Coarser())
            yield return grid;
        yield return grid;
    }

    /// <summary>The part of a block that lies in the stack.</summary>
    internal Box BoxOf(int slice, int row, int column)
    {
        (Box all, Vec3 edges) = (Stack.Bounds, Edges);
        var low = new Vec3(all.Low.X + column * edges.X, all.High.Y - (row + 1.0) * edges.Y, all.Low.Z + slice * edges.Z);
        return new Box(Vec3.Max(low, all.Low), Vec3.Min(low + edges, all.High));
    }

    /// <summary>Whether both have the same blocks in the plane, and equally many slices.</summary>
    internal bool Matches(OdfGrid other)
    {
        Vec3 shift = BoxOf(0, 0, 0).Center - other.BoxOf(0, 0, 0).Center;
        Vec3 farShift = Stack.Bounds.Center - other.Stack.Bounds.Center;
        return (Slices, Rows, Columns) == (other.Slices, other.Rows, other.Columns)
            && double.Hypot(shift.X, shift.Y) + double.Hypot(farShift.X, farShift.Y) < 0.01 * Math.Min(Edges.X, Edges.Y);
    }

    /// <summary>The blocks' number, size and place, in words.</summary>
    public override string ToString() => FormattableString.Invariant(
        $"{Columns} × {Rows} × {Slices} blocks of {Edges.X:G6} × {Edges.Y:G6} × {Edges.Z:G6} {Stack.Pixels.Unit}");

    private static int Twice(int edge) => (int)Math.Min(2L * edge, int.MaxValue);
}
