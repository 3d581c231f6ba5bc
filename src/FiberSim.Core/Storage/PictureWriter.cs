using System.Numerics;
using FiberSim.Core.Formats;
using FiberSim.Core.Formats.Hdf5;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Storage;

/// <summary>
/// Writes a measurement or maps: datasets that share a pixel grid. As a part it holds only its own rows, and marks the
/// axis along which <c>merge</c> joins each dataset.
/// </summary>
internal sealed class PictureWriter : IDisposable
{
    private readonly PixelGrid _grid;
    private readonly bool _isPart, _isHeld;

    public PictureWriter(string path, string kind, History history, PixelGrid grid, Part? part = null)
    {
        (_grid, _isPart) = (grid, part is not null);
        Rows = part?.RowsOf(grid) ?? grid.AllRows;
        File = Hdf5Writer.Create(path, kind, history);
        File.Set("pixel_size", grid.PixelSize);
        File.Set("origin", new[] { grid.Left, grid.Bottom + (grid.Rows - Rows.End) * grid.PixelSize });
        GridAttributes.Write(File, grid);
        if (part is not null)
        {
            File.Set("part", new long[] { part.Index, part.Count });
            File.Set("part_job", part.Job);
            part.Hold?.Invoke(File);
            _isHeld = part.Hold is not null;
        }
    }

    /// <summary>For further attributes and for datasets without pixels, which all parts must write alike.</summary>
    public Hdf5Writer File { get; }

    /// <summary>The rows of the whole grid that this file holds.</summary>
    public IndexRange Rows { get; }

    /// <summary>The grid of a dataset whose last two axes, or those from <paramref name="rowAxis"/>, are its pixels.</summary>
    public static PixelGrid GridOf(Hdf5Reader file, Hdf5Array picture, int rowAxis)
    {
        if (file.Number("pixel_size") is not (> 0 and < double.PositiveInfinity and double pixelSize))
            throw new InputException($"{file.Path}: the root attribute 'pixel_size' is missing or not positive; set it, in µm");
        if (picture.Shape[rowAxis..] is not [> 0 and <= int.MaxValue and long rows, > 0 and <= int.MaxValue and long columns, ..])
            throw picture.Invalid($"has the shape {picture.ShapeText}, which is no picture; see docs/file-formats.md");
        double[] origin = file.Numbers("origin") is [_, _, ..] given ? given : [0, 0];
        return GridAttributes.Read(file, new PixelGrid((int)rows, (int)columns, pixelSize, origin[0], origin[1]));
    }

    /// <summary>Declares a float dataset [leading…, row, column, trailing…].</summary>
    public PictureSlot Add(string name, string units, long[]? leading = null, long[]? trailing = null) =>
        Add<float>(name, units, leading, trailing);

    /// <inheritdoc cref="Add(string, string, long[], long[])"/>
    public PictureSlot Add<T>(string name, string units, long[]? leading = null, long[]? trailing = null)
        where T : unmanaged, INumber<T>
    {
        int rowAxis = leading?.Length ?? 0;
        Hdf5Slot slot =
            File.Reserve(name, NumberType.Of<T>(), [.. leading ?? [], Rows.Count, _grid.Columns, .. trailing ?? []], units);
        if (_isPart)
            slot.Set("row_axis", (long)rowAxis);
        return new PictureSlot(slot, rowAxis, Rows.First);
    }

    /// <inheritdoc cref="Hdf5Writer.Begin"/>
    public void Begin() => File.Begin();

    public void Commit()
    {
        if (!_isHeld)
            File.Commit();
    }

    public void Dispose()
    {
        if (!_isHeld)
            File.Dispose();
    }
}

/// <summary>One dataset of a <see cref="PictureWriter"/>. Rows count from the top of the whole grid, also in a part.</summary>
internal sealed record PictureSlot(Hdf5Slot Slot, int RowAxis, int FirstRow)
{
    /// <summary>Writes [leading…, row, column, trailing…] for a band. Several threads may write at once.</summary>
    public void WriteBand<T>(IndexRange rows, ReadOnlySpan<T> values) where T : unmanaged, INumber<T> =>
        Slot.Write(Slot.All.Along(RowAxis, rows.First - FirstRow, rows.Count), values);
}
