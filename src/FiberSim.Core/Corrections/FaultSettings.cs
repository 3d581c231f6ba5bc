using FiberSim.Core.Analysis;
using FiberSim.Core.Numerics;
using FiberSim.Core.Polarimetry;

namespace FiberSim.Core.Corrections;

/// <summary>The faults of a real instrument that a simulation records, so that their corrections can be tried.</summary>
public sealed record FaultSettings
{
    /// <summary>Whether a tilted view is shortened along its azimuth, by the cosine of the stage's tilt in air.</summary>
    public bool Foreshortens { get; init; }

    /// <summary>Each tilted view is shifted at random by up to so many pixels along x and along y.</summary>
    public double ViewShift { get; init; }

    /// <summary>The optics' own |sin δ| at the picture's centre. It varies smoothly, and stays with the camera.</summary>
    public double OpticsRetardation { get; init; }

    /// <summary>The standard deviation of the lamp's brightness from image to image, as a share of it.</summary>
    public double LampFlicker { get; init; }

    /// <summary>The counts at which the camera clips.</summary>
    public double? Saturation { get; init; }

    internal bool IsIdeal => this == new FaultSettings();

    internal void AddTo(SettingList list, SimulationSettings simulation)
    {
        list.Switch("foreshorten", Foreshortens);
        list.Number("view-shift", ViewShift, new Interval(0, 1e6), usual: 0);
        list.Number("optics-retardation", OpticsRetardation, new Interval(0, 0.5), usual: 0);
        list.Number("lamp-flicker", LampFlicker, new Interval(0, 0.2), usual: 0);
        list.Number("saturation", Saturation, Interval.Positive);
        if (simulation.WithMuellerMatrices)
        {
            list.Refuse(
                ["foreshorten", "view-shift"], "the Müller matrices would not move with their views; leave one of them out");
        }
        if (simulation.ScattersLight || HarmonicBasis.HighestOrder(simulation.Rotations) < 2)
            list.Refuse(["optics-retardation"], "it needs polarised light at three or more rotations; leave it out");
    }
}
