using FiberSim.Core.Numerics;

namespace FiberSim.Core.Fibers.Design;

/// <summary>Turns a bundle's centre lines into fibers: points, radius, sheath, nodes, beads, waves, tilt and jitter.</summary>
internal sealed class FiberBuilder(BundleDesign design, CenterLines centerLines, RandomStream random)
{
    private const int PointsPerWave = 12, DiametersBetweenBeads = 5;

    // Each feature has its own stream, so that a sweep over one leaves the others as they are.
    private enum Purpose { Radius, Nodes, Undulation, Tilt, Jitter, Myelin, Beads }

    /// <summary>About how many points all fibers will have.</summary>
    public double EstimatePoints()
    {
        // Curves are costly to lay, and those of one bundle differ little in length.
        int samples = Math.Min(centerLines.Count, centerLines.AreSmooth ? 4 : 64);
        return centerLines.Count * Enumerable.Range(0, samples).Average(sample =>
        {
            Polyline line = centerLines.Line((int)((long)sample * centerLines.Count / samples));
            double ofNodes = 3 * line.Length / design.Nodes?.Spacing ?? 0;
            double ofBeads = 2 * line.Length / BeadSpacing(line) ?? 0;
            return line.Length / SegmentLength(line) + ofNodes + ofBeads + (centerLines.AreSmooth ? 2 : line.Points.Length);
        });
    }

    /// <summary>Given the one that the fiber brings along. Both are NaN for none.</summary>
    public double GRatioOf(int index, double own) =>
        design.Myelination?.Draw(RadiusOf(index), own, random.For(index).For((int)Purpose.Myelin)) ?? own;

    /// <summary>Before beads and nodes change it.</summary>
    public double RadiusOf(int index) => design.Radii?.Draw(random.For(index).For((int)Purpose.Radius))
        ?? centerLines.Line(index).Points.Average(point => point.Radius);

    public FiberPoint[] Build(int index)
    {
        RandomStream Stream(Purpose purpose) => random.For(index).For((int)purpose);

        Polyline line = centerLines.Line(index);
        double? radius = design.Radii?.Draw(Stream(Purpose.Radius));
        Constrictions? nodes = design.Nodes is { } wanted
            ? new Constrictions(wanted, design.SegmentLength ?? Diameter(line), line.Length, Stream(Purpose.Nodes))
            : null;
        Beads? beads = BeadSpacing(line) is { } spacing
            ? new Beads(design.Beading!.Amplitude, spacing, Stream(Purpose.Beads).NextUniform())
            : null;
        List<double> distances = Subdivide(Knots(line, nodes, beads), SegmentLength(line));
        var fiber = new FiberPoint[distances.Count];
        for (int i = 0; i < fiber.Length; i++)
        {
            FiberPoint point = line.At(distances[i]);
            double scale = (nodes?.ScaleAt(distances[i]) ?? 1) * (beads?.ScaleAt(distances[i]) ?? 1);
            fiber[i] = point with { Radius = (radius ?? point.Radius) * scale };
        }
        if (design.Undulation is (double amplitude, double wavelength))
            Undulate(fiber, distances, amplitude, wavelength, Stream(Purpose.Undulation));
        if (design.WatsonKappa is not null && !centerLines.AreDispersed && line.Length > 0)
            Tilt(fiber, line, Stream(Purpose.Tilt));
        if (design.Jitter > 0)
            Jitter(fiber, Stream(Purpose.Jitter));
        return fiber;
    }

    private static List<double> Subdivide(IEnumerable<double> knots, double segmentLength)
    {
        List<double> distances = [0];
        foreach (double knot in knots)
        {
            double start = distances[^1], span = knot - start;
            if (span <= 1e-12 * knot)
                continue;
            for (int step = 1, steps = (int)Math.Round(span / segmentLength); step < steps; step++)
                distances.Add(start + span * step / steps);
            distances.Add(knot);
        }
        return distances;
    }

    private static void Undulate(
        FiberPoint[] fiber, List<double> distances, double amplitude, double wavelength, RandomStream random)
    {
        Triad[] frames = Triad.Carry(fiber);
        double plane = random.NextUniform(0, 360), phase = random.NextUniform();
        for (int i = 0; i < fiber.Length; i++)
        {
            double offset = amplitude * double.SinPi(2 * (distances[i] / wavelength + phase));
            fiber[i] = fiber[i] with
            {
                Position = fiber[i].Position + offset * frames[Math.Min(i, frames.Length - 1)].Spoke(plane),
            };
        }
    }

    /// <summary>The distances at which the fiber must have a point.</summary>
    private IEnumerable<double> Knots(Polyline line, Constrictions? nodes, Beads? beads)
    {
        double[] corners = centerLines.AreSmooth ? [line.Length] : line.Distances;
        return nodes is null && beads is null
            ? corners
            : corners.Concat(nodes?.Knots() ?? []).Concat(beads?.Knots(line.Length) ?? []).Order();
    }

    private double? BeadSpacing(Polyline line) =>
        design.Beading is { Amplitude: > 0 } beading ? beading.Spacing ?? DiametersBetweenBeads * Diameter(line) : null;

    private double Diameter(Polyline line) => 2 * (design.Radii?.Mean ?? line.Points.Average(point => point.Radius));

    /// <summary>A straight stretch that nothing disturbs needs no points.</summary>
    private double SegmentLength(Polyline line)
    {
        const double None = double.PositiveInfinity;
        double wave = Math.Min(design.Undulation?.Wavelength ?? None, BeadSpacing(line) ?? None);
        bool isDisturbed = wave < None || centerLines.AreSmooth || design.Jitter > 0;
        return design.SegmentLength ?? (isDisturbed ? Math.Min(Diameter(line), wave / PointsPerWave) : None);
    }

    /// <summary>Turns the fiber about its middle, as its axis there turns.</summary>
    private void Tilt(FiberPoint[] fiber, Polyline line, RandomStream stream)
    {
        Vec3 middle = line.At(0.5 * line.Length).Position, along = line.At(0.501 * line.Length).Position - middle;
        Triad before = Triad.Level(along.LengthSquared > 0 ? along : Vec3.UnitX);
        Triad after = Watson.Tilt(before, design.WatsonKappa, stream);
        for (int i = 0; i < fiber.Length; i++)
            fiber[i] = fiber[i] with { Position = middle + before.Transfer(fiber[i].Position - middle, after) };
    }

    private void Jitter(FiberPoint[] fiber, RandomStream stream)
    {
        for (int i = 0; i < fiber.Length; i++)
        {
            var shift = new Vec3(stream.NextUniform(-1, 1), stream.NextUniform(-1, 1), stream.NextUniform(-1, 1));
            fiber[i] = fiber[i] with { Position = fiber[i].Position + design.Jitter * shift };
        }
    }

    /// <summary>One fiber's nodes of Ranvier. Only those are made that keep half their length away from its ends.</summary>
    private sealed class Constrictions
    {
        private readonly RanvierNodes _nodes;
        private readonly double _halfLength, _first, _count;

        public Constrictions(RanvierNodes nodes, double segmentLength, double fiberLength, RandomStream random)
        {
            _nodes = nodes;
            _halfLength = nodes.Length / 2 ?? Math.Min(segmentLength, nodes.Spacing / 4);
            _first = 2 * _halfLength + nodes.Spacing * random.NextUniform();
            _count = Math.Max(0, Math.Floor((fiberLength - 2 * _halfLength - _first) / nodes.Spacing) + 1);
        }

        public IEnumerable<double> Knots() => Enumerable.Range(0, (int)_count).Select(node => _first + node * _nodes.Spacing)
            .SelectMany(center => new[] { center - _halfLength, center, center + _halfLength });

        public double ScaleAt(double distance)
        {
            double nearest = Math.Round((distance - _first) / _nodes.Spacing);
            double away = Math.Abs(distance - (_first + nearest * _nodes.Spacing)) / _halfLength;
            return nearest >= 0 && nearest < _count && away < 1 - 1e-9 ? double.Lerp(_nodes.Scale, 1, away) : 1;
        }
    }
}
