using System.Collections.Concurrent;
using System.Numerics;
using System.Runtime.CompilerServices;
using FiberSim.Core.Numerics;
using static FiberSim.Core.Waves.LineTransform;

namespace FiberSim.Core.Waves;

/// <summary>Takes fields through a tile, and between its voxels and its plane waves.</summary>
internal interface IPropagation
{
    /// <summary>From the front of the first slice to the back of the last.</summary>
    /// <param name="matter">The tile's voxels.</param>
    /// <param name="slices">The slices to cross.</param>
    /// <param name="lights">The beams, which share the work on the voxels.</param>
    /// <param name="coreRows">The rows whose absorption is counted by itself.</param>
    /// <param name="advance">Is told the number of slices that have just been crossed.</param>
    void Cross(IMatter matter, IndexRange slices, BeamLight[] lights, IndexRange coreRows, Action<int> advance);

    /// <summary>Transforms along x. The amplitudes come out too large by the number of columns.</summary>
    void Split(WaveField field);

    /// <summary>Sums the plane waves along x.</summary>
    void Join(WaveField field);

    /// <summary>Sums the plane waves along y, and hands out the strips that hold some columns, from several threads.</summary>
    void Show(WaveField field, IndexRange columns, Action<FieldStrip> take);
}

/// <summary>A field's values in up to sixteen columns of a tile, and in all its rows.</summary>
internal readonly unsafe struct FieldStrip(IndexRange columns, float* lines, nint stride)
{
    public IndexRange Columns => columns;

    public Complex this[int component, int row, int column]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            float* value = lines + component * stride + row * Element + (uint)column % Lines;
            return new Complex(value[0], value[Lines]);
        }
    }
}

/// <summary>
/// The split-step method (Feit and Fleck 1978): each slice is a thin <see cref="Screen"/>, with a <see cref="FreeStep"/> to the
/// next. A slice takes two passes, whose lines stay in the cache. One brings a strip of columns from its plane waves to the
/// voxels, through the screen and back. The other does the same for a band of orders in y, the plane waves in x and the step.
/// </summary>
internal sealed unsafe class Propagation<T>(LineTransform across, LineTransform down, RunContext context) : IPropagation
    where T : unmanaged, ILanes<T>
{
    private const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining;

    private readonly ConcurrentQueue<Workspace> _idle = new();
    private readonly int _strips = WaveField.Up(across.Length);

    /// <summary>The floats from one component's line to the next.</summary>
    private readonly int _stride = (WaveField.Up(Math.Max(across.Length, down.Length)) * Lines + 5) * Element;

    public void Cross(IMatter matter, IndexRange slices, BeamLight[] lights, IndexRange coreRows, Action<int> advance)
    {
        int bands = lights.Max(light => light.Field.Bands);
        foreach (IndexRange slab in slices.Bands(matter.Depth))
        {
            matter.Prepare(slab, context);
            for (int slice = slab.First; slice < slab.End; slice++)
            {
                bool isLast = slice == slices.End - 1;
                For(_strips, (strip, next, space) => Screen(matter, slice, strip, next, lights, coreRows, space));
                For(lights.Length * bands, (index, next, space) =>
                {
                    if (next >= 0 && next % bands < lights[next / bands].Field.Bands)
                        space.Ahead = lights[next / bands].Field.Band(next % bands);
                    Step(lights[index / bands], index % bands, isLast, space);
                });
            }
            advance(slab.Count);
        }
    }

    public void Split(WaveField field) => For(field.Bands, (band, _, space) =>
    {
        Load(field, band, space, isTransformed: true);
        Store(field, band, space, isTransformed: false);
    });

    public void Join(WaveField field) => For(field.Bands, (band, _, space) =>
    {
        Load(field, band, space, isTransformed: false);
        Store(field, band, space, isTransformed: true);
    });

    public void Show(WaveField field, IndexRange columns, Action<FieldStrip> take) => For(_strips, (strip, _, space) =>
    {
        if (IndexRange.OfCount(strip * Lines, Lines).Intersect(columns) is not { Count: > 0 } wanted)
            return;
        Gather(field, strip, space);
        take(new FieldStrip(wanted, space.Lines.Start, _stride));
    });

    /// <summary>A thread claims its next index in advance, to fetch that one's memory. It is −1 if there is none.</summary>
    private void For(int count, Action<int, int, Workspace> body)
    {
        int workers = Math.Min(context.Threads, count), claimed = -1;
        int Claim() => Interlocked.Increment(ref claimed) is var index && index < count ? index : -1;

        context.For(workers, _ =>
        {
            Workspace space = _idle.TryDequeue(out Workspace? idle)
                ? idle
                : new Workspace(_stride, down.Length, Math.Max(across.ScratchSize, down.ScratchSize));
            for (int index = Claim(), next; index >= 0; index = next < 0 ? Claim() : next)
            {
                // The last indices go to whoever is free.
                next = Volatile.Read(ref claimed) + workers < count ? Claim() : -1;
                body(index, next, space);
                space.Ahead = default;
            }
            _idle.Enqueue(space);
        });
    }

    [MethodImpl(Hot)]
    private void Screen(IMatter matter, int slice, int strip, int next, BeamLight[] lights, IndexRange coreRows, Workspace space)
    {
        float* voxels = space.Matter.Start;
        if (!matter.Fill(strip, slice, voxels))
        {
            if (!lights[0].Screen.ActsEverywhere)
                return;
            space.Matter.Span.Clear();
        }
        ReadOnlySpan<int> borders = [0, coreRows.First, coreRows.End, down.Length];
        for (int i = 0; i < lights.Length; i++)
        {
            BeamLight light = lights[i];
            space.Ahead = i + 1 < lights.Length ? lights[i + 1].Field.Strip(strip)
                : next >= 0 ? lights[0].Field.Strip(next) : default;
            Gather(light.Field, strip, space);
            for (int part = 0; part < 3; part++)
            {
                fixed (float* absorbed = &(part == 1 ? light.AbsorbedInCore : light.AbsorbedInMargin)[strip * Lines])
                {
                    light.Screen.Apply<T>(voxels + borders[part] * IMatter.RowStride, space.Lines.Start + borders[part] * Element,
                        borders[part + 1] - borders[part], light.Field.Components, _stride, absorbed);
                }
            }
            Scatter(light.Field, strip, space);
        }
    }

    private void Step(BeamLight light, int band, bool isLast, Workspace space)
    {
        if (band >= light.Field.Bands)
            return;
        Load(light.Field, band, space, isTransformed: true);
        // A screen stands in the middle of its slice. The half step before the first leaves a plane wave as it is.
        (isLast ? light.LastStep : light.Step)
            .Apply<T>(band, isLast ? 0.5f : 1, space.Lines.Start, light.Field.Components, _stride);
        Store(light.Field, band, space, isTransformed: true);
    }

    [MethodImpl(Hot)]
    private void Gather(WaveField field, int strip, Workspace space)
    {
        for (int component = 0; component < field.Components; component++)
        {
            float* line = space.Lines.At(component * _stride, _stride), source = field.At(component, strip, 0);
            foreach (int place in field.Orders.Places)
            {
                for (int lane = 0; lane < Element; lane += T.Count)
                    T.Load(source + lane).Store(line + place * Element + lane);
                source += Element;
            }
            foreach (int place in field.Orders.DroppedPlaces)
            {
                for (int lane = 0; lane < Element; lane += T.Count)
                    default(T).Store(line + place * Element + lane);
            }
            down.Inverse<T>(line, space);
        }
    }

    [MethodImpl(Hot)]
    private void Scatter(WaveField field, int strip, Workspace space)
    {
        T scale = 1f / down.Length;
        for (int component = field.Components - 1; component >= 0; component--)
        {
            float* line = space.Lines.At(component * _stride, _stride), target = field.At(component, strip, 0);
            down.Forward<T>(line, space);
            foreach (int place in field.Orders.Places)
            {
                for (int lane = 0; lane < Element; lane += T.Count)
                    (T.Load(line + place * Element + lane) * scale).Store(target + lane);
                target += Element;
            }
        }
    }

    private void Load(WaveField field, int band, Workspace space, bool isTransformed)
    {
        for (int component = 0; component < field.Components; component++)
        {
            float* line = space.Lines.At(component * _stride, _stride);
            for (int strip = 0; strip < _strips; strip++)
                Transposition.Apply<T>(field.At(component, strip, band * Lines), line + strip * Lines * Element);
            if (isTransformed)
                across.Forward<T>(line, space);
        }
    }

    private void Store(WaveField field, int band, Workspace space, bool isTransformed)
    {
        for (int component = field.Components - 1; component >= 0; component--)
        {
            float* line = space.Lines.At(component * _stride, _stride);
            if (isTransformed)
                across.Inverse<T>(line, space);
            for (int strip = 0; strip < _strips; strip++)
                Transposition.Apply<T>(line + strip * Lines * Element, field.At(component, strip, band * Lines));
        }
    }
}
