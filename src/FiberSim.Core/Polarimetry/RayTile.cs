using System.Runtime.CompilerServices;
using FiberSim.Core.Numerics;
using FiberSim.Core.Tissue;

namespace FiberSim.Core.Polarimetry;

/// <summary>
/// The state of a tile's rays on their way through the section: a sheet for each view, and one for the ground truth. Each
/// row of a sheet holds one line of floats for each field.
/// </summary>
internal sealed unsafe class RayTile(int views)
{
    public const int MostColumns = 320, MostRows = 192;

    /// <summary>A register's room on both sides takes the lanes that lie beyond the tile.</summary>
    public const int Margin = VoxelBlock.GroupWidth, Line = MostColumns + 2 * Margin + VoxelBlock.GroupWidth;

    // A view's fields: the product of the retarders as a quaternion, and two optical depths.
    public const int Scalar = 0, Axis1 = Line, Axis2 = 2 * Line, Axis3 = 3 * Line, Absorbed = 4 * Line, Depolarized = 5 * Line;

    /// <summary>The truth's fields: the birefringent voxels, and the sums of xx, yy, zz, xy, xz and yz of the fibers' axes.</summary>
    public const int TruthFields = 7;

    public const int RowStride = TruthFields * Line, SheetStride = MostRows * RowStride;

    private readonly AlignedFloats _fields = new((views + 1) * SheetStride);

    public Window Window { get; private set; }

    /// <summary>The truth's sheet from its first ray on.</summary>
    public ReadOnlySpan<float> Truth => _fields.Span[(views * SheetStride + Margin)..];

    public static double Bytes(int views) => (views + 1.0) * SheetStride * sizeof(float);

    /// <summary>Starts a tile's rays: no retardance, nothing absorbed.</summary>
    public void Reset(Window window)
    {
        Window = window;
        for (int sheet = 0; sheet <= views; sheet++)
        {
            _fields.Span.Slice(sheet * SheetStride, window.Rows.Count * RowStride).Clear();
            for (int row = 0; sheet < views && row < window.Rows.Count; row++)
                _fields.Span.Slice(sheet * SheetStride + row * RowStride + Scalar, Line).Fill(1);
        }
    }

    /// <summary>A ray's fields. Its place counts from the tile's corner.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float* At(int sheet, int column, int row) => _fields.Start + (nint)sheet * SheetStride + (row * RowStride + Margin + column);
}
