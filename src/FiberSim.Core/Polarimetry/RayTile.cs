using System.Runtime.CompilerServices;
using FiberSim.Core.Numerics;
using FiberSim.Core.Tissue;

namespace FiberSim.Core.Polarimetry;

/// <summary>
/// The state of a tile's rays on their way through the section. Each row holds one line of floats for each field: those
/// of all views, and then those of the ground truth.
/// </summary>
internal sealed unsafe class RayTile
{
    public const int MostColumns = 272, MostRows = 192;

    /// <summary>A register's room on both sides takes the lanes that lie beyond the tile.</summary>
    public const int Margin = VoxelBlock.GroupWidth, Line = MostColumns + 2 * Margin;

    // A view's fields: the product of the retarders as a quaternion, and two optical depths. The last may be missing.
    public const int Scalar = 0, Axis1 = Line, Axis2 = 2 * Line, Axis3 = 3 * Line, Absorbed = 4 * Line, Depolarized = 5 * Line;

    /// <summary>
    /// The truth's fields: the birefringent voxels, and the sums of xx, yy, zz, xy, xz and yz of the fibers' axes.
    /// </summary>
    public const int TruthFields = 7;

    private readonly AlignedBuffer<float> _fields;
    private readonly int _views, _viewStride;

    public RayTile(int views, bool depolarizes)
    {
        (_views, _viewStride) = (views, depolarizes ? Depolarized + Line : Depolarized);
        RowStride = views * _viewStride + TruthFields * Line;
        _fields = AlignedBuffer<float>.Uncleared(MostRows * RowStride);
    }

    public int RowStride { get; }
    public Window Window { get; private set; }

    /// <summary>The truth's fields from the first ray on.</summary>
    public ReadOnlySpan<float> Truth => _fields.Span[(_views * _viewStride + Margin)..];

    public static double Bytes(int views) => (views * (Depolarized + Line + 0.0) + TruthFields * Line) * MostRows * sizeof(float);

    /// <summary>Starts a tile's rays: no retardance, nothing absorbed.</summary>
    public void Reset(Window window)
    {
        Checked.That(window.Columns.Count <= MostColumns && window.Rows.Count <= MostRows);
        Window = window;
        Span<float> first = _fields.Span[..RowStride];
        first.Clear();
        for (int view = 0; view < _views; view++)
        {
            for (int column = 0; column < Line; column++)
                first[view * _viewStride + Scalar + column] = 1;
        }
        for (int row = 1; row < window.Rows.Count; row++)
            first.CopyTo(_fields.Span[(row * RowStride)..]);
    }

    /// <summary>A ray's fields, or the truth's for the view after the last. Its place counts from the tile's corner.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float* At(int view, int column, int row)
    {
        Checked.Index(view, _views + 1);
        Checked.Index(row, Window.Rows.Count);
        Checked.Within(Margin + column, Margin, Line);
        return _fields.At(row * RowStride + view * _viewStride + Margin + column);
    }
}
