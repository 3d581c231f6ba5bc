using FiberSim.Core.Numerics;

namespace FiberSim.Core.Fibers.Design;

/// <summary>A bundle whose seeds are placed, and whose fibers are built a batch at a time.</summary>
internal sealed class LaidBundle
{
    // A point is held up to three times: as built, as its bundle is placed, and as the model is.
    private const int BytesPerPoint = 3 * 32, PointsAtOnce = 1 << 18;

    private readonly CenterLines _centerLines;
    private readonly FiberBuilder _builder;

    /// <summary>The fibers of an imported model, which keep their bundles.</summary>
    private readonly StreamedFiber[]? _imported;

    public LaidBundle(BundleDesign design, RandomStream random, bool fillsExactly)
    {
        design = fillsExactly ? Filling.Exactly(design, random.For(0), random.For(1)) : design;
        (Design, _centerLines) = (design, design.Shape.Lay(design, random.For(0)));
        if (_centerLines.Count == 0 && !design.Shape.IsEmpty)
            throw new InputException("no seed falls into its cross-section; lower spacing, or give count");
        _builder = new FiberBuilder(design, _centerLines, random.For(1));
        Points = design.Shape.IsEmpty ? 0 : _builder.EstimatePoints();
        if (!(Points <= (double)PointsAtOnce * _centerLines.Count))
            RequireMemory(Points);

        FiberStream? source = design.Shape is ImportedShape imported ? FiberStream.Of(imported.Model) : null;
        _imported = source?.Fibers.ToArray();
        Cells = [.. design.Placement.ApplyToCells(source?.Outline.Cells ?? [])];
        IReadOnlyList<Bundle> bundles = source?.Outline.Bundles ?? [new Bundle([])];

        // What the design says of name, layers and fixing replaces what an imported bundle brings.
        Outlines = [.. bundles.Select((bundle, index) => bundle with
        {
            Name = design.Name.Length == 0 ? bundle.Name : bundles.Count == 1 ? design.Name : $"{design.Name} {index + 1}",
            Layers = design.Layers.Count > 0 ? design.Layers : bundle.Layers,
            IsFixed = design.IsFixed || bundle.IsFixed,
        })];
    }

    public BundleDesign Design { get; }

    /// <summary>About how many points its fibers have before they are cut.</summary>
    public double Points { get; }

    /// <summary>The bundles that it becomes, without their fibers: one, unless it is imported.</summary>
    public IReadOnlyList<Bundle> Outlines { get; }

    /// <summary>The cell bodies that an imported model brings.</summary>
    public IReadOnlyList<FiberPoint> Cells { get; }

    /// <summary>Refuses a model that is to be held whole, and cannot be.</summary>
    public static void RequireMemory(double points)
    {
        MemoryBudget.Require(
            BytesPerPoint * points, $"a model of {points:G3} points", "raise segment-length, and check the units of the sizes");
        if (points > int.MaxValue / 2)
            throw new InputException($"the model would have {points:G3} points, and 1E+09 are the most; raise segment-length");
    }

    /// <summary>The fibers before they are placed, with their bundles counted among <see cref="Outlines"/>.</summary>
    public IEnumerable<StreamedFiber> Build(RunContext context, Action<double> reportShare)
    {
        int count = _centerLines.Count, atOnce = (int)Math.Clamp(PointsAtOnce / (Points / count), 1, count);
        for (int first = 0; first < count; first += atOnce)
        {
            reportShare((double)first / count);
            var fibers = new StreamedFiber[Math.Min(atOnce, count - first)];
            InputException.Naming(Design.Origin, () => context.For(fibers.Length, index => fibers[index] = Build(first + index)));
            foreach (StreamedFiber fiber in fibers)
                yield return fiber;
        }
    }

    private StreamedFiber Build(int index) => new(
        _imported?[index].Bundle ?? 0, _builder.Build(index), _builder.GRatioOf(index, _imported?[index].GRatio ?? double.NaN));
}
