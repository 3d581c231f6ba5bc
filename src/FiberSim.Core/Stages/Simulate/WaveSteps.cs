using FiberSim.Core.Formats.Hdf5;
using FiberSim.Core.Numerics;
using FiberSim.Core.Polarimetry;
using FiberSim.Core.Storage;
using FiberSim.Core.Storage.Measurements;
using FiberSim.Core.Tissue;
using FiberSim.Core.Waves;

namespace FiberSim.Core.Stages;

/// <summary>What <see cref="SimulateStage"/> does for the wave calculus: it chooses the voxel, runs, reports and warns.</summary>
internal sealed class WaveSteps(StageRun run, Simulation recording, WaveSettings settings)
{
    /// <summary>Beyond it, the light that surfaces reflect and the scattering at wide angles no longer can be left out.</summary>
    private const double HighestContrast = 0.2;

    private const double MostLost = 0.3;

    /// <summary>A transform of a length with a larger prime factor takes over twice the time.</summary>
    private const int LargestFastPrime = 23;

    private WaveSimulation Waves { get; } = run.Job.Part is not null && settings.WithField
        ? throw InputException.OfSetting("field", "parts cannot be joined with it; leave out the one or the other")
        : new WaveSimulation(recording, settings);

    /// <summary>
    /// Unless the voxel is given or a volume's own, it is a third of the wavelength in the background. In a periodic box it is a
    /// little less, so that a number of voxels that is quick to transform fills the box's width exactly.
    /// </summary>
    public static TissueSettings WithVoxel(string input, SimulationSettings light, WaveSettings wave)
    {
        using Hdf5Reader? volume = TissueInput.OpenVolume(input);
        if (volume is not null || light.Tissue.VoxelSize is not null)
            return light.Tissue;
        double third = light.Wavelength / 1000 / wave.BackgroundIndex / 3;
        double step = Math.Pow(10, Math.Floor(Math.Log10(third))) / 20;
        double voxel = VoxelGrid.Tidy(Math.Floor(third / step) * step);
        double width = light.Tissue.Box?.Size.X ?? double.NaN;
        if (wave.Sides == WaveSides.Periodic && width / voxel < VoxelGrid.WidestSide)
            voxel = width / LineTransform.FastLength((int)Math.Ceiling(Math.Max(1, width / voxel - 1e-6)));
        return light.Tissue with { VoxelSize = voxel };
    }

    /// <summary>
    /// The default Δn stands for the tissue's measured birefringence, which holds that of its form. Adding it again would cancel
    /// the retardation, and a flat bundle would read as an upright one.
    /// </summary>
    public static WaveSettings WithFormBirefringence(StageRun run, TissueInput input, SimulationSettings light, WaveSettings wave)
    {
        if (wave.WithFormBirefringence is not null || light.ScattersLight || !input.HasUsualBirefringence)
            return wave;
        run.Note("the default Δn is that of whole tissue, so no form birefringence is added, unless `birefringence` is given");
        return wave with { WithFormBirefringence = false };
    }

    public VoxelRange VoxelsFor(IndexRange rows) => Waves.Tiling.VoxelsFor(rows);

    public void Foretell(ITissue tissue, IndexRange rows)
    {
        WavePath path = Announce(tissue);
        double field = settings.WithField ? 4.0 * sizeof(float) * tissue.Grid.Columns * tissue.Grid.Rows : 0;
        DryRun.Report(run, Waves.Memory(rows, run.Context.Threads, tissue is VolumeTissue),
            recording.BytesOfRow * rows.Count + field,
            () => Waves.EstimateSeconds(path, rows, run.Context));
    }

    /// <summary>Begins the file and fills it.</summary>
    public void Simulate(ITissue tissue, IndexRange rows, PictureWriter file, FaultyRecording? faults)
    {
        Waves.RequireMemory(rows, run.Context.Threads, tissue is VolumeTissue);
        WavePath path = Announce(tissue);
        var findings = new WaveFindings(path, Waves.Beams[0]);
        var extras = new WaveWriter(file.File, path, findings);
        Waves.Run(path, findings, rows, new SimulationWriter(file, recording, tissue.HasFiberAxes, faults).Write, run.Context);
        extras.Finish();

        // Single precision leaves noise from the fifth decimal on.
        static ResultValue Share(string name, double share) =>
            ResultValue.Of(name, Math.Round(share, 4) + 0.0) with { Number = share };
        run.Report(Share("transmitted", findings.Transmitted), Share("absorbed", findings.Absorbed),
            Share(Waves.Tiling.IsPeriodic ? "lost" : "lost or left sideways", 1 - findings.Transmitted - findings.Absorbed));
        run.Warn("power-lost", "up to {0} % of the light is scattered too widely for this calculus to follow, " +
            "so the images may be too dark; lower `voxel` or the contrast of index, or thin the section",
            100 * MostLost, Tally.Most(Math.Round(100 * findings.MostLost)));
    }

    private WavePath Announce(ITissue tissue)
    {
        var path = new WavePath(Waves, tissue);
        (WaveTiling tiling, double voxel, double[] indices) = (Waves.Tiling, tissue.Grid.VoxelSize, path.Refraction.Indices);
        string shown = string.Join(", ", indices.Skip(1).Take(8).Select(ResultValue.Format)) + (indices.Length > 9 ? ", …" : "");
        run.Report(new ResultValue("indices", $"{shown} in {ResultValue.Format(path.Background)}") { Numbers = indices });
        run.Report("aperture", settings.ApertureFor(recording.Settings));
        run.Report(new ResultValue("tiles", $"{tiling.Count} of {tiling.Across.Length} × {tiling.Down.Length} voxels, " +
            (tiling.IsPeriodic ? "periodic" : $"with margins of {ResultValue.Format(tiling.Margin * voxel)} µm"), tiling.Count));
        run.Report("beams", Waves.Beams.Length);
        if (path.Refraction.HasFormBirefringence && !recording.Settings.ScattersLight && indices.Distinct().Count() > 1
            && tissue.Materials.Any(material => material.Birefringence != 0))
        {
            run.Note("the fibers' form birefringence opposes myelin's Δn, and can cancel it or turn the direction by 90°; " +
                "`no-form-birefringence` leaves it out");
        }

        double coarsest = Waves.Beams.Min(beam => beam.Wavelength) / 1000 / indices.Max() / 2;
        if (voxel > coarsest)
        {
            run.Warn("voxels-too-coarse-for-waves",
                $"voxels of {ResultValue.Format(voxel)} µm are over half a wavelength in the " +
                $"tissue, and cannot hold all the scattered light; take at most {0.95 * coarsest:G2} µm for `voxel`");
        }
        if (path.Refraction.Contrast > HighestContrast)
        {
            run.Warn("contrast-too-high", $"the refractive indices differ by {path.Refraction.Contrast:G2}, and beyond " +
                $"{HighestContrast} the reflections that this calculus leaves out matter; compare with 'fibersim fdtd'");
        }
        double sharp = settings.ApertureFor(recording.Settings) - settings.RimFor(recording.Settings);
        double widest = path.Background * Waves.Beams.Max(beam => Math.Abs(double.SinPi(beam.Offset.Tilt / 180)));
        if (widest > sharp && !recording.Settings.ScattersLight)
        {
            run.Warn("lamp-wider-than-aperture", "some of the lamp's few plane waves miss the objective, so the brightness is " +
                $"rough; raise `aperture` to {1.25 * widest:G2}, or lower `divergence`");
        }
        foreach (int length in new[] { tiling.Across.Length, tiling.Down.Length }.Distinct())
        {
            if (LineTransform.LargestPrimeOf(length) > LargestFastPrime)
                run.Note($"a side of {length} voxels is slow to transform; one of {LineTransform.FastLength(length)} is quick");
        }
        return path;
    }
}
