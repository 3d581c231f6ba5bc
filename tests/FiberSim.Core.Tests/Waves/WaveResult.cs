using System.Numerics;
using FiberSim.Core.Fibers;
using FiberSim.Core.Numerics;
using FiberSim.Core.Polarimetry;
using FiberSim.Core.Tests.Tissue;
using FiberSim.Core.Tissue;
using FiberSim.Core.Waves;

namespace FiberSim.Core.Tests.Waves;

/// <summary>A run of the wave calculus in memory.</summary>
internal sealed class WaveResult
{
    public static readonly SimulationSettings Planar =
        new() { Calculus = Calculus.Wave, Views = [default], Rotations = [0, 60, 120] };
    public static readonly WaveSettings Periodic = new() { Sides = WaveSides.Periodic };

    public WaveResult(ITissue tissue, SimulationSettings settings, WaveSettings wave, int threads = 1, bool? isWide = null,
        int parts = 1)
    {
        var recording = new Simulation(tissue.Grid, settings) { IsWide = isWide ?? WideLanes.IsAccelerated };
        var simulation = new WaveSimulation(recording, wave);
        var path = new WavePath(simulation, tissue);
        (Measurement, Findings, Tiles) = (new(recording), new(path, simulation.Beams[0]), simulation.Tiling.Count);
        Field = new Complex[2, tissue.Grid.Rows, tissue.Grid.Columns];
        Findings.WriteField = (voxels, values) =>
        {
            for (int i = 0; i < values.Length / 2; i++)
            {
                (long component, long place) = Math.DivRem(i, voxels.Count);
                Field[component, voxels.Rows.First + place / voxels.Columns.Count,
                    voxels.Columns.First + place % voxels.Columns.Count] =
                    new Complex(values[2 * i], values[2 * i + 1]);
            }
        };

        void Take(SimulatedBand band)
        {
            Measurement.Take(band);
            for (int rank = 0; settings.ScattersLight && band.Rows.First == 0 && rank < Directions.Length; rank++)
                Directions[rank] = band.Truth(GroundTruth.Fields + rank)[0];
        }

        for (int part = 0; part < parts; part++)
        {
            simulation.Run(path, Findings, recording.Layout.Grid.AllRows.Share(part, parts), Take,
                new RunContext { Threads = threads });
        }
    }

    public SimulatedMeasurement Measurement { get; }
    public WaveFindings Findings { get; }
    public long Tiles { get; }
    public Complex[,,] Field { get; }

    /// <summary>The true directions of the first pixel, for scattered light imaging.</summary>
    public float[] Directions { get; } = new float[DirectionPeaks.Most];

    public float[] Images => Measurement.Images.ToArray();

    public static WaveResult Of(FiberModel model, SimulationSettings settings, WaveSettings wave) =>
        new(Sections.Of(model, settings.Tissue), settings, wave);

    /// <summary>The mean of one image.</summary>
    public double Mean(int image) => Images.Chunk((int)Measurement.Layout.Grid.Count).ElementAt(image).Average();
}
