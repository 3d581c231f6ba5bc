using System.Numerics;
using System.Runtime.CompilerServices;
using FiberSim.Core.Numerics;
using static FiberSim.Core.Waves.LineTransform;

namespace FiberSim.Core.Waves;

/// <summary>
/// A beam's light in one plane of a tile, without the incident wave's lateral phase. It is kept transformed along y, and only
/// for the orders that matter, as [strip of sixteen columns, component, order in y]. Once it is transformed along x too, a
/// column stands for a place in the <see cref="LineTransform"/>'s spectrum. The owner disposes of it.
/// </summary>
internal sealed unsafe class WaveField : IDisposable
{
    private readonly AlignedBuffer<float> _values;
    private readonly int _strips, _stripStride;

    /// <param name="orders">The plane waves that it holds.</param>
    /// <param name="components">The number of complex fields.</param>
    public WaveField(WaveOrders orders, int components)
    {
        (Orders, Components, _strips) = (orders, components, Up(orders.Across.Length));
        // The spare element keeps the strips from competing for one set of the cache.
        _stripStride = (Up(orders.Rows) * Lines + 1) * Element;
        _values = AlignedBuffer<float>.Unmanaged((long)components * _strips * _stripStride);
        System.Runtime.InteropServices.NativeMemory.Clear(_values.Start, (nuint)(_values.Length * sizeof(float)));
    }

    public WaveOrders Orders { get; }
    public int Components { get; }

    /// <summary>The groups of sixteen orders in y.</summary>
    public int Bands => Up(Orders.Rows);

    public Complex this[int component, int row, int column]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            float* value = At(component, column / Lines, row) + column % Lines;
            return new Complex(value[0], value[Lines]);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        set
        {
            float* target = At(component, column / Lines, row) + column % Lines;
            (target[0], target[Lines]) = ((float)value.Real, (float)value.Imaginary);
        }
    }

    public static int Up(int count) => (count + Lines - 1) / Lines;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float* At(int component, int strip, int row) =>
        _values.At((nint)(strip * Components + component) * _stripStride + row * Element, Element);

    public Lookahead Strip(int strip) => new(At(0, strip, 0), Components * Bands, Lines * Element);

    public Lookahead Band(int band) => new(At(0, 0, band * Lines), Components * _strips, _stripStride);

    public void Dispose() => _values.Free();
}

/// <summary>
/// The plane waves of a beam that fit a tile, by their n sin θ along x and y. Of the waves that the voxels cannot tell apart,
/// each order stands for the one nearest to the normal.
/// </summary>
internal sealed class WaveOrders
{
    private readonly int _firstOrder;

    /// <param name="along">The beam's own n sin θ in x and y.</param>
    /// <param name="wavelength">λ in vacuum, in voxels.</param>
    /// <param name="across">The transform along x.</param>
    /// <param name="down">The transform along the rows, against y.</param>
    /// <param name="lowest">The orders in y from this n sin θ on are kept.</param>
    /// <param name="highest">And up to this one.</param>
    public WaveOrders(Vec3 along, double wavelength, LineTransform across, LineTransform down, double lowest, double highest)
    {
        (double stepX, double stepY) = (wavelength / across.Length, wavelength / down.Length);
        int leftmost = (int)Math.Ceiling(-along.X / stepX - across.Length / 2.0);
        Across = new double[across.Length];
        for (int order = leftmost; order < leftmost + across.Length; order++)
            Across[across.Places[Wrapped(order, across.Length)]] = along.X + order * stepX;

        IndexRange orders = IndexRange.Between((along.Y - highest) / stepY, (along.Y - lowest) / stepY)
            .Intersect(IndexRange.OfCount((int)Math.Ceiling(along.Y / stepY - down.Length / 2.0), down.Length));
        (_firstOrder, Down, Places) = (orders.First, new double[orders.Count], new int[orders.Count]);
        for (int row = 0; row < orders.Count; row++)
        {
            (Down[row], Places[row]) =
                (along.Y - (orders.First + row) * stepY, down.Places[Wrapped(orders.First + row, down.Length)]);
        }
        DroppedPlaces = new int[down.Length - orders.Count];
        for (int i = 0; i < DroppedPlaces.Length; i++)
            DroppedPlaces[i] = down.Places[Wrapped(orders.First + orders.Count + i, down.Length)];
    }

    /// <summary>n sin θ along x, for each place of the spectrum.</summary>
    public double[] Across { get; }

    /// <summary>n sin θ along y for each row, falling.</summary>
    public double[] Down { get; }

    /// <summary>Each row's place in the spectrum along y.</summary>
    public int[] Places { get; }

    /// <summary>The other places.</summary>
    public int[] DroppedPlaces { get; }

    public int Rows => Down.Length;

    /// <summary>The row of the incident wave.</summary>
    public int OwnRow => -_firstOrder;

    private static int Wrapped(int index, int count) => (index % count + count) % count;
}
