using FiberSim.Core.Analysis;
using FiberSim.Core.Fibers;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Orientation;

/// <summary>Computes orientation distributions at all levels of detail, from the finest to that of a single block.</summary>
public static class Odf
{
    /// <summary>From maps that are in memory. Pixels with NaN are left out.</summary>
    /// <param name="stack">Their pixels and sections.</param>
    /// <param name="direction">[section, row, column], in degrees.</param>
    /// <param name="inclination">Likewise, with its sign.</param>
    /// <param name="settings">The defaults, if null.</param>
    /// <param name="context">Threads, progress and cancellation.</param>
    /// <exception cref="InputException">The settings do not fit together, or the result does not fit in memory.</exception>
    public static IReadOnlyList<OdfLevel> OfMaps(
        SectionVolume stack, ReadOnlyMemory<float> direction, ReadOnlyMemory<float> inclination,
        OdfSettings? settings = null, RunContext? context = null)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(direction.Length, stack.Pixels.Count * stack.Sections, nameof(direction));
        ArgumentOutOfRangeException.ThrowIfNotEqual(inclination.Length, direction.Length, nameof(inclination));

        MapReader ReaderOf(ReadOnlyMemory<float> map, int section) => (rows, values) =>
            map.Span.Slice((section * stack.Pixels.Rows + rows.First) * stack.Pixels.Columns, values.Length).CopyTo(values);

        OrientationMaps[] sections = [.. Enumerable.Range(0, stack.Sections).Select(section =>
            new OrientationMaps(ReaderOf(direction, section), ReaderOf(inclination, section)))];
        return Compute(stack, grid => new MapAxes(grid, sections), settings, context);
    }

    /// <summary>From a model's segments, each weighted by the volume that it has in a block.</summary>
    /// <param name="stack">The volume to divide, such as that of the model's simulated maps.</param>
    /// <param name="model">The fibers.</param>
    /// <param name="settings">The defaults, if null.</param>
    /// <param name="context">Threads, progress and cancellation.</param>
    /// <exception cref="InputException">The settings do not fit together, or the result does not fit in memory.</exception>
    public static IReadOnlyList<OdfLevel> OfModel(
        SectionVolume stack, FiberModel model, OdfSettings? settings = null, RunContext? context = null)
    {
        ArgumentNullException.ThrowIfNull(model);
        return Compute(stack, grid => new ModelAxes(grid, model), settings, context);
    }

    /// <summary>Makes the runtime compile the kernels.</summary>
    internal static void WarmUp() => OfMaps(
        new SectionVolume(new PixelGrid(1, 2, 1), 1), new float[2], new float[2],
        new OdfSettings { Block = new(1, 1, 1), Degree = 2 }, new RunContext { Threads = 1 });

    internal static OdfLevel[] Collect(OdfSource source, OdfSettings settings, RunContext context)
    {
        OdfLevel[] levels = [.. source.Grid.Pyramid().Select(grid => new OdfLevel(grid, settings.Degree))];
        new OdfPyramid(source, settings).Run(context, (band, _) => band.CopyTo(levels[band.Grid.Level]));
        return levels;
    }

    private static OdfLevel[] Compute(
        SectionVolume stack, Func<OdfGrid, IAxes> axesIn, OdfSettings? settings, RunContext? context)
    {
        if (stack is not { Pixels: { Rows: > 0, Columns: > 0, PixelSize: > 0 }, Sections: > 0, Thickness: > 0 })
            throw new ArgumentException("The stack has no volume.", nameof(stack));
        settings = (settings ?? new OdfSettings()).Checked();
        var source = OdfSource.Of(axesIn(new OdfGrid(stack, settings.Block)), settings);
        return Collect(source, settings, context ?? RunContext.Default);
    }
}
