using System.Numerics;
using FiberSim.Core.Maxwell;
using FiberSim.Core.Numerics;
using FiberSim.Core.Polarimetry;
using FiberSim.Core.Tissue;

namespace FiberSim.Core.Waves;

/// <summary>All that the waves need to know of the section and the instrument. Every tile shares it.</summary>
internal sealed class WavePath
{
    public WavePath(WaveSimulation simulation, ITissue tissue)
    {
        (Settings, Wave, Tiling, Tissue) = (simulation.Settings, simulation.Wave, simulation.Tiling, tissue);
        Refraction = new Refraction(tissue, Wave);
        Reference = Refraction.Reference(Wave.Sides);
        Reach = Math.Max(Background, Reference);
        (Complex x, Complex y) = MaxwellSettings.JonesOf(Wave.Polarization, Wave.PolarizationAngle);
        Incident = Settings.Instrument switch
        {
            Instrument.Sli => [1],
            Instrument.Microscope => [1, 0, 0, 1],
            _ => [x, y],
        };
        if (simulation.Beams.Max(beam => Background * double.Hypot(beam.Ray.X, beam.Ray.Y)) > 0.95 * Refraction.Indices.Min())
        {
            throw new InputException(
                "light this oblique would be reflected whole by the tissue; lower `tilt` or `background-index`");
        }
    }

    public SimulationSettings Settings { get; }
    public WaveSettings Wave { get; }
    public WaveTiling Tiling { get; }
    public ITissue Tissue { get; }
    public VoxelGrid Grid => Tissue.Grid;
    public Refraction Refraction { get; }
    public double Background => Refraction.Background;

    /// <summary>The index of the free steps.</summary>
    public double Reference { get; }

    /// <summary>The largest n sin θ that is followed.</summary>
    public double Reach { get; }

    /// <summary>
    /// The components of the incident light. The microscope's turning polariser needs both linear states. Scattered light
    /// imaging has no filters, and takes a single component.
    /// </summary>
    public Complex[] Incident { get; }

    /// <summary>The number of incident states, each with a power of 1.</summary>
    public int States => (Incident.Length + 1) / 2;

    public IMatter MatterIn(Window tile, bool isWide, int threads) => Tissue is not FiberTissue fibers
        ? new VolumeMatter(Tissue, Refraction, tile, threads)
        : isWide ? new FiberMatter<WideLanes>(fibers, Refraction, tile)
            : new FiberMatter<PortableLanes>(fibers, Refraction, tile);
}
