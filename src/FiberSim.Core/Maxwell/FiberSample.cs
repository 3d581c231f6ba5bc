using FiberSim.Core.Fibers;
using FiberSim.Core.Numerics;
using FiberSim.Core.Tissue;

namespace FiberSim.Core.Maxwell;

/// <summary>A fiber model as the sample. Lengths are in cells, from the centre of the cell in the low corner.</summary>
internal sealed class FiberSample : ISample
{
    private static readonly Layer[] Solid = [new Layer(1, 0, 0, LayerAxis.None)];
    private static readonly Layer[] AxonAndSheath = [new Layer(Axons.UsualGRatio, 0, 0, LayerAxis.None), .. Solid];

    private readonly List<Rod> _rods = [];
    private readonly List<Shell[]> _shellSets = [];

    public FiberSample(FiberModel model, VoxelGrid box, MaxwellSettings settings)
    {
        (Box, Background) = (box, Medium.Of(settings.BackgroundIndex, settings.BackgroundAbsorption ?? 0, settings));
        bool hasGRatios = model.HasGRatios;
        if (model.IsPeriodic)
        {
            double widest = model.Bundles.Select(bundle => LayersOf(bundle, settings)[^1].Scale).Append(1).Max();
            double thickest = FiberStatistics.Radii(model.Fibers)?.Most ?? 0;
            model = Repetition.Over(model, box.Bounds.Grown((widest - 1) * thickest + 3 * box.VoxelSize));
        }
        foreach (Bundle bundle in model.Bundles)
        {
            bool isSheathed = hasGRatios && HasNoLayers(bundle, settings);
            Layer[] layers = isSheathed ? AxonAndSheath : LayersOf(bundle, settings);
            Medium[] media = Medium.OfLayers([.. layers.Select(layer => layer.Absorption)], isSheathed
                ? settings with { LayerIndices = AxonAndSheathIndices(settings) }
                : settings);
            double outermost = layers[^1].Scale;
            int shells = IndexOf([.. layers.Select((layer, i) => new Shell(layer.Scale / outermost, media[i]))]);
            foreach ((int index, FiberPoint[] fiber) in bundle.Fibers.Index())
            {
                double innermost = isSheathed && bundle.GRatioOf(index) is >= 0 and var own ? own : layers[0].Scale / outermost;
                for (int i = 1; i < fiber.Length; i++)
                    Add(fiber[i - 1], fiber[i], outermost, shells, innermost);
            }
        }
        foreach (FiberPoint cell in model.Cells)
            Add(cell, cell, 1, IndexOf([new Shell(1, Medium.Of(settings.Index, settings.Absorption ?? 0, settings))]), 1);
        Media = [Background, .. _shellSets.SelectMany(shells => shells).Select(shell => shell.Medium).Distinct()];
    }

    public VoxelGrid Box { get; }
    public IReadOnlyList<Medium> Media { get; }
    public Medium Background { get; }
    public IReadOnlyList<Rod> Rods => _rods;
    public IReadOnlyList<Shell[]> ShellSets => _shellSets;

    /// <summary>The smallest box of whole cells around a model, or around its cell if it repeats.</summary>
    public static Box BoundsOf(FiberModel model, MaxwellSettings settings)
    {
        Box bounds = new FiberModel([]) { Cells = model.Cells }.Bounds();
        foreach (Bundle bundle in model.Bundles)
        {
            double scale = LayersOf(bundle, settings)[^1].Scale;
            foreach (FiberPoint point in bundle.Fibers.SelectMany(fiber => fiber))
                bounds = bounds.Union(Numerics.Box.Around(point.Position, scale * point.Radius));
        }
        double Down(double value) => VoxelGrid.Tidy(Math.Floor(value / settings.CellSize + 1e-6) * settings.CellSize);
        Vec3 Lowered(Vec3 corner) => new(Down(corner.X), Down(corner.Y), Down(corner.Z));
        return bounds.Low.IsFinite
            ? model.Lattice.Cell(new Box(Lowered(bounds.Low), Vec3.All(0) - Lowered(-bounds.High)))
            : throw new InputException("the model holds no fiber; give one that does, or `box` for an empty sample");
    }

    public ISampleReader OpenReader() =>
        WideLanes.IsAccelerated ? new FiberSampleReader<WideLanes>(this) : new FiberSampleReader<PortableLanes>(this);

    /// <summary>Such fibers are solid, or in a model with g-ratios an axon in a sheath.</summary>
    public static bool HasNoLayers(Bundle bundle, MaxwellSettings settings) => settings.Layers.Count + bundle.Layers.Count == 0;

    /// <summary>Unless they are given, the sheath has the index of fibers.</summary>
    public static IReadOnlyList<double> AxonAndSheathIndices(MaxwellSettings settings) =>
        settings.LayerIndices.Count > 0 ? settings.LayerIndices : [Axons.RefractiveIndex, settings.Index];

    private static Layer[] LayersOf(Bundle bundle, MaxwellSettings settings) =>
        [.. (settings.Layers.Count > 0 ? settings.Layers : bundle.Layers.Count > 0 ? bundle.Layers : Solid)
            .OrderBy(layer => layer.Scale)];

    private int IndexOf(Shell[] shells)
    {
        int known = _shellSets.FindIndex(other => other.SequenceEqual(shells));
        if (known < 0)
            _shellSets.Add(shells);
        return known < 0 ? _shellSets.Count - 1 : known;
    }

    /// <summary>Adds what a segment has in the box, in pieces that fill most of their bounds.</summary>
    private void Add(FiberPoint from, FiberPoint to, double scale, int shells, double innermost)
    {
        (Vec3 start, Vec3 end) = (Box.ToVoxels(from.Position), Box.ToVoxels(to.Position));
        (double startRadius, double endRadius) = (scale * from.Radius / Box.VoxelSize, scale * to.Radius / Box.VoxelSize);
        double reach = Math.Max(startRadius, endRadius) + 2;
        Box near = new Box(Vec3.All(0), new Vec3(Box.Columns, Box.Rows, Box.Slices)).Grown(reach);
        if (Clipping.ToBox(start, end, near) is not var (enter, leave))
            return;

        Vec3 span = (leave - enter) * (end - start);
        double[] extents = [.. new[] { Math.Abs(span.X), Math.Abs(span.Y), Math.Abs(span.Z) }.Order()];
        int pieces = 1 + (int)Math.Min(extents[1] / (2 * reach), 1e4);
        for (int piece = 0; piece < pieces; piece++)
        {
            (double first, double last) =
                (double.Lerp(enter, leave, (double)piece / pieces), double.Lerp(enter, leave, (piece + 1.0) / pieces));
            (Vec3 a, Vec3 b) = (Vec3.Lerp(start, end, first), Vec3.Lerp(start, end, last));
            Box bounds = Numerics.Box.Around(a, reach).Union(Numerics.Box.Around(b, reach));
            _rods.Add(new Rod(a, b - a, double.Lerp(startRadius, endRadius, first), (last - first) * (endRadius - startRadius),
                shells, bounds, innermost > 0 ? innermost : -1));
        }
    }

    /// <summary>A layer, with its outer radius as a share of the fiber's outermost.</summary>
    internal readonly record struct Shell(double Scale, Medium Medium);

    /// <summary>A piece of a segment, whose radius grows by <paramref name="Widening"/> along its axis.</summary>
    /// <remarks>Its innermost shell has a scale of its own, the fiber's g-ratio; an empty one's is negative.</remarks>
    internal sealed record Rod(Vec3 Start, Vec3 Axis, double Radius, double Widening, int Shells, Box Bounds, double Innermost);
}
