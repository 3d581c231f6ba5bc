using FiberSim.Core.Collisions;
using FiberSim.Core.Collisions.Tiles;
using FiberSim.Core.Fibers;
using FiberSim.Core.Formats.Hdf5;
using FiberSim.Core.Numerics;
using FiberSim.Core.Storage;
using FiberSim.Core.Storage.Tiles;

namespace FiberSim.Core.Stages;

/// <summary>Writes the fibers of the last pass, and measures them on the two occasions on which they pass.</summary>
internal static class TiledOutput
{
    private const int PointsAtOnce = 1 << 18;

    public static SolveSummary Write(
        Hdf5Writer file, FiberStream input, FinishedPass last, TilePlan plan, SolverSettings settings, RunContext context)
    {
        var spread = new PointSpread();
        var deformation = new Deformation();
        VolumeFraction? fraction = null;
        Box central = default;
        int sweeps = 0;

        IEnumerable<StreamedFiber> Fibers()
        {
            bool isFirst = sweeps++ == 0;
            if (!isFirst)
                fraction = VolumeFraction.In(central = SolverProblem.CentralBox(settings, () => spread, plan.TypicalRadius));
            long done = 0;
            foreach (List<(StreamedFiber Input, FiberPoint[] Solved)> batch in
                FiberStream.Batches(TileJoiner.Join(input, last), PointsAtOnce, fiber => fiber.Solved.Length))
            {
                context.Report("writing", (sweeps - 1 + Math.Min(1, done / (last.Sum.Points + 1.0))) / 2);
                var changes = new Deformation[isFirst ? batch.Count : 0];
                context.For(changes.Length,
                    index => changes[index] = Deformation.Between(batch[index].Input.Points, batch[index].Solved));
                Array.ForEach(changes, deformation.Add);
                foreach ((StreamedFiber fiber, FiberPoint[] solved) in batch)
                {
                    if (isFirst)
                        spread.Add(solved);
                    fraction?.Add(solved);
                    done += solved.Length;
                    yield return fiber with { Points = solved };
                }
            }
        }

        FiberCounts counts = FibersFile.Write(file, new FiberStream(input.Outline with { Period = default }, Fibers()));
        return new SolveSummary(
            last.Pass.FirstStep, counts.Points, last.Sum.Collisions, last.Sum.Deepest, central, fraction!.Value, deformation);
    }
}
