namespace FiberSim.Core.Maxwell;

/// <summary>Which cells of a plane lie in an absorber, and where their auxiliary values are kept behind the plane's fields.</summary>
internal readonly struct AbsorberLayout(YeeGrid grid, int plane)
{
    public bool IsInEnd { get; } = plane < grid.EndDepth || plane >= grid.Planes - grid.EndDepth - 1;

    public long Floats => OffsetOf(grid.Rows);

    /// <summary>With absorbers at the ends alone, only Ez and Hz have an auxiliary value.</summary>
    private int ValuesPerCell => grid.Parts * (grid.HasSideAbsorbers ? YeeGrid.Components : 2);

    private int BesideBox => grid.Columns > grid.Box.Columns ? YeeGrid.WholeRegisters(grid.Box.Columns + 1) - YeeGrid.WholeRegisters(1) : grid.Width;

    /// <summary>A row absorbs from this column to its end.</summary>
    public int FirstColumn(int row) => IsInEnd || row >= grid.Box.Rows ? 0 : BesideBox;

    /// <summary>The start of a row's [part, component, column].</summary>
    public long OffsetOf(int row) => ValuesPerCell * ((long)row * grid.Width - (IsInEnd ? 0 : (long)Math.Min(row, grid.Box.Rows) * BesideBox));
}
