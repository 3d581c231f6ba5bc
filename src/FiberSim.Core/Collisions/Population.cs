using FiberSim.Core.Fibers;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Collisions;

/// <summary>The fibers of a bundle that run one way, and so share a winding.</summary>
/// <param name="Members">Their indices in the bundle.</param>
/// <param name="Courses">Theirs, all in the same sense.</param>
/// <param name="Winding">Zero for fibers that end.</param>
internal sealed record Population(int[] Members, Course[] Courses, Vec3 Winding)
{
    /// <summary>In degrees: the spread beyond which a bundle holds several populations, and what any may be turned by.</summary>
    private const double WidestSpread = 25, LeastTolerance = 0.25;

    /// <summary>The sine of the angle below which fibers count as lying along the cell's faces.</summary>
    private const double Grazing = 0.05;

    public static IEnumerable<Population> Of(Bundle bundle, Lattice lattice)
    {
        Course[] courses = [.. bundle.Fibers.Select(Course.Of)];
        int[] all = [.. Enumerable.Range(0, courses.Length)];
        if (bundle.Fibers.All(fiber => lattice.WindingOf(fiber) != default))
        {
            return all.GroupBy(fiber => lattice.WindingOf(bundle.Fibers[fiber]))
                .Select(group => new Population([.. group], [.. group.Select(fiber => courses[fiber])], group.Key));
        }
        bool isMixed = AxisOf(courses).Spread > WidestSpread;
        return all.GroupBy(fiber => courses[fiber].Run == default ? -1 : isMixed ? LongestAxis(courses[fiber].Run) : 0)
            .Select(group => Of([.. group], [.. group.Select(fiber => courses[fiber])], bundle, lattice));
    }

    /// <summary>What the straightened fibers cover.</summary>
    public static Box BoundsOf(IEnumerable<Course> courses) => courses.Aggregate(
        Box.Empty, (box, course) => box.Union(Box.Around(course.Start, 0)).Union(Box.Around(course.End, 0)));

    /// <summary>
    /// The members that make up one cell. The chords of an oblique box are pieces of fewer, longer fibers, of which those
    /// are taken that pass the centre more closely than their copies do, until they have the volume that the window held.
    /// </summary>
    public IEnumerable<int> Choose(Lattice lattice, Box window, Vec3 center)
    {
        Vec3 loop = lattice.ShiftOf(Winding);
        IEnumerable<int> all = Enumerable.Range(0, Members.Length);
        if (Winding == default || Courses.All(course => Course.Fits(course.Run.Dot(loop) / loop.Length, loop.Length)))
            return all.Where(i => window.Contains(Courses[i].Middle)).Select(i => Members[i]);

        Vec3 along = loop.Normalized();
        Vec3[] neighbors = [.. Windings.Neighbors(lattice, Winding).DistinctBy(Rounded).Take(24)];

        double Remoteness(int i)
        {
            Vec3 offset = Courses[i].Middle - center;
            offset -= offset.Dot(along) * along;
            return neighbors.Select(copy => offset.Dot(copy) / copy.LengthSquared).DefaultIfEmpty().Max();
        }

        double VolumeOf(Course course) => Clipping.ToBox(course.Start, course.End, window) is (double from, double to)
            ? (to - from) * course.Run.Length * course.CrossSection
            : 0;

        double lacking = Courses.Sum(VolumeOf);
        List<int> chosen = [];
        foreach (int i in all.OrderBy(Remoteness))
        {
            double volume = loop.Length * Courses[i].CrossSection;
            if (lacking < volume / 2)
                continue;
            chosen.Add(Members[i]);
            lacking -= volume;
        }
        return chosen;
    }

    /// <summary>Whether the fibers run along an axis that repeats, however far.</summary>
    private static bool Advances(Vec3 run, Lattice lattice, int axis) =>
        lattice.Repeats(axis) && Math.Abs(run[axis]) > Grazing * run.Length;

    private static Population Of(int[] members, Course[] courses, Bundle bundle, Lattice lattice)
    {
        (Vec3 axis, double spread) = AxisOf(courses);
        courses = [.. courses.Select(course => course.Run.Dot(axis) < 0 ? course with { Run = -course.Run } : course)];
        double margin = 2 * Math.Sqrt(courses.Average(course => course.CrossSection) / Math.PI);
        Vec3 size = BoundsOf(courses).Size, room = lattice.Cell(BoundsOf(courses).Grown(margin)).Size;
        IEnumerable<int> axes = Enumerable.Range(0, 3);
        double longestChord = axes.Min(i => (lattice.Repeats(i) ? room[i] : size[i] + margin) / Math.Abs(axis[i]));
        bool crosses = axes.Any(i => Advances(axis, lattice, i) && size[i] >= 0.9 * room[i])
            && courses.Max(course => course.Run.Length) >= 0.7 * longestChord;
        if (!crosses)
            return new Population(members, courses, default);
        double diameter = 2 * members.Max(fiber => bundle.Fibers[fiber].Max(point => point.Radius));
        double tolerance = LeastTolerance + 3 * spread / Math.Sqrt(members.Length);
        return new Population(members, courses, Windings.Along(lattice, axis, tolerance, diameter));
    }

    /// <summary>The main axis, and the mean angle to it in degrees.</summary>
    private static (Vec3 Axis, double Spread) AxisOf(Course[] courses)
    {
        var axes = new OrientationDistribution(
            [.. courses.Select(course => new FiberPoint[] { new(course.Start, 1), new(course.End, 1) })], null);
        return axes.Length > 0 ? (axes.MainAxis().ToVector(), axes.MeanAngleTo(axes.MainAxis())) : default;
    }

    private static int LongestAxis(Vec3 run) => Enumerable.Range(0, 3).MaxBy(axis => Math.Abs(run[axis]));

    private static Vec3 Rounded(Vec3 offset) => new(Math.Round(offset.X, 6), Math.Round(offset.Y, 6), Math.Round(offset.Z, 6));
}
