using System.Runtime.CompilerServices;

namespace FiberSim.Core.Maxwell;

/// <summary>
/// Which cells of a plane lie in an absorber, and where their auxiliary values are kept behind the plane's fields.
/// </summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly struct AbsorberLayout(YeeGrid grid, int plane)
{
    public bool IsInEnd { get; } = plane < grid.EndDepth || plane >= grid.Planes - grid.EndDepth - 1;

    public long Floats => OffsetOf(grid.Rows);

    /// <summary>A row absorbs from this column to its end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int FirstColumn(int row) => IsInEnd || row >= grid.Box.Rows ? 0 : grid.ClearWidth;

    /// <summary>
    /// The start of a row's [part, component, column]. With absorbers at the ends alone, only Ez and Hz have a value.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long OffsetOf(int row) => grid.Parts * (grid.HasSideAbsorbers ? YeeGrid.Components : 2)
        * ((long)row * grid.Width - (IsInEnd ? 0 : (long)Math.Min(row, grid.Box.Rows) * grid.ClearWidth));
}
