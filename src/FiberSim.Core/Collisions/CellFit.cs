using FiberSim.Core.Fibers;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Collisions;

/// <summary>A model made into a cell that repeats: cut down to one cell, with the fibers that cross it closed.</summary>
internal sealed class CellFit
{
    /// <summary>Just above the densest packing of equal cylinders, π/√12.</summary>
    private const double Densest = 0.91;

    private readonly Lattice _lattice;
    private double _turns, _closedLength;

    public CellFit(FiberModel model, Vec3 period)
    {
        _lattice = new Lattice(period);
        RequireWidth(model);
        Model = model.Period == period ? Sealed(model) : Fitted(model) with { Period = period };
        if (Model.FiberCount == 0)
            throw new InputException($"no fiber lies in the cell of the `period` {period}; move the model to the origin");
        Fraction = Model.Fibers.Sum(VolumeOf) / (period.X * period.Y * period.Z);
        if (Fraction is > Densest and < double.PositiveInfinity)
        {
            throw new InputException($"the fibers' volume is {Fraction:F2} times the cell's, which cannot hold it; lower the " +
                "bundles' volume-fraction, in sum to about 0.8 for parallel and 0.7 for crossing fibers, or raise `period`");
        }
    }

    public FiberModel Model { get; }

    /// <summary>The fibers' summed volume over the cell's; infinite if an axis is open.</summary>
    public double Fraction { get; }

    /// <summary>The mean angle by which closing turned the fibers, in degrees.</summary>
    public double MeanTurn => _closedLength > 0 ? _turns / _closedLength : 0;

    /// <summary>The fibers that run along an axis that repeats, but too short a way to meet their copies.</summary>
    public int EndingFibers { get; private set; }

    /// <summary>The truncated cones between the points.</summary>
    public static double VolumeOf(FiberPoint[] fiber) => fiber.Zip(fiber.Skip(1)).Sum(ends => Math.PI / 3
        * (ends.Second.Position - ends.First.Position).Length
        * (ends.First.Radius * (ends.First.Radius + ends.Second.Radius) + ends.Second.Radius * ends.Second.Radius));

    private void RequireWidth(FiberModel model)
    {
        double diameter = 2 * FiberStatistics.Radii(model.Fibers.Append([.. model.Cells]))!.Value.Most;
        for (int axis = 0; axis < 3; axis++)
        {
            if (_lattice.Repeats(axis) && _lattice.Period[axis] < diameter)
            {
                throw new InputException($"the `period` of {_lattice.Period[axis]} µm along {"xyz"[axis]} is smaller than the " +
                    $"thickest fiber or cell body, of {diameter:G3} µm; raise it, or give 0 for an axis that does not repeat");
            }
        }
    }

    /// <summary>Ends that meet but for rounding then meet exactly.</summary>
    private FiberPoint[] Sealed(FiberPoint[] fiber) => _lattice.WindingOf(fiber) is var winding && winding != default
        ? [.. fiber[..^1], fiber[0].Shifted(_lattice.ShiftOf(winding))]
        : fiber;

    private FiberModel Sealed(FiberModel model) =>
        model with { Bundles = [.. model.Bundles.Select(bundle => bundle.WithPieces(fiber => [Sealed(fiber)]))] };

    private FiberModel Fitted(FiberModel model)
    {
        Population[][] populations = [.. model.Bundles.Select((bundle, index) => InputException.Naming(
            bundle.Name.Length > 0 ? $"bundle '{bundle.Name}'" : $"bundle {index}",
            () => Population.Of(bundle, _lattice).ToArray()))];
        Box bounds = Population.BoundsOf(populations.SelectMany(some => some).SelectMany(one => one.Courses));
        (Box window, Vec3 center) = WindowOn(bounds, Chains.TypicalRadius(model));
        return new FiberModel([.. model.Bundles.Select((bundle, index) => Fitted(bundle, populations[index], window, center))])
        {
            Cells = [.. model.Cells.Where(cell => window.Contains(cell.Position))],
        };
    }

    /// <summary>
    /// Where the model is larger than the cell, the part nearest to the origin counts, and elsewhere all of it.
    /// </summary>
    private (Box Window, Vec3 Center) WindowOn(Box bounds, double radius)
    {
        (double Center, double Half) On(int axis)
        {
            double half = _lattice.Period[axis] / 2;
            return half > 0 && bounds.Size[axis] > 2.06 * half + 2 * radius
                ? (Math.Clamp(0, bounds.Low[axis] + half, bounds.High[axis] - half), half)
                : (bounds.Center[axis], double.PositiveInfinity);
        }

        Vec3 center = new(On(0).Center, On(1).Center, On(2).Center), reach = new(On(0).Half, On(1).Half, On(2).Half);
        return (new Box(center - reach, center + reach), center);
    }

    private Bundle Fitted(Bundle bundle, Population[] populations, Box window, Vec3 center)
    {
        var fitted = new FiberPoint[]?[bundle.Fibers.Count];
        foreach (Population population in populations)
        {
            Vec3 loop = _lattice.ShiftOf(population.Winding);
            foreach (int index in population.Choose(_lattice, window, center))
            {
                FiberPoint[] fiber = bundle.Fibers[index];
                Vec3 run = Course.Of(fiber).Run, forwards = run.Dot(loop) < 0 ? -loop : loop;
                if (loop == default)
                {
                    fitted[index] = Sealed(fiber);
                    if (Enumerable.Range(0, 3).Any(axis => _lattice.Repeats(axis) && Math.Abs(run[axis]) > run.Length / 2))
                        EndingFibers++;
                }
                else if (_lattice.ShiftOf(_lattice.WindingOf(fiber)) == forwards)
                {
                    fitted[index] = Sealed(fiber);
                }
                else
                {
                    fitted[index] = Course.Close(fiber, forwards, center);
                    _turns += loop.Length * Windings.AngleBetween(run, forwards);
                    _closedLength += loop.Length;
                }
            }
        }
        return bundle.WithPiecesAt(index => fitted[index] is { } fiber ? [fiber] : []);
    }
}
