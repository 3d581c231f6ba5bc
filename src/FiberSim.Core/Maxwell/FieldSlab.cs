using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Maxwell;

/// <summary>The fields and materials of one rank. Planes have their numbers in the whole grid.</summary>
internal sealed unsafe class FieldSlab : IDisposable
{
    /// <summary>
    /// The fields start from this, and not from 0. It swallows the vanishing forerunners of the wave, whose subnormal numbers
    /// would slow many processors a hundredfold.
    /// </summary>
    private const float Floor = 1e-18f;

    private const int Margin = 16;

    private readonly long[] _offsets;
    private readonly int _firstPlane, _firstWithMaterial, _planesWithMaterial;
    private readonly AlignedBuffer<float> _buffer;
    private readonly float* _memory, _materials, _surrounding;

    /// <summary>A dark slab of the surrounding medium, with room for a sample.</summary>
    public FieldSlab(SlabLayout layout, RunContext context)
    {
        (Layout, Grid) = (layout, layout.Grid);
        (_firstPlane, _firstWithMaterial, _planesWithMaterial) =
            (layout.Stored.First, layout.WithMaterial.First, layout.WithMaterial.Count);
        _offsets = new long[layout.Stored.Count + 1];
        _offsets[0] = Margin;
        for (int i = 0; i < layout.Stored.Count; i++)
            _offsets[i + 1] = _offsets[i] + layout.FloatsOf(layout.Stored.First + i);
        long materials = (long)layout.WithMaterial.Count * Grid.Rows * Grid.Pitch;
        _buffer = AlignedBuffer<float>.Unmanaged(_offsets[^1] + materials + Grid.Pitch + Margin);
        _memory = _buffer.Start;
        _materials = _memory + _offsets[^1];
        _surrounding = _materials + materials;
        new Span<int>(_surrounding, Grid.Pitch).Fill(Grid.Code.Surrounding);
        (context with { Cancellation = default }).For(layout.Stored.Count, index => Reset(layout.Stored.First + index));
    }

    public SlabLayout Layout { get; }
    public YeeGrid Grid { get; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float* Plane(int plane) => _memory + _offsets[plane - _firstPlane];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float* Row(int plane, int row)
    {
        Checked.Index(plane - _firstPlane, Layout.Stored.Count);
        Checked.Index(row, Grid.Rows);
        return Plane(plane) + (long)row * Grid.RowStride;
    }

    /// <summary>So many of the floats that the absorbers keep behind a plane's rows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float* Auxiliary(int plane, long offset, long count)
    {
        Checked.Within(offset, count, Layout.FloatsOf(plane) - (long)Grid.Rows * Grid.RowStride);
        return Plane(plane) + (long)Grid.Rows * Grid.RowStride + offset;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool HasMaterial(int plane) => (uint)(plane - _firstWithMaterial) < _planesWithMaterial;

    /// <summary>A row's words of <see cref="MaterialCode"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float* Materials(int plane, int row)
    {
        Checked.Index(row, Grid.Rows);
        return HasMaterial(plane)
            ? _materials + ((long)(plane - _firstWithMaterial) * Grid.Rows + row) * Grid.Pitch
            : _surrounding;
    }

    /// <summary>The whole state of some planes.</summary>
    public Payload PayloadOf(IndexRange planes) =>
        new((nint)Plane(planes.First), (byte*)Plane(planes.End) - (byte*)Plane(planes.First));

    /// <summary>Puts the sample into the box.</summary>
    public void Fill(ISample sample, RunContext context)
    {
        const int PlanesAtOnce = 8;
        IndexRange planes = Layout.WithMaterial;
        context.For((planes.Count + PlanesAtOnce - 1) / PlanesAtOnce, sample.OpenReader, (group, reader) =>
        {
            IndexRange some = planes.From(planes.First + group * PlanesAtOnce, PlanesAtOnce);
            for (int plane = some.First; plane < some.End; plane++)
                Fill(plane, reader);
            context.Report("sampling", (double)(some.End - planes.First) / planes.Count);
        });
    }

    public void Dispose() => _buffer.Free();

    private void Reset(int plane)
    {
        for (int row = 0; row < Grid.Rows; row++)
        {
            new Span<float>(Row(plane, row), Grid.RowStride).Fill(Floor);
            if (HasMaterial(plane))
                new Span<int>(Materials(plane, row), Grid.Pitch).Fill(Grid.Code.Surrounding);
        }
        float* auxiliary = Auxiliary(plane, 0, 0);
        NativeMemory.Clear(auxiliary, (nuint)((byte*)Plane(plane + 1) - (byte*)auxiliary));
    }

    private void Fill(int plane, ISampleReader reader)
    {
        int slice = plane - Grid.FirstBoxPlane;
        float surrounding = (float)(1 / (Grid.Index * Grid.Index));
        Span<float> values = new float[YeeGrid.WholeRegisters(Grid.Box.Columns)];
        Site firstSite = slice < 0 ? Site.Ez : Site.Ex, lastSite = slice >= 0 && Grid.Code.IsLossy ? Site.Loss : Site.Ez;
        reader.Focus(slice);
        for (int row = 0; row < Grid.Box.Rows; row++)
        {
            var words = new Span<float>(Materials(plane, row), Grid.Pitch);
            for (Site site = firstSite; site <= lastSite; site++)
            {
                reader.Read(row, site, values);
                // An Ez on a face of the box has the sample on one side only.
                for (int i = 0; site == Site.Ez && (slice < 0 || slice == Grid.Box.Slices - 1) && i < values.Length; i++)
                    values[i] = (values[i] + surrounding) / 2;
                Grid.Code.Encode<PortableLanes>(values, site, words);
            }
            MemoryMarshal.Cast<float, int>(words[Grid.Box.Columns..]).Fill(Grid.Code.Surrounding);
            if (Grid.Pitch > Grid.Width)
                words[..1].CopyTo(words[Grid.Columns..]);
        }
    }
}
