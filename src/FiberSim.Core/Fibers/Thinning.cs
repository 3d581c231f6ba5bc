using FiberSim.Core.Numerics;

namespace FiberSim.Core.Fibers;

/// <summary>Every nth fiber of a model, cut down to a box, for a picture of more fibers than can be held.</summary>
/// <param name="Model">The stretches that are kept.</param>
/// <param name="Stride">That n.</param>
internal sealed record Thinning(FiberModel Model, int Stride)
{
    /// <summary>Stretches that lay closer together along their fiber might be taken for fibers that collide.</summary>
    private const int ShortestGap = 6;

    /// <summary>Passes the fibers once, and drops every other of those that it holds whenever they are too many.</summary>
    public static Thinning Of(FiberStream model, Box? box, long mostPoints)
    {
        List<(long Rank, StreamedFiber Stretch)> kept = [];
        (long rank, long points, int stride) = (-1, 0, 1);
        foreach (StreamedFiber fiber in model.Fibers)
        {
            List<Range> ranges = box is { } region ? RangesIn(region, fiber.Points) : [Range.All];
            if (ranges.Count == 0 || ++rank % stride != 0)
                continue;
            foreach (Range range in ranges)
            {
                kept.Add((rank, fiber with { Points = fiber.Points[range] }));
                points += kept[^1].Stretch.Points.Length;
            }
            if (points > mostPoints && rank > 0)
            {
                stride *= 2;
                kept.RemoveAll(other => other.Rank % stride != 0);
                points = kept.Sum(other => (long)other.Stretch.Points.Length);
            }
        }
        return new Thinning((model with { Fibers = kept.Select(other => other.Stretch) }).Collect(), stride);
    }

    private static List<Range> RangesIn(Box box, FiberPoint[] fiber)
    {
        List<Range> ranges = [];
        for (int i = 0; i < Math.Max(1, fiber.Length - 1); i++)
        {
            int next = Math.Min(i + 1, fiber.Length - 1);
            if (!Clipping.Reaches(box, fiber[i], fiber[next]))
                continue;
            if (ranges.Count > 0 && i - ranges[^1].End.Value < ShortestGap)
                ranges[^1] = ranges[^1].Start..(next + 1);
            else
                ranges.Add(i..(next + 1));
        }
        return ranges;
    }
}
