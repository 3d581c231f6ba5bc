using FiberSim.Core.Numerics;

namespace FiberSim.Core.Fibers.Design;

/// <summary>Adds cell bodies one by one. A scattered one tries random places until it touches no earlier one.</summary>
internal static class CellPlacer
{
    private const int MostTries = 2000, BytesPerCell = 200;

    public static void Add(List<FiberPoint> cells, CellDesign design, RandomStream random, RunContext context)
    {
        cells.AddRange(design.Centers.Select((center, index) => new FiberPoint(center, design.Radii.Draw(random.For(~index)))));
        if (design.Scattered is not (int count, Box box))
            return;
        MemoryBudget.Require((double)BytesPerCell * count, $"a group of {count} cell bodies", "lower count");

        // The large ones go first, while there is still room for them.
        double[] radii = [.. Enumerable.Range(0, count).Select(index => design.Radii.Draw(random.For(index))).OrderDescending()];
        var grid = new Neighbours(2 * cells.Select(cell => cell.Radius).Concat(radii).DefaultIfEmpty(1).Max());
        cells.ForEach(grid.Add);
        foreach ((int placed, double radius) in radii.Index())
        {
            context.Cancellation.ThrowIfCancellationRequested();
            cells.Add(FindRoom(radius, box, grid, ref random) ?? throw new InputException(
                $"only {placed} of {count} cell bodies found room; lower count or radius, or enlarge the box"));
            grid.Add(cells[^1]);
        }
    }

    private static FiberPoint? FindRoom(double radius, Box box, Neighbours grid, ref RandomStream random)
    {
        for (int attempt = 0; attempt < MostTries; attempt++)
        {
            var center = new Vec3(
                random.NextUniform(box.Low.X, box.High.X),
                random.NextUniform(box.Low.Y, box.High.Y),
                random.NextUniform(box.Low.Z, box.High.Z));
            if (!grid.Touches(new FiberPoint(center, radius)))
                return new FiberPoint(center, radius);
        }
        return null;
    }

    /// <summary>Spheres sorted into cubes whose edge is the largest diameter, so that only adjacent cubes can touch.</summary>
    private sealed class Neighbours(double edge)
    {
        private readonly Dictionary<(int, int, int), List<FiberPoint>> _cubes = [];

        public void Add(FiberPoint sphere)
        {
            _cubes.TryAdd(CubeOf(sphere), []);
            _cubes[CubeOf(sphere)].Add(sphere);
        }

        public bool Touches(FiberPoint sphere)
        {
            (int x, int y, int z) = CubeOf(sphere);
            for (int near = 0; near < 27; near++)
            {
                if (_cubes.TryGetValue((x + near % 3 - 1, y + near / 3 % 3 - 1, z + near / 9 - 1), out List<FiberPoint>? others)
                    && others.Exists(other => (other.Position - sphere.Position).Length < other.Radius + sphere.Radius))
                {
                    return true;
                }
            }
            return false;
        }

        private (int, int, int) CubeOf(FiberPoint sphere) =>
            ((int)Math.Floor(sphere.Position.X / edge), (int)Math.Floor(sphere.Position.Y / edge),
                (int)Math.Floor(sphere.Position.Z / edge));
    }
}
