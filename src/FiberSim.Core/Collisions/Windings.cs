using FiberSim.Core.Fibers;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Collisions;

/// <summary>The directions in which a straight fiber runs into one of its own copies.</summary>
internal static class Windings
{
    /// <summary>
    /// In cells along an axis: of the windings that are proposed, and of those that are taken if they fit exactly.
    /// </summary>
    private const int MostProposed = 3, MostCells = 8;

    /// <summary>In degrees.</summary>
    private const double Exactly = 0.02;

    /// <summary>The steps of the shortest winding along a direction.</summary>
    /// <param name="lattice">The cell.</param>
    /// <param name="direction">The fibers' mean axis.</param>
    /// <param name="tolerance">How far they may be turned, in degrees.</param>
    /// <param name="diameter">The thickest one's, which must fit between its own turns.</param>
    public static Vec3 Along(Lattice lattice, Vec3 direction, double tolerance, double diameter)
    {
        double Miss(Vec3 steps) => AngleBetween(lattice.ShiftOf(steps), direction);
        bool HasRoom(Vec3 steps) => Neighbors(lattice, steps) is not [var nearest, ..] || nearest.Length >= diameter;
        static bool IsShort(Vec3 steps) =>
            Math.Max(Math.Max(Math.Abs(steps.X), Math.Abs(steps.Y)), Math.Abs(steps.Z)) <= MostProposed;

        Vec3[] all = [.. StepsWithin(lattice, MostCells).OrderBy(steps => lattice.ShiftOf(steps).Length)];
        Vec3 fitting = all.FirstOrDefault(steps => Miss(steps) <= (IsShort(steps) ? tolerance : Exactly) && HasRoom(steps));
        if (fitting != default)
            return fitting;
        Vec3 proposed = lattice.ShiftOf(all.Where(IsShort).OrderBy(steps => Math.Round(Miss(steps), 6)).First(HasRoom));
        throw new InputException($"at {Describe(direction)} its fibers cannot close on themselves in the `period` " +
            $"{lattice.Period}; the nearest that can is {Describe(proposed)}");
    }

    /// <summary>The copies of a line along a winding, as seen along it, from the nearest on.</summary>
    public static Vec3[] Neighbors(Lattice lattice, Vec3 winding)
    {
        Vec3 along = lattice.ShiftOf(winding).Normalized();
        return [.. StepsWithin(lattice, MostCells / 2 + 1).Where(steps => steps.Cross(winding) != default)
            .Select(lattice.ShiftOf).Select(shift => shift - shift.Dot(along) * along).OrderBy(offset => offset.Length)];
    }

    /// <summary>In degrees, from 0 to 180.</summary>
    public static double AngleBetween(Vec3 a, Vec3 b) => double.RadiansToDegrees(Math.Atan2(a.Cross(b).Length, a.Dot(b)));

    private static string Describe(Vec3 axis)
    {
        (double direction, double inclination) = AxisAngles.Of(axis.Normalized());
        (direction, inclination) = direction > 179.995 ? (0, -inclination) : (direction, inclination);
        return FormattableString.Invariant(
            $"direction {Math.Round(direction, 2) + 0.0}° and inclination {Math.Round(inclination, 2) + 0.0}°");
    }

    private static IEnumerable<Vec3> StepsWithin(Lattice lattice, int most)
    {
        IEnumerable<int> On(int axis) => lattice.Repeats(axis) ? Enumerable.Range(-most, 2 * most + 1) : [0];
        return from x in On(0) from y in On(1) from z in On(2) where (x, y, z) != (0, 0, 0) select new Vec3(x, y, z);
    }
}
