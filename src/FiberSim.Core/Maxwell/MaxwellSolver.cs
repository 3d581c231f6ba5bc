using FiberSim.Core.Fibers;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Maxwell;

/// <summary>The 3D-PLI measurement by Maxwell's equations, on a Yee grid in single precision.</summary>
public static class MaxwellSolver
{
    /// <summary>Sends a plane wave through a box of a fiber model, until the field behind it is steady.</summary>
    /// <exception cref="InputException">A setting is out of range, or the grid does not fit in memory.</exception>
    public static MaxwellResult Solve(FiberModel model, MaxwellSettings settings, RunContext? context = null)
    {
        ArgumentNullException.ThrowIfNull(model);
        ArgumentNullException.ThrowIfNull(settings);
        settings.AddTo(new SettingList());
        return new MaxwellJob(MaxwellJob.SampleOf(model, settings), settings).Run(context ?? RunContext.Default)!;
    }
}
