using System.Runtime.CompilerServices;
using FiberSim.Core.Analysis;

namespace FiberSim.Core.Scattering;

/// <summary>Holds the directions that were found against a simulation's true ones.</summary>
internal sealed class DirectionMatch(Band band)
{
    /// <summary>A true direction counts as found if there is one within this angle, in degrees.</summary>
    public const float Tolerance = 10;

    private readonly float[][] _found = [.. SliMap.Directions.Select(name => band[name])];
    private readonly float[][] _true = [.. SliMap.TrueDirections.Select(name => band[name])];

    /// <summary>
    /// The number of true directions, how many of them were found, and the mean angle from each to the nearest that was read,
    /// which is NaN where the truth or the reading has none.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (int True, int Found, float MeanError) At(int pixel)
    {
        (int count, int found, float sum) = (0, 0, 0);
        foreach (float[] truth in _true)
        {
            if (float.IsNaN(truth[pixel]))
                continue;
            float nearest = float.NaN;
            foreach (float[] directions in _found)
                nearest = float.MinNumber(nearest, SliMap.AngleBetween(directions[pixel], truth[pixel]));
            (count, found, sum) = (count + 1, found + (nearest <= Tolerance ? 1 : 0), sum + nearest);
        }
        return (count, found, sum >= 0 && count > 0 ? sum / count : float.NaN);
    }
}
