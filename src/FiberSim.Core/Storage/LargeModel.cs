using FiberSim.Core.Fibers;
using FiberSim.Core.Formats.Hdf5;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Storage;

/// <summary>Stretches of a model's fibers, in its order, with all its bundles.</summary>
/// <param name="Model">The stretches, as fibers.</param>
/// <param name="FirstPoints">For each, the row of its first point in the file.</param>
internal sealed record Excerpt(FiberModel Model, long[] FirstPoints);

/// <summary>A part of a larger box, which holds the sides that it shares with the next part only if it comes later.</summary>
internal readonly record struct ModelPage(Box Box, Box Whole)
{
    /// <summary>Whether this is the one page in which a box within the whole begins. The box then touches it.</summary>
    public bool HasStartOf(Box other) => Vec3.Max(other.Low, Whole.Low) is var place
        && place.X >= Box.Low.X && (place.X < Box.High.X || Box.High.X == Whole.High.X)
        && place.Y >= Box.Low.Y && (place.Y < Box.High.Y || Box.High.Y == Whole.High.Y);
}

/// <summary>
/// Reads boxes of a fibers file. If its index is missing, or no longer fits its points, one is built in memory, which gives
/// the same. Several threads may read at once.
/// </summary>
internal sealed class LargeModel
{
    private const int SampledRuns = 32;

    private readonly Lazy<SpatialIndex?> _ofFile;
    private readonly Lazy<SpatialIndex> _built;

    public LargeModel(Hdf5Reader file, StoredFibers stored)
    {
        Stored = stored;
        _ofFile = new(() => SpatialIndex.Open(file) is { } index && index.RunCount == stored.CountRuns()
            && index.Sample(SampledRuns).All(run => TryRead([run]) is not null) ? index : null);
        _built = new(() => SpatialIndex.Build(sorter =>
        {
            foreach ((long number, long firstPoint, FiberPoint[] points) in stored.Numbered())
                sorter.Add(number, firstPoint, points);
        }));
    }

    public StoredFibers Stored { get; }

    /// <summary>About so many points lie in one of <see cref="PagesOf"/>.</summary>
    public required double PointsInPage { get; init; }

    /// <inheritdoc cref="SpatialIndex.Whole"/>
    public Box RoughBounds => Index.Whole;

    private SpatialIndex Index => _built.IsValueCreated ? _built.Value : _ofFile.Value ?? _built.Value;

    /// <summary>Whether what lies in a box is little enough to be read at once.</summary>
    public bool Fits(Box box) => PointsIn(box) <= 2.5 * PointsInPage;

    /// <summary>
    /// What fibers are made of depends on whether any of their bundle has a g-ratio. Where a part of the model has lost all
    /// those, it gets a fiber of one point that has one, and that fills no voxel.
    /// </summary>
    public FiberModel WithSpecimens(FiberModel part) => part with
    {
        Bundles = [.. part.Bundles.Select((bundle, index) => !bundle.HasGRatios && Stored.FirstGRatioIn(index) is { } ratio
            ? bundle with
            {
                Fibers = [.. bundle.Fibers, [new FiberPoint(default, 1)]],
                GRatios = [.. bundle.Fibers.Select(_ => double.NaN), ratio],
            }
            : bundle)],
    };

    /// <summary>Divides a box in x and y into parts that are small enough to hold. Parts without fibers are left out.</summary>
    public IEnumerable<ModelPage> PagesOf(Box box)
    {
        const int MostHalvings = 24;
        var whole = new Box(Vec3.Max(box.Low, RoughBounds.Low), Vec3.Min(box.High, RoughBounds.High));
        Stack<(Box Page, int Depth)> pending = new(box.Overlaps(RoughBounds) ? [(whole, 0)] : []);
        while (pending.TryPop(out (Box Page, int Depth) next))
        {
            (Box page, Vec3 middle, double points) = (next.Page, next.Page.Center, PointsIn(next.Page));
            if (points <= PointsInPage || next.Depth == MostHalvings)
            {
                if (Index.Reaches(page))
                    yield return new ModelPage(page, whole);
                continue;
            }
            bool isWide = page.Size.X > page.Size.Y;
            Vec3 low = isWide ? page.Low with { X = middle.X } : page.Low with { Y = middle.Y };
            Vec3 high = isWide ? page.High with { X = middle.X } : page.High with { Y = middle.Y };
            pending.Push((page with { Low = low }, next.Depth + 1));
            pending.Push((page with { High = high }, next.Depth + 1));
        }
    }

    /// <summary>
    /// The runs of segments that may reach a box, if their radii are multiplied by a scale, and its cell bodies.
    /// </summary>
    public Excerpt Near(Box box, double radiusScale = 1)
    {
        Excerpt found = TryRead(Index.Find(box, radiusScale)) ?? TryRead(_built.Value.Find(box, radiusScale))
            ?? throw new InputException($"{Stored.Path}: it changed while it was read; run the command again");
        FiberPoint[] cells = [.. found.Model.Cells.Where(cell => cell.Bounds.Overlaps(box))];
        return found with { Model = found.Model with { Cells = cells } };
    }

    /// <summary>Each segment whose bounds reach a box, once, a page at a time.</summary>
    public IEnumerable<IEnumerable<(FiberPoint Start, FiberPoint End)>> SegmentsIn(Box box) => PagesOf(box).Select(page =>
        Near(page.Box).Model.Fibers.SelectMany(fiber => fiber.Zip(fiber.Skip(1)))
            .Where(ends =>
                ends.First.Bounds.Union(ends.Second.Bounds) is var bounds && bounds.Overlaps(box) && page.HasStartOf(bounds)));

    private double PointsIn(Box box) => Index.ShareIn(box) * Stored.PointCount;

    /// <summary>Null if a run is not what the index says of it.</summary>
    private Excerpt? TryRead(List<(FiberRun Run, RunBounds Bounds)> runs)
    {
        if (!runs.TrueForAll(run => Stored.Holds(run.Run)))
            return null;
        List<StreamedFiber> stretches = [];
        List<long> firstPoints = [];
        for (int first = 0, last; first < runs.Count; first = last + 1)
        {
            FiberRun start = runs[first].Run;
            for (last = first; last + 1 < runs.Count && runs[last + 1].Run.Follows(runs[last].Run);)
                last++;
            FiberPoint[] points = Stored.ReadPoints(start.FirstPoint, runs[last].Run.End - start.FirstPoint);
            for (int index = first; index <= last; index++)
            {
                (FiberRun run, RunBounds bounds) = runs[index];
                if (RunBounds.Of(points.AsSpan((int)(run.FirstPoint - start.FirstPoint), (int)run.Count)) != bounds)
                    return null;
            }
            stretches.Add(Stored.Describe(start.Fiber, points));
            firstPoints.Add(start.FirstPoint);
        }
        return new Excerpt(new FiberStream(Stored.Outline, stretches).Collect(), [.. firstPoints]);
    }
}
