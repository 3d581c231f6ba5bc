using System.Runtime.InteropServices;
using System.Text.Json.Nodes;
using FiberSim.Core;
using FiberSim.Core.Collisions;
using FiberSim.Core.Fibers;
using FiberSim.Core.Numerics;
using FiberSim.Viz.Drawing;
using FiberSim.Viz.Models;
using SkiaSharp;

namespace FiberSim.Viz.Viewer;

/// <summary>
/// A model as chains of points for a page. Of a large one, every nth fiber is kept, and at need every nth point.
/// </summary>
internal sealed class ModelContents
{
    private const int PointBytes = 4 * PageArrays.Exact + 1, MostPoints = 1_000_000, FewestFibers = 1000;
    private const byte End = 0, Segment = 1, Collision = 2;

    private readonly List<float> _points = [];
    private readonly List<byte> _links = [];
    private readonly JsonArray _bundles = [];
    private readonly Overlaps _overlaps;
    private readonly Box? _region;
    private readonly int _fiberStride, _pointStride, _cellStride;
    private Box _bounds = Box.Empty;
    private int _fibersKept;

    private ModelContents(FiberModel model, Box? region, double mostPoints, RunContext context)
    {
        _region = region;
        _overlaps = Overlaps.Find(model, context, new OverlapScope { Region = region });
        int[] counts =
            [.. model.Fibers.Select(fiber => Stretches(fiber).Sum(stretch => Math.Max(2, stretch.Last - stretch.First + 1)))];
        (double points, int fibers) = (counts.Sum(), counts.Count(count => count > 0));
        double excess = (points + 2.0 * model.Cells.Count(cell => IsShown(cell, cell))) / mostPoints;
        _cellStride = (int)Math.Max(1, Math.Ceiling(excess));
        _fiberStride = Math.Min(_cellStride, Math.Max(1, (int)Math.Ceiling(fibers / Math.Min(FewestFibers, mostPoints / 8))));
        _pointStride = _fiberStride == _cellStride ? 1 : (int)Math.Ceiling(1.2 * excess / _fiberStride);
    }

    /// <summary>Adds what reaches into the region, if there is one. Collisions are found before more is left out.</summary>
    public static void AddTo(PageContents page, string name, Thinning sample, Box? region, RunContext context)
    {
        FiberModel model = sample.Model;
        var contents =
            new ModelContents(model, region, Math.Min(MostPoints, PageArrays.CountIn(page.NextShare(), PointBytes)), context);
        contents.Collect(model);
        if (contents._links.Count == 0)
        {
            page.Remarks.Add($"{name} has no fiber in this region.");
            return;
        }
        if (sample.Stride * contents._fiberStride is > 1 and int stride)
            page.Reductions.Add($"{name}: 1 in {stride} fibers.");
        if (sample.Stride > 1)
        {
            page.Remarks.Add(
                $"In {name}, collisions were looked for among 1 in {sample.Stride} fibers; 'fibersim info' counts all.");
        }
        if (contents._pointStride > 1)
            page.Reductions.Add($"{name}: 1 in {contents._pointStride} points of a fiber.");
        page.Models.Add((JsonNode)new JsonObject
        {
            ["name"] = name,
            ["bounds"] = PageContents.NodeOf(contents._bounds),
            ["points"] = page.Arrays.Add(CollectionsMarshal.AsSpan(contents._points), PageArrays.Exact),
            ["links"] = page.Arrays.Add([.. contents._links]),
            ["bundles"] = contents._bundles,
            ["fibers"] = contents._fibersKept,
            ["collisions"] = contents._overlaps.CollidingSegments,
        });
    }

    private void Collect(FiberModel model)
    {
        int fiberIndex = 0, seen = 0;
        foreach ((int index, Bundle bundle) in model.Bundles.Index())
        {
            int first = _links.Count;
            foreach (FiberPoint[] fiber in bundle.Fibers)
            {
                if (Stretches(fiber).Any() && seen++ % _fiberStride == 0)
                    AddFiber(fiber, fiberIndex);
                fiberIndex++;
            }
            EndBundle(bundle.Name.Length > 0 ? bundle.Name : $"bundle {index}", CategoryColors.Of(index), first);
        }
        int firstCell = _links.Count;
        foreach (FiberPoint cell in model.Cells.Where(cell => IsShown(cell, cell)).Where((_, index) => index % _cellStride == 0))
        {
            AddPoint(cell, Segment);
            AddPoint(cell, End);
        }
        EndBundle("cell bodies", ModelPictures.CellBody, firstCell);
    }

    private void EndBundle(string name, SKColor color, int first)
    {
        if (_links.Count == first)
            return;
        _bundles.Add((JsonNode)new JsonObject
        {
            ["name"] = name,
            ["color"] = PageContents.NodeOf(new Vec3(color.Red, color.Green, color.Blue)),
            ["first"] = first,
            ["count"] = _links.Count - first,
        });
    }

    private void AddFiber(FiberPoint[] fiber, int fiberIndex)
    {
        _fibersKept++;
        foreach ((int first, int last) in Stretches(fiber))
        {
            // A fiber of one point is a sphere: a segment from that point to itself.
            for (int point = first, end = Math.Max(last, first + 1); point < end; point += _pointStride)
            {
                bool collides = false;
                for (int segment = point; segment < Math.Min(end, point + _pointStride); segment++)
                    collides |= _overlaps.Collides(fiberIndex, segment);
                AddPoint(fiber[point], collides ? Collision : Segment);
            }
            AddPoint(fiber[last], End);
        }
    }

    private void AddPoint(FiberPoint point, byte link)
    {
        _points.AddRange((float)point.Position.X, (float)point.Position.Y, (float)point.Position.Z, (float)point.Radius);
        _links.Add(link);
        _bounds = _bounds.Union(point.Bounds);
    }

    /// <summary>The first and last points of each run of segments that are shown.</summary>
    private IEnumerable<(int First, int Last)> Stretches(FiberPoint[] fiber)
    {
        if (fiber is [var only] && IsShown(only, only))
            yield return (0, 0);
        for (int first = 0, last = 0; first < fiber.Length; first = ++last)
        {
            while (last + 1 < fiber.Length && IsShown(fiber[last], fiber[last + 1]))
                last++;
            if (last > first)
                yield return (first, last);
        }
    }

    private bool IsShown(FiberPoint start, FiberPoint end) =>
        _region is not { } region || Clipping.Reaches(region, start, end);
}
