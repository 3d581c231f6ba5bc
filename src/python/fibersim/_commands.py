"""A function for each command.

Generated from the option definitions: FIBERSIM_UPDATE=1 dotnet test -c Release --filter InterfaceTests
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, Literal

from ._outcomes import Result
from ._process import Call, Fields, File, Files

__all__ = [
    "init", "run", "generate", "solve", "voxelize", "simulate", "fdtd", "analyze", "uncertainty", "odf", "render",
    "view", "stats", "convert", "info", "compare", "merge", "submit",
]


def init(
    name: str | None = None, output: File | None = None, *,
    force: bool | None = None,
    config: File | None = None,
    threads: int | None = None,
    seed: int | None = None,
    quiet: bool | None = None,
    verbose: bool | None = None,
) -> str:
    """Writes a sample study to start from.

    It reads a sample; without one, all are listed.

    force: replace files that differ from the sample's
    config: a study whose table for this command gives the options; a flag overrides it
    threads: threads that work at once (default: the CPUs granted by affinity, cgroup or SLURM)
    seed: the seed of all random numbers (default: 0)
    quiet: log warnings and errors only
    verbose: log details, and the stack trace of an unexpected failure
    """
    return Call("init", [] if name is None else name, output, dict(
        force=force, config=config, threads=threads, seed=seed, quiet=quiet, verbose=verbose,
    ), [], []).text()


def run(
    study: File, output: File, *,
    force: bool | None = None,
    dry_run: bool | None = None,
    only: File | Sequence[File] | None = None,
    batch: bool | None = None,
    parts: int | None = None,
    ranks: int | None = None,
    strict: bool | None = None,
    config: File | None = None,
    threads: int | None = None,
    seed: int | None = None,
    quiet: bool | None = None,
    verbose: bool | None = None,
) -> Result:
    """Runs every stage that a study names, and writes pictures and a report.

    It reads a study; stages whose inputs and settings have not changed are skipped.

    force: redo the stages that have not changed, too
    dry_run: list what would run, and run nothing
    only: make one file of the folder, split as [slurm] says, from files that are there: the task of a batch job;
        may be a list
    batch: act as a job of 'submit': wait for a folder that is taken, and with --only, end with 0 where a stage did
        not converge
    parts: the array tasks into which simulate, analyze, uncertainty and each pass over solve's tiles are split
        (default: 1)
    ranks: the MPI ranks of fdtd (default: 1)
    strict: end with exit code 2 and no output at the first warning
    config: a study whose table for this command gives the options; a flag overrides it
    threads: threads that work at once (default: the CPUs granted by affinity, cgroup or SLURM)
    seed: the seed of all random numbers (default: 0)
    quiet: log warnings and errors only
    verbose: log details, and the stack trace of an unexpected failure
    """
    return Call("run", study, output, dict(
        force=force, dry_run=dry_run, only=only, batch=batch, parts=parts, ranks=ranks, strict=strict, config=config,
        threads=threads, seed=seed, quiet=quiet, verbose=verbose,
    ), ["only"], []).result()


def generate(
    study: File, output: File, *,
    scale: float | None = None,
    mirror: Literal["x", "y", "z"] | Sequence[Literal["x", "y", "z"]] | None = None,
    rotate_x: float | None = None,
    rotate_y: float | None = None,
    rotate_z: float | None = None,
    translate: Fields | None = None,
    cut_box: Fields | None = None,
    cut_sphere: Fields | None = None,
    lateral_scale: float | None = None,
    strict: bool | None = None,
    config: File | None = None,
    threads: int | None = None,
    seed: int | None = None,
    quiet: bool | None = None,
    verbose: bool | None = None,
) -> Result:
    """Builds a fiber model from the bundles and cells of a study.

    It reads a study with [[bundle]] tables; the options move and cut the whole model.

    scale: multiplies coordinates and radii (default: 1)
    mirror: the coordinate that changes its sign; may be a list
    rotate_x: turns about the x axis, y towards z, in degrees (default: 0)
    rotate_y: turns about the y axis, z towards x, in degrees (default: 0)
    rotate_z: turns about the z axis, x towards y, in degrees (default: 0)
    translate: X,Y,Z: shifts by this vector, in µm (default: 0,0,0)
    cut_box: X0,Y0,Z0,X1,Y1,Z1: keeps what lies in this box, in µm (default: no cut)
    cut_sphere: X,Y,Z,R: keeps what lies in this sphere, in µm (default: no cut)
    lateral_scale: enlarge the layout in x and y by this factor before it is filled; radii and thickness stay
        (default: 1)
    strict: end with exit code 2 and no output at the first warning
    config: a study whose table for this command gives the options; a flag overrides it
    threads: threads that work at once (default: the CPUs granted by affinity, cgroup or SLURM)
    seed: the seed of all random numbers (default: 0)
    quiet: log warnings and errors only
    verbose: log details, and the stack trace of an unexpected failure
    """
    return Call("generate", study, output, dict(
        scale=scale, mirror=mirror, rotate_x=rotate_x, rotate_y=rotate_y, rotate_z=rotate_z, translate=translate,
        cut_box=cut_box, cut_sphere=cut_sphere, lateral_scale=lateral_scale, strict=strict, config=config,
        threads=threads, seed=seed, quiet=quiet, verbose=verbose,
    ), ["mirror"], []).result()


def solve(
    input: File, output: File | None = None, *,
    segment_length: float | None = None,
    min_bend_radius: float | None = None,
    max_steps: int | None = None,
    period: Fields | None = None,
    region: Fields | None = None,
    pack_to: float | None = None,
    central_box: Fields | None = None,
    tile: float | None = None,
    radius: float | None = None,
    unit_scale: float | None = None,
    group: str | None = None,
    dry_run: bool | None = None,
    tile_pass: int | None = None,
    part: float | str | None = None,
    resume: bool | None = None,
    checkpoint_interval: float | None = None,
    strict: bool | None = None,
    config: File | None = None,
    threads: int | None = None,
    seed: int | None = None,
    quiet: bool | None = None,
    verbose: bool | None = None,
) -> Result:
    """Pushes overlapping fibers apart until none collides.

    It reads a fiber model.

    segment_length: the mean length of segments, in µm; all end within 2/3 L to 4/3 L (default: twice each fiber's
        mean radius, or twice the model's if that is larger)
    min_bend_radius: the least radius of the circle through three points in a row, in µm; 0 sets no limit (default:
        twice each fiber's mean radius)
    max_steps: the step at which to give up, with exit code 3 (default: 100000)
    period: X,Y,Z: the edges of a cell around the origin that repeats, in µm; 0 on an axis that does not (default:
        the model's own, else none)
    region: X0,Y0,Z0,X1,Y1,Z1: the box in which collisions are solved, in µm (default: everywhere)
    pack_to: compress the model until fibers fill this share of the central box, such as 0.75 (default: no
        compression)
    central_box: X0,Y0,Z0,X1,Y1,Z1: the box in which the volume fraction is measured, in µm (default: the middle
        half, along each axis, of the region or else of the result)
    tile: solve from disk to disk in tiles of this edge in x and y, in µm; 0 solves the model whole (default: chosen
        from the model if it gets over 1.5 million points, and else 0)
    radius: the radius of all fibers of the input, in µm; .tck and .trk need it (default: the file's)
    unit_scale: the unit of length in another program's model file, in µm (default: 1000 for .tck and .trk, which
        are in mm; else 1)
    group: the HDF5 group that holds fastPLI's bundles (default: the only one that does)
    dry_run: print the size of the job, its memory, file size and expected time, and write nothing
    tile_pass: take only this pass over the tiles, or a --part of it, as a job array does; 0 makes the tiles, and
        --resume ends the work (default: all)
    part: compute only part I of N, counted from 0, or this SLURM array task's part; 'merge' joins the parts
        (default: the whole)
    resume: go on from OUTPUT.checkpoint or OUTPUT.tiles if it is of the same input and settings, or start anew
    checkpoint_interval: the time between checkpoints, in s; SIGTERM and SIGINT write one too (default: 300)
    strict: end with exit code 2 and no output at the first warning
    config: a study whose table for this command gives the options; a flag overrides it
    threads: threads that work at once (default: the CPUs granted by affinity, cgroup or SLURM)
    seed: the seed of all random numbers (default: 0)
    quiet: log warnings and errors only
    verbose: log details, and the stack trace of an unexpected failure
    """
    return Call("solve", input, output, dict(
        segment_length=segment_length, min_bend_radius=min_bend_radius, max_steps=max_steps, period=period,
        region=region, pack_to=pack_to, central_box=central_box, tile=tile, radius=radius, unit_scale=unit_scale,
        group=group, dry_run=dry_run, tile_pass=tile_pass, part=part, resume=resume,
        checkpoint_interval=checkpoint_interval, strict=strict, config=config, threads=threads, seed=seed, quiet=quiet,
        verbose=verbose,
    ), [], []).result()


def voxelize(
    input: File, output: File | None = None, *,
    box: Fields | None = None,
    voxel: float | None = None,
    layer: Fields | Sequence[Fields] | None = None,
    myelin: Literal["macroscopic", "microscopic"] | None = None,
    g_ratio: float | None = None,
    birefringence: float | None = None,
    myelin_absorption: float | None = None,
    background_absorption: float | None = None,
    cell_absorption: float | None = None,
    depolarization: Fields | None = None,
    flip: bool | None = None,
    radius: float | None = None,
    unit_scale: float | None = None,
    group: str | None = None,
    dry_run: bool | None = None,
    strict: bool | None = None,
    config: File | None = None,
    threads: int | None = None,
    seed: int | None = None,
    quiet: bool | None = None,
    verbose: bool | None = None,
) -> Result:
    """Turns fibers into a compressed volume of labels and optic axes.

    It reads a fiber model, or a volume to cut or turn over.

    box: X0,Y0,Z0,X1,Y1,Z1: the field of view in x and y, and the section in z, in µm (default: the whole model, and
        of a thick one the middle 60 µm)
    voxel: the edge of a voxel, in µm (default: a volume's own; for fibers half the thinnest layer, or coarser for a
        large box)
    layer: SCALE,DN,MU,parallel|radial|none: a shell of all fibers: its radius over the fiber's, Δn, µ in 1/mm, and
        its optic axis; may be a list (default: each bundle's own, else those of --myelin)
    myelin: a preset for all fibers: a clear axon in a sheath with axial or with radial optic axes (default:
        macroscopic, for bundles without layers)
    g_ratio: the preset's axon radius over the fiber's, where a fiber has none of its own (default: 0.7)
    birefringence: the size of the preset's Δn; the model gives the sign (default: 0.001875)
    myelin_absorption: µ in the preset's sheath, in 1/mm (default: 5)
    background_absorption: µ between the fibers, in 1/mm (default: a volume's own, else 0)
    cell_absorption: µ in a model's cell bodies, in 1/mm (default: 2)
    depolarization: RATE,…: how fast polarisation decays in each layer from the inside out, or a volume's labels
        from 1 on, in 1/mm (default: none)
    flip: see the section from its other side, turned over about the y axis
    radius: the radius of all fibers of the input, in µm; .tck and .trk need it (default: the file's)
    unit_scale: the unit of length in another program's model file, in µm (default: 1000 for .tck and .trk, which
        are in mm; else 1)
    group: the HDF5 group that holds fastPLI's bundles (default: the only one that does)
    dry_run: print the size of the job, its memory, file size and expected time, and write nothing
    strict: end with exit code 2 and no output at the first warning
    config: a study whose table for this command gives the options; a flag overrides it
    threads: threads that work at once (default: the CPUs granted by affinity, cgroup or SLURM)
    seed: the seed of all random numbers (default: 0)
    quiet: log warnings and errors only
    verbose: log details, and the stack trace of an unexpected failure
    """
    return Call("voxelize", input, output, dict(
        box=box, voxel=voxel, layer=layer, myelin=myelin, g_ratio=g_ratio, birefringence=birefringence,
        myelin_absorption=myelin_absorption, background_absorption=background_absorption,
        cell_absorption=cell_absorption, depolarization=depolarization, flip=flip, radius=radius, unit_scale=unit_scale,
        group=group, dry_run=dry_run, strict=strict, config=config, threads=threads, seed=seed, quiet=quiet,
        verbose=verbose,
    ), [], ["layer"]).result()


def simulate(
    input: File, output: File | None = None, *,
    box: Fields | None = None,
    voxel: float | None = None,
    layer: Fields | Sequence[Fields] | None = None,
    myelin: Literal["macroscopic", "microscopic"] | None = None,
    g_ratio: float | None = None,
    birefringence: float | None = None,
    myelin_absorption: float | None = None,
    background_absorption: float | None = None,
    cell_absorption: float | None = None,
    depolarization: Fields | None = None,
    flip: bool | None = None,
    radius: float | None = None,
    unit_scale: float | None = None,
    group: str | None = None,
    instrument: Literal["large-area", "microscope", "sli"] | None = None,
    rotations: int | None = None,
    rotation_angles: Fields | None = None,
    tilt: float | None = None,
    stage_tilt: float | None = None,
    tissue_index: float | None = None,
    view: Fields | Sequence[Fields] | None = None,
    wavelength: float | None = None,
    bandwidth: float | None = None,
    divergence: float | None = None,
    lamp_samples: int | None = None,
    intensity: float | None = None,
    pixel: float | None = None,
    blur: float | None = None,
    noise_gain: float | None = None,
    calculus: Literal["jones", "mueller", "wave"] | None = None,
    polarizer_leak: float | None = None,
    retarder_phase: float | None = None,
    mueller_matrix: bool | None = None,
    no_truth: bool | None = None,
    index: float | None = None,
    layer_index: Fields | None = None,
    background_index: float | None = None,
    no_form_birefringence: bool | None = None,
    aperture: float | None = None,
    focus: float | None = None,
    polarization: Literal["circular", "circular-opposite", "linear"] | None = None,
    polarization_angle: float | None = None,
    sides: Literal["open", "periodic"] | None = None,
    tile: float | None = None,
    field: bool | None = None,
    light_angle: float | None = None,
    foreshorten: bool | None = None,
    view_shift: float | None = None,
    optics_retardation: float | None = None,
    lamp_flicker: float | None = None,
    saturation: float | None = None,
    dry_run: bool | None = None,
    part: float | str | None = None,
    strict: bool | None = None,
    config: File | None = None,
    threads: int | None = None,
    seed: int | None = None,
    quiet: bool | None = None,
    verbose: bool | None = None,
) -> Result:
    """Simulates the 3D-PLI measurement of a section, by Jones or Müller calculus or by waves.

    It reads a fiber model, or a volume of voxelize, h5py or fastPLI.

    box: X0,Y0,Z0,X1,Y1,Z1: the field of view in x and y, and the section in z, in µm (default: the whole model, and
        of a thick one the middle 60 µm)
    voxel: the edge of a voxel, in µm (default: a volume's own; for fibers half the thinnest layer, or coarser for a
        large box)
    layer: SCALE,DN,MU,parallel|radial|none: a shell of all fibers: its radius over the fiber's, Δn, µ in 1/mm, and
        its optic axis; may be a list (default: each bundle's own, else those of --myelin)
    myelin: a preset for all fibers: a clear axon in a sheath with axial or with radial optic axes (default:
        macroscopic, for bundles without layers)
    g_ratio: the preset's axon radius over the fiber's, where a fiber has none of its own (default: 0.7)
    birefringence: the size of the preset's Δn; the model gives the sign (default: 0.001875)
    myelin_absorption: µ in the preset's sheath, in 1/mm (default: 5)
    background_absorption: µ between the fibers, in 1/mm (default: a volume's own, else 0)
    cell_absorption: µ in a model's cell bodies, in 1/mm (default: 2)
    depolarization: RATE,…: how fast polarisation decays in each layer from the inside out, or a volume's labels
        from 1 on, in 1/mm (default: none)
    flip: see the section from its other side, turned over about the y axis
    radius: the radius of all fibers of the input, in µm; .tck and .trk need it (default: the file's)
    unit_scale: the unit of length in another program's model file, in µm (default: 1000 for .tck and .trk, which
        are in mm; else 1)
    group: the HDF5 group that holds fastPLI's bundles (default: the only one that does)
    instrument: a preset: the large-area polarimeter (pixels of 64 µm), the microscope (1.33 µm, parts in reverse
        order), or scattered light imaging (6.5 µm, waves; its rotations are 24 azimuths of the light, over 360°)
        (default: the large-area polarimeter's filters, without its camera)
    rotations: the number of filter angles, from 0° in steps of 180°/N (default: 18)
    rotation_angles: DEG,…: any list of filter angles, in degrees (default: those of --rotations)
    tilt: the tilt of the four oblique views inside the tissue, in degrees; 0 gives the planar view only (default:
        5.5)
    stage_tilt: that tilt as the stage has it in air, in degrees (default: --tilt holds)
    tissue_index: the tissue's refractive index, for --stage-tilt (default: 1.45)
    view: TILT,AZIMUTH: one of any list of views, in degrees inside the tissue; may be a list (default: those of
        --tilt)
    wavelength: the light's wavelength, in nm (default: 525)
    bandwidth: the full width of the lamp's spectrum at half its maximum, in nm (default: 0)
    divergence: the σ of the light's angles in the tissue, along each of x and y, in degrees (default: 0)
    lamp_samples: the plane waves that stand for a lamp with --divergence or --bandwidth; the time grows with them
        (default: 8)
    intensity: the unpolarised source, in counts (default: 26000)
    pixel: the edge of a camera's pixel, in µm (default: the instrument's, else one pixel for each voxel and no
        blur)
    blur: the σ of the optics' Gaussian blur, in pixels (default: 0.714)
    noise_gain: the variance of the camera's counts over their mean; 1 is Poisson noise (default: no noise)
    calculus: how the light is described: as rays, or as a wave that refracts and scatters (default: jones, unless
        another option needs mueller or wave)
    polarizer_leak: the share of the crossed polarisation that each polariser lets through (Müller) (default: 0)
    retarder_phase: the retarder's phase shift, in degrees (Müller) (default: 90)
    mueller_matrix: also write each pixel's Müller matrix
    no_truth: leave out the maps of what each pixel really holds
    index: the refractive index of all layers and cell bodies (wave) (default: 1.35 in axons and cell bodies, 1.47
        in myelin)
    layer_index: N,…: one index for each layer from the inside out, or for a volume's labels from 1 on (wave)
        (default: as --index)
    background_index: the refractive index between the fibers and around the section (wave) (default: 1.37)
    no_form_birefringence: leave out what the fibers' surfaces add to Δn, as for a Δn that was fitted to tissue
        (wave)
    aperture: the objective's numerical aperture, n sin θ (wave) (default: 0.02 for --instrument large-area, 0.15
        for microscope and sli, else 1)
    focus: how far the focal plane lies behind the section's middle, in µm (wave) (default: 0)
    polarization: the incident light; circular is that of 3D-PLI (wave) (default: circular)
    polarization_angle: the direction of linear polarisation, in degrees from x (wave) (default: 0)
    sides: whether the model goes on beside the box, or the box repeats (wave) (default: open)
    tile: the longest edge of a tile without its margins, in µm; less saves memory (wave) (default: four margins)
    field: also write the first view's electric field behind the section (wave)
    light_angle: the light's angle from the section's normal, in degrees in air (sli) (default: 45)
    foreshorten: shorten each tilted view along its azimuth, as a tilted stage does
    view_shift: shift each tilted view at random by up to so many pixels along x and y (default: 0)
    optics_retardation: the optics' own |sin δ|, which varies smoothly across the picture (default: 0)
    lamp_flicker: the σ of the lamp's brightness from image to image, as a share of it (default: 0)
    saturation: the intensity at which the camera clips, in counts (default: none)
    dry_run: print the size of the job, its memory, file size and expected time, and write nothing
    part: compute only part I of N, counted from 0, or this SLURM array task's part; 'merge' joins the parts
        (default: the whole)
    strict: end with exit code 2 and no output at the first warning
    config: a study whose table for this command gives the options; a flag overrides it
    threads: threads that work at once (default: the CPUs granted by affinity, cgroup or SLURM)
    seed: the seed of all random numbers (default: 0)
    quiet: log warnings and errors only
    verbose: log details, and the stack trace of an unexpected failure
    """
    return Call("simulate", input, output, dict(
        box=box, voxel=voxel, layer=layer, myelin=myelin, g_ratio=g_ratio, birefringence=birefringence,
        myelin_absorption=myelin_absorption, background_absorption=background_absorption,
        cell_absorption=cell_absorption, depolarization=depolarization, flip=flip, radius=radius, unit_scale=unit_scale,
        group=group, instrument=instrument, rotations=rotations, rotation_angles=rotation_angles, tilt=tilt,
        stage_tilt=stage_tilt, tissue_index=tissue_index, view=view, wavelength=wavelength, bandwidth=bandwidth,
        divergence=divergence, lamp_samples=lamp_samples, intensity=intensity, pixel=pixel, blur=blur,
        noise_gain=noise_gain, calculus=calculus, polarizer_leak=polarizer_leak, retarder_phase=retarder_phase,
        mueller_matrix=mueller_matrix, no_truth=no_truth, index=index, layer_index=layer_index,
        background_index=background_index, no_form_birefringence=no_form_birefringence, aperture=aperture, focus=focus,
        polarization=polarization, polarization_angle=polarization_angle, sides=sides, tile=tile, field=field,
        light_angle=light_angle, foreshorten=foreshorten, view_shift=view_shift, optics_retardation=optics_retardation,
        lamp_flicker=lamp_flicker, saturation=saturation, dry_run=dry_run, part=part, strict=strict, config=config,
        threads=threads, seed=seed, quiet=quiet, verbose=verbose,
    ), [], ["layer", "view"]).result()


def fdtd(
    input: File, output: File, *,
    box: Fields | None = None,
    cell: float | None = None,
    sides: Literal["periodic", "absorbing", "absorbing-x", "absorbing-y"] | None = None,
    layer: Fields | Sequence[Fields] | None = None,
    index: float | None = None,
    layer_index: Fields | None = None,
    absorption: float | None = None,
    layer_absorption: Fields | None = None,
    background_index: float | None = None,
    background_absorption: float | None = None,
    wavelength: float | None = None,
    polarization: Literal["circular", "circular-opposite", "linear"] | None = None,
    polarization_angle: float | None = None,
    incidence: Fields | None = None,
    scheme: Literal["yee", "product-formula"] | None = None,
    time_step: float | None = None,
    steps: int | None = None,
    max_steps: int | None = None,
    tolerance: float | None = None,
    aperture: float | None = None,
    rotations: int | None = None,
    rotation_angles: Fields | None = None,
    intensity: float | None = None,
    pixel: float | None = None,
    blur: float | None = None,
    noise_gain: float | None = None,
    voxel: float | None = None,
    radius: float | None = None,
    unit_scale: float | None = None,
    group: str | None = None,
    resume: bool | None = None,
    checkpoint_interval: float | None = None,
    mpi: bool | None = None,
    mpi_library: File | None = None,
    strict: bool | None = None,
    config: File | None = None,
    threads: int | None = None,
    seed: int | None = None,
    quiet: bool | None = None,
    verbose: bool | None = None,
) -> Result:
    """Simulates the 3D-PLI measurement of a small sample, by Maxwell's equations.

    It reads a fiber model, or a volume of voxelize, h5py or fastPLI.

    box: X0,Y0,Z0,X1,Y1,Z1: the sample, in µm (default: the whole model or volume)
    cell: the edge of a Yee cell, in µm (default: 0.025)
    sides: whether the sample repeats in x and y, or has absorbers beside it, on both axes or on one (default:
        periodic)
    layer: SCALE,DN,MU,parallel|radial|none: a shell of all fibers; only its scale and µ count; may be a list
        (default: each bundle's own, else one clear layer)
    index: the refractive index of fibers and cell bodies (default: 1.47)
    layer_index: N,…: one index for each layer from the inside out, or for a volume's labels from 1 on (default:
        --index for all)
    absorption: µ in all fibers and cell bodies, in 1/mm (default: each layer's own)
    layer_absorption: MU,…: one µ for each layer or label, in 1/mm (default: as --absorption)
    background_index: the refractive index between the fibers and around the box (default: 1.37)
    background_absorption: µ between the fibers, in 1/mm (default: a volume's own, else 0)
    wavelength: the light's wavelength, in nm (default: 525)
    polarization: the incident light; circular is that of 3D-PLI (default: circular)
    polarization_angle: the direction of linear polarisation, in degrees from x (default: 0)
    incidence: TILT,AZIMUTH: the stage's position, as a view of simulate, in degrees; TILT is the angle of incidence
        in the background (default: 0,0)
    scheme: Yee's fast leapfrog, or the product formula, which is stable for any time step (default: yee)
    time_step: the time step, as a multiple of the Courant limit (default: 0.99 for yee, 0.3 for product-formula)
    steps: take exactly this many time steps (default: until the field is steady)
    max_steps: the steps after which an unsteady field gives exit code 3 (default: 40 passages of the light, and at
        least 4000 periods)
    tolerance: the RMS change of a steady field from one window of time to the next, for an incident |E| of 1
        (default: 0.005)
    aperture: the objective's numerical aperture, n sin θ (default: 1)
    rotations: the number of filter angles, from 0° in steps of 180°/N (default: 18)
    rotation_angles: DEG,…: any list of filter angles, in degrees (default: those of --rotations)
    intensity: the unpolarised source, in counts (default: 26000)
    pixel: the edge of a camera's pixel, in µm (default: one pixel for each cell, and no blur)
    blur: the σ of the optics' Gaussian blur, in pixels (default: 0.714)
    noise_gain: the variance of the camera's counts over their mean; 1 is Poisson noise (default: no noise)
    voxel: the edge of a volume's voxels, in µm (default: the volume's own)
    radius: the radius of all fibers of the input, in µm; .tck and .trk need it (default: the file's)
    unit_scale: the unit of length in another program's model file, in µm (default: 1000 for .tck and .trk, which
        are in mm; else 1)
    group: the HDF5 group that holds fastPLI's bundles (default: the only one that does)
    resume: go on from OUTPUT.checkpoint or OUTPUT.tiles if it is of the same input and settings, or start anew
    checkpoint_interval: the time between checkpoints, in s; SIGTERM and SIGINT write one too (default: 300)
    mpi: share the grid among the ranks of mpirun or srun, one slab each
    mpi_library: the library to load for --mpi (default: Open MPI's or MPICH's, whichever started the job)
    strict: end with exit code 2 and no output at the first warning
    config: a study whose table for this command gives the options; a flag overrides it
    threads: threads that work at once (default: the CPUs granted by affinity, cgroup or SLURM)
    seed: the seed of all random numbers (default: 0)
    quiet: log warnings and errors only
    verbose: log details, and the stack trace of an unexpected failure
    """
    return Call("fdtd", input, output, dict(
        box=box, cell=cell, sides=sides, layer=layer, index=index, layer_index=layer_index, absorption=absorption,
        layer_absorption=layer_absorption, background_index=background_index,
        background_absorption=background_absorption, wavelength=wavelength, polarization=polarization,
        polarization_angle=polarization_angle, incidence=incidence, scheme=scheme, time_step=time_step, steps=steps,
        max_steps=max_steps, tolerance=tolerance, aperture=aperture, rotations=rotations,
        rotation_angles=rotation_angles, intensity=intensity, pixel=pixel, blur=blur, noise_gain=noise_gain,
        voxel=voxel, radius=radius, unit_scale=unit_scale, group=group, resume=resume,
        checkpoint_interval=checkpoint_interval, mpi=mpi, mpi_library=mpi_library, strict=strict, config=config,
        threads=threads, seed=seed, quiet=quiet, verbose=verbose,
    ), [], ["layer"]).result()


def analyze(
    inputs: Files, output: File, *,
    inclination: Literal["tilt-fit", "retardation", "myelin", "transmittance"] | None = None,
    gain: float | str | None = None,
    max_trel: float | None = None,
    trel: float | None = None,
    clear_transmittance: float | None = None,
    myelin_transmittance: float | None = None,
    background_transmittance: float | None = None,
    background_retardation: float | None = None,
    keep_background: bool | None = None,
    fourier: int | None = None,
    dataset: str | Sequence[str] | None = None,
    axes: Fields | None = None,
    channel: int | None = None,
    series: int | None = None,
    angles: Fields | None = None,
    tilt: float | None = None,
    view: Fields | Sequence[Fields] | None = None,
    pixel: float | None = None,
    thickness: float | None = None,
    saturation: float | None = None,
    flat: File | Sequence[File] | None = None,
    dark: File | Sequence[File] | None = None,
    flat_level: float | None = None,
    direction_offset: float | None = None,
    clockwise: bool | None = None,
    modality: Literal["pli", "sli"] | None = None,
    transmittance: File | None = None,
    retardation: File | None = None,
    direction: File | None = None,
    mask: File | None = None,
    myelin_thickness: File | None = None,
    radians: bool | None = None,
    mosaic: Fields | None = None,
    correct_flicker: bool | None = None,
    subtract_background: bool | None = None,
    empty_stack: File | Sequence[File] | None = None,
    register: bool | None = None,
    registration_from: File | None = None,
    pli_maps: File | None = None,
    peak_position: Literal["tip", "body"] | None = None,
    part: float | str | None = None,
    prepare: bool | None = None,
    prepared: File | None = None,
    strict: bool | None = None,
    config: File | None = None,
    threads: int | None = None,
    seed: int | None = None,
    quiet: bool | None = None,
    verbose: bool | None = None,
) -> Result:
    """Recovers transmittance, retardation and fiber orientation from a measurement.

    It reads a measurement or maps; or for each view, planar first, a TIFF, NIfTI, HDF5, MATLAB or Zarr stack, or a
    folder of images.

    inclination: where the inclination comes from; only the tilt fit gives its sign (default: tilt-fit with tilted
        views, else what the options and the section allow)
    gain: the camera's variance for each count of intensity, or auto to measure it (default: the file's, else 3)
    max_trel: the tilt fit's upper bound on trel, in quarter waves (default: 1)
    trel: without the tilt fit, the retardance of flat, fully myelinated fibers, in quarter waves (default: found in
        the section)
    clear_transmittance: the transmittance of tissue without myelin, in the input's units (default: found in the
        section)
    myelin_transmittance: the transmittance at full myelin density, in the input's units (default: found in the
        section)
    background_transmittance: no inclination from this brightness on, in the input's units (default: found in the
        section)
    background_retardation: pixels whose |sin δ| is below this get no inclination (default: found in the section)
    keep_background: count glass as tissue: in tissue_mask, and so in summaries, pictures and odfs
    fourier: write the Fourier coefficients to this even order, and the residual (default: none)
    dataset: the HDF5 or Zarr dataset to read; repeat it for several views or ready-made maps; may be a list
        (default: fastPLI's simulation/optic/N, /Image, /pyramid/NN or the only one)
    axes: AXIS,…: the stored array's axes in order, from view, rotation, row (or row-up, if y rises), column and
        channel (default: the file's, where they leave no doubt)
    channel: the channel to read: a colour, or its number from 0 (default: green, in colour images)
    series: the series or stage position to read from a file with several, from 0
    angles: DEG,…: the rotation angle of each image of a view, in degrees (default: the file's, or those in the
        names of a folder's images, else even steps over 180° from 0°)
    tilt: the tilt of the four views after the planar one, inside the tissue, in degrees (default: the file's, else
        5.5)
    view: TILT,AZIMUTH: each stack's view in turn, in degrees; may be a list (default: the file's, else planar and
        then --tilt at 0°, 90°, 180° and 270°)
    pixel: the pixel size, in µm (default: the file's, else unknown)
    thickness: the section's thickness, in µm (default: the file's)
    saturation: the intensity from which on the camera clips, in counts (default: where the values pile up, else the
        largest of their type)
    flat: images without tissue: one, or one for each rotation; repeat it for each view; may be a list
    dark: images without light: one, or one for each rotation; repeat it for each view; may be a list
    flat_level: the intensity that the flat field stands for, in counts (default: its mean)
    direction_offset: where the instrument's 0° points, in degrees; it is added. For sli, the first light, which
        else is at 90° (default: 0)
    clockwise: the instrument counts its angles clockwise
    modality: the instrument: 3D-PLI, or scattered light imaging (default: the file's, else pli)
    transmittance: a ready-made transmittance map, in place of images
    retardation: a ready-made map of |sin δ|, in place of images
    direction: a ready-made direction map, in degrees, in place of images
    mask: an image that is 0 where pixels are left out
    myelin_thickness: a map of the myelin's thickness along the light, in µm
    radians: the map of --direction is in radians
    mosaic: A,B,C,D: a polarisation camera's angles in a cell of 2 × 2 pixels, row by row, in degrees (default:
        none)
    correct_flicker: divide each image by the lamp's brightness, as the glass shows it
    subtract_background: subtract the optics' own birefringence, as the glass shows it
    empty_stack: a stack without tissue, whose birefringence is subtracted; one, or one for each view; may be a list
    register: line the tilted views up with the planar one, by maps found from the mean images
    registration_from: line the views up by the maps in this earlier output of --register
    pli_maps: for sli: the same section's 3D-PLI maps, to tell flat, steep and crossing fibers apart
    peak_position: for sli: the part of a peak whose centroid is its azimuth (default: tip, as published; body where
        the section's peaks are narrower than 2.5 images)
    part: compute only part I of N, counted from 0, or this SLURM array task's part; 'merge' joins the parts
        (default: the whole)
    prepare: write only what all parts must know about the whole section, for --prepared
    prepared: the output of --prepare, in place of working that out again
    strict: end with exit code 2 and no output at the first warning
    config: a study whose table for this command gives the options; a flag overrides it
    threads: threads that work at once (default: the CPUs granted by affinity, cgroup or SLURM)
    seed: the seed of all random numbers (default: 0)
    quiet: log warnings and errors only
    verbose: log details, and the stack trace of an unexpected failure
    """
    return Call("analyze", inputs, output, dict(
        inclination=inclination, gain=gain, max_trel=max_trel, trel=trel, clear_transmittance=clear_transmittance,
        myelin_transmittance=myelin_transmittance, background_transmittance=background_transmittance,
        background_retardation=background_retardation, keep_background=keep_background, fourier=fourier,
        dataset=dataset, axes=axes, channel=channel, series=series, angles=angles, tilt=tilt, view=view, pixel=pixel,
        thickness=thickness, saturation=saturation, flat=flat, dark=dark, flat_level=flat_level,
        direction_offset=direction_offset, clockwise=clockwise, modality=modality, transmittance=transmittance,
        retardation=retardation, direction=direction, mask=mask, myelin_thickness=myelin_thickness, radians=radians,
        mosaic=mosaic, correct_flicker=correct_flicker, subtract_background=subtract_background,
        empty_stack=empty_stack, register=register, registration_from=registration_from, pli_maps=pli_maps,
        peak_position=peak_position, part=part, prepare=prepare, prepared=prepared, strict=strict, config=config,
        threads=threads, seed=seed, quiet=quiet, verbose=verbose,
    ), ["dataset", "flat", "dark", "empty_stack"], ["view"]).result()


def uncertainty(
    inputs: Files, output: File, *,
    method: Literal["gam", "mcmc"] | None = None,
    level: float | None = None,
    effective_samples: int | None = None,
    training_size: int | None = None,
    gam_model: Literal["extended", "paper"] | None = None,
    gam_from: File | None = None,
    sample_pixel: Fields | None = None,
    inclination: Literal["tilt-fit", "retardation", "myelin", "transmittance"] | None = None,
    gain: float | str | None = None,
    max_trel: float | None = None,
    trel: float | None = None,
    clear_transmittance: float | None = None,
    myelin_transmittance: float | None = None,
    background_transmittance: float | None = None,
    background_retardation: float | None = None,
    keep_background: bool | None = None,
    fourier: int | None = None,
    dataset: str | Sequence[str] | None = None,
    axes: Fields | None = None,
    channel: int | None = None,
    series: int | None = None,
    angles: Fields | None = None,
    tilt: float | None = None,
    view: Fields | Sequence[Fields] | None = None,
    pixel: float | None = None,
    thickness: float | None = None,
    saturation: float | None = None,
    flat: File | Sequence[File] | None = None,
    dark: File | Sequence[File] | None = None,
    flat_level: float | None = None,
    direction_offset: float | None = None,
    clockwise: bool | None = None,
    modality: Literal["pli", "sli"] | None = None,
    transmittance: File | None = None,
    retardation: File | None = None,
    direction: File | None = None,
    mask: File | None = None,
    myelin_thickness: File | None = None,
    radians: bool | None = None,
    mosaic: Fields | None = None,
    correct_flicker: bool | None = None,
    subtract_background: bool | None = None,
    empty_stack: File | Sequence[File] | None = None,
    register: bool | None = None,
    registration_from: File | None = None,
    part: float | str | None = None,
    prepare: bool | None = None,
    prepared: File | None = None,
    strict: bool | None = None,
    config: File | None = None,
    threads: int | None = None,
    seed: int | None = None,
    quiet: bool | None = None,
    verbose: bool | None = None,
) -> Result:
    """Analyses a measurement, and adds credible intervals of direction, inclination and trel.

    It reads a measurement or maps; or for each view, planar first, a TIFF, NIfTI, HDF5, MATLAB or Zarr stack, or a
    folder of images.

    method: gam predicts the intervals from a few sampled pixels; mcmc samples every pixel (default: gam)
    level: the share of the posterior that an interval holds (default: 0.95)
    effective_samples: the effective sample size that each sampled pixel is to reach (default: 1000, and more for a
        level below 0.5 or above 0.98)
    training_size: the pixels that are sampled for each predictor of the GAM, and for its check (default: 800)
    gam_model: extended has several terms and a robust loss; paper has the one term of Schmitz et al. 2022 (default:
        extended)
    gam_from: another section's maps or prepared file, whose GAM is checked and used in place of training one
    sample_pixel: COLUMN,ROW: also write this pixel's samples, of which 'render --show corner' draws a corner plot;
        counted from 0 at the top left (default: none)
    inclination: where the inclination comes from; only the tilt fit gives its sign (default: tilt-fit with tilted
        views, else what the options and the section allow)
    gain: the camera's variance for each count of intensity, or auto to measure it (default: the file's, else 3)
    max_trel: the tilt fit's upper bound on trel, in quarter waves (default: 1)
    trel: without the tilt fit, the retardance of flat, fully myelinated fibers, in quarter waves (default: found in
        the section)
    clear_transmittance: the transmittance of tissue without myelin, in the input's units (default: found in the
        section)
    myelin_transmittance: the transmittance at full myelin density, in the input's units (default: found in the
        section)
    background_transmittance: no inclination from this brightness on, in the input's units (default: found in the
        section)
    background_retardation: pixels whose |sin δ| is below this get no inclination (default: found in the section)
    keep_background: count glass as tissue: in tissue_mask, and so in summaries, pictures and odfs
    fourier: write the Fourier coefficients to this even order, and the residual (default: none)
    dataset: the HDF5 or Zarr dataset to read; repeat it for several views or ready-made maps; may be a list
        (default: fastPLI's simulation/optic/N, /Image, /pyramid/NN or the only one)
    axes: AXIS,…: the stored array's axes in order, from view, rotation, row (or row-up, if y rises), column and
        channel (default: the file's, where they leave no doubt)
    channel: the channel to read: a colour, or its number from 0 (default: green, in colour images)
    series: the series or stage position to read from a file with several, from 0
    angles: DEG,…: the rotation angle of each image of a view, in degrees (default: the file's, or those in the
        names of a folder's images, else even steps over 180° from 0°)
    tilt: the tilt of the four views after the planar one, inside the tissue, in degrees (default: the file's, else
        5.5)
    view: TILT,AZIMUTH: each stack's view in turn, in degrees; may be a list (default: the file's, else planar and
        then --tilt at 0°, 90°, 180° and 270°)
    pixel: the pixel size, in µm (default: the file's, else unknown)
    thickness: the section's thickness, in µm (default: the file's)
    saturation: the intensity from which on the camera clips, in counts (default: where the values pile up, else the
        largest of their type)
    flat: images without tissue: one, or one for each rotation; repeat it for each view; may be a list
    dark: images without light: one, or one for each rotation; repeat it for each view; may be a list
    flat_level: the intensity that the flat field stands for, in counts (default: its mean)
    direction_offset: where the instrument's 0° points, in degrees; it is added. For sli, the first light, which
        else is at 90° (default: 0)
    clockwise: the instrument counts its angles clockwise
    modality: the instrument: 3D-PLI, or scattered light imaging (default: the file's, else pli)
    transmittance: a ready-made transmittance map, in place of images
    retardation: a ready-made map of |sin δ|, in place of images
    direction: a ready-made direction map, in degrees, in place of images
    mask: an image that is 0 where pixels are left out
    myelin_thickness: a map of the myelin's thickness along the light, in µm
    radians: the map of --direction is in radians
    mosaic: A,B,C,D: a polarisation camera's angles in a cell of 2 × 2 pixels, row by row, in degrees (default:
        none)
    correct_flicker: divide each image by the lamp's brightness, as the glass shows it
    subtract_background: subtract the optics' own birefringence, as the glass shows it
    empty_stack: a stack without tissue, whose birefringence is subtracted; one, or one for each view; may be a list
    register: line the tilted views up with the planar one, by maps found from the mean images
    registration_from: line the views up by the maps in this earlier output of --register
    part: compute only part I of N, counted from 0, or this SLURM array task's part; 'merge' joins the parts
        (default: the whole)
    prepare: write only what all parts must know about the whole section, for --prepared
    prepared: the output of --prepare, in place of working that out again
    strict: end with exit code 2 and no output at the first warning
    config: a study whose table for this command gives the options; a flag overrides it
    threads: threads that work at once (default: the CPUs granted by affinity, cgroup or SLURM)
    seed: the seed of all random numbers (default: 0)
    quiet: log warnings and errors only
    verbose: log details, and the stack trace of an unexpected failure
    """
    return Call("uncertainty", inputs, output, dict(
        method=method, level=level, effective_samples=effective_samples, training_size=training_size,
        gam_model=gam_model, gam_from=gam_from, sample_pixel=sample_pixel, inclination=inclination, gain=gain,
        max_trel=max_trel, trel=trel, clear_transmittance=clear_transmittance,
        myelin_transmittance=myelin_transmittance, background_transmittance=background_transmittance,
        background_retardation=background_retardation, keep_background=keep_background, fourier=fourier,
        dataset=dataset, axes=axes, channel=channel, series=series, angles=angles, tilt=tilt, view=view, pixel=pixel,
        thickness=thickness, saturation=saturation, flat=flat, dark=dark, flat_level=flat_level,
        direction_offset=direction_offset, clockwise=clockwise, modality=modality, transmittance=transmittance,
        retardation=retardation, direction=direction, mask=mask, myelin_thickness=myelin_thickness, radians=radians,
        mosaic=mosaic, correct_flicker=correct_flicker, subtract_background=subtract_background,
        empty_stack=empty_stack, register=register, registration_from=registration_from, part=part, prepare=prepare,
        prepared=prepared, strict=strict, config=config, threads=threads, seed=seed, quiet=quiet, verbose=verbose,
    ), ["dataset", "flat", "dark", "empty_stack"], ["view"]).result()


def odf(
    inputs: Files, output: File, *,
    block: Fields | None = None,
    degree: int | None = None,
    method: Literal["analytic", "histogram"] | None = None,
    bins: Fields | None = None,
    peaks: int | None = None,
    peak_threshold: float | None = None,
    cluster: float | None = None,
    reference: File | None = None,
    pixel: float | None = None,
    thickness: float | None = None,
    weight: str | None = None,
    min_retardation: float | None = None,
    keep_background: bool | None = None,
    mask: File | Sequence[File] | None = None,
    direction: File | Sequence[File] | None = None,
    inclination: File | Sequence[File] | None = None,
    dataset: str | Sequence[str] | None = None,
    radians: bool | None = None,
    unsigned: bool | None = None,
    grid: File | Sequence[File] | None = None,
    box: Fields | None = None,
    radius: float | None = None,
    unit_scale: float | None = None,
    group: str | None = None,
    strict: bool | None = None,
    config: File | None = None,
    threads: int | None = None,
    seed: int | None = None,
    quiet: bool | None = None,
    verbose: bool | None = None,
) -> Result:
    """Computes orientation distributions of maps or of a fiber model, at all levels of detail.

    It reads the maps of one section, or of several from the lowest z up; or a fiber model; or an odf, to compare it.

    block: X,Y,Z: the finest blocks, in pixels and sections (default: the reference's, else 16,16,1)
    degree: the highest degree of the harmonics; even (default: that of an odf that is read, else 8)
    method: sum the harmonics over the axes, or fit them to a radial histogram (default: analytic)
    bins: LONGITUDES,LATITUDES: a hemisphere's bins (default: 240,60)
    peaks: the most peaks that are kept for a block (default: 3)
    peak_threshold: the least height of a peak, relative to its block's highest (default: 0.25)
    cluster: join blocks whose normalised coefficients all lie within this L2 distance of their parent's (default:
        no clustering)
    reference: an odf on the same blocks, for the angular correlation and the lost peaks; a model takes its grid
        from it
    pixel: the pixel size, in µm (default: the maps'; for a model 1, or what leaves it 2048 pixels wide)
    thickness: the distance from one section to the next, in µm (default: the maps'; a model's box is one section)
    weight: a map, such as retardation, that weighs each pixel (default: all count alike)
    min_retardation: leave out pixels whose retardation is lower
    keep_background: count the pixels outside the maps' tissue_mask too
    mask: an image that is 0 where pixels are left out; repeat it for each section; may be a list
    direction: another program's direction map, in degrees; repeat it for each section; may be a list
    inclination: another program's inclination map, in degrees; repeat it for each section; may be a list
    dataset: the HDF5 or Zarr dataset of --direction; repeat it for that of --inclination; may be a list (default:
        fastPLI's analysis/rofl, the one of that name, or the only one)
    radians: --direction and --inclination are in radians
    unsigned: the inclination has no sign, although its file does not say so
    grid: maps or a measurement whose pixels and section a model takes; repeat it for a stack; may be a list
    box: X0,Y0,Z0,X1,Y1,Z1: the part of a model to divide, in µm (default: that of --grid or --reference, else all)
    radius: the radius of all fibers of the input, in µm; .tck and .trk need it (default: the file's)
    unit_scale: the unit of length in another program's model file, in µm (default: 1000 for .tck and .trk, which
        are in mm; else 1)
    group: the HDF5 group that holds fastPLI's bundles (default: the only one that does)
    strict: end with exit code 2 and no output at the first warning
    config: a study whose table for this command gives the options; a flag overrides it
    threads: threads that work at once (default: the CPUs granted by affinity, cgroup or SLURM)
    seed: the seed of all random numbers (default: 0)
    quiet: log warnings and errors only
    verbose: log details, and the stack trace of an unexpected failure
    """
    return Call("odf", inputs, output, dict(
        block=block, degree=degree, method=method, bins=bins, peaks=peaks, peak_threshold=peak_threshold,
        cluster=cluster, reference=reference, pixel=pixel, thickness=thickness, weight=weight,
        min_retardation=min_retardation, keep_background=keep_background, mask=mask, direction=direction,
        inclination=inclination, dataset=dataset, radians=radians, unsigned=unsigned, grid=grid, box=box, radius=radius,
        unit_scale=unit_scale, group=group, strict=strict, config=config, threads=threads, seed=seed, quiet=quiet,
        verbose=verbose,
    ), ["mask", "direction", "inclination", "dataset", "grid"], []).result()


def render(
    input: File, output: File, *,
    show: str | Sequence[str] | None = None,
    title: str | None = None,
    size: int | None = None,
    region: Fields | None = None,
    colors: Literal["rgb", "hsv-black"] | None = None,
    palette: Literal["gray", "viridis", "diverging", "hue"] | None = None,
    range: Fields | None = None,
    bare: bool | None = None,
    box: Fields | None = None,
    view_from: Fields | None = None,
    plane: Literal["yz", "xz", "xy"] | None = None,
    plane_position: float | None = None,
    color_by: Literal["bundle", "orientation"] | None = None,
    hide_collisions: bool | None = None,
    radius: float | None = None,
    unit_scale: float | None = None,
    group: str | None = None,
    weight: str | None = None,
    view: int | None = None,
    rotation: int | None = None,
    level: int | None = None,
    cluster: float | None = None,
    over: File | None = None,
    background: str | None = None,
    section: int | None = None,
    keep_background: bool | None = None,
    strict: bool | None = None,
    config: File | None = None,
    threads: int | None = None,
    seed: int | None = None,
    quiet: bool | None = None,
    verbose: bool | None = None,
) -> Result:
    """Draws a file as a picture.

    It reads fibers, tissue, a measurement, maps or an odf.

    show: the picture to draw, such as fom or any map's name, or several with commas; 'fibersim info' lists a file's
        pictures; may be a list (default: the file's first)
    title: the heading (default: what the picture shows)
    size: the longer side of the picture, without its frame (default: 800)
    region: COLUMN,ROW,WIDTH,HEIGHT: the pixels of a map to show, from their top left corner (default: all)
    colors: the colours of orientations (default: rgb)
    palette: the colours of a map's values (default: the map's usual ones)
    range: LOW,HIGH: the values at the ends of the colour key, in the map's unit (default: the map's own)
    bare: draw a map alone, one pixel for each, without title, key and scale bar
    box: X0,Y0,Z0,X1,Y1,Z1: the part of a model to show, in µm (default: all)
    view_from: AZIMUTH,ELEVATION: where the eye is for tubes, in degrees; 270,90 looks down as a map does (default:
        270,90 for a flat model, else 300,25)
    plane: the plane of a section through a model or a volume (default: xy)
    plane_position: the section's third coordinate, in µm (default: the middle)
    color_by: what gives fibers their colour (default: bundle, or orientation if there is only one or --colors is
        given)
    hide_collisions: do not mark colliding segments
    radius: the radius of all fibers of the input, in µm; .tck and .trk need it (default: the file's)
    unit_scale: the unit of length in another program's model file, in µm (default: 1000 for .tck and .trk, which
        are in mm; else 1)
    group: the HDF5 group that holds fastPLI's bundles (default: the only one that does)
    weight: a map, such as retardation, that sets the brightness of the orientation map (default: full brightness)
    view: the view of a measurement's image, from 0 (default: 0)
    rotation: the rotation of a measurement's image, from 0 (default: 0)
    level: an odf's level; 0 is the finest (default: 0, or for a picture the finest whose glyphs can be told apart)
    cluster: join blocks whose normalised coefficients all lie within this L2 distance of their parent's (default:
        no clustering)
    over: the maps to draw an odf's glyphs over (default: those that it was made from, if they lie beside it)
    background: the map under the glyphs, or fom (default: retardation, else fom)
    section: a stack's section, from 0 (default: the middle)
    keep_background: show the orientations outside the maps' tissue_mask too
    strict: end with exit code 2 and no output at the first warning
    config: a study whose table for this command gives the options; a flag overrides it
    threads: threads that work at once (default: the CPUs granted by affinity, cgroup or SLURM)
    seed: the seed of all random numbers (default: 0)
    quiet: log warnings and errors only
    verbose: log details, and the stack trace of an unexpected failure
    """
    return Call("render", input, output, dict(
        show=show, title=title, size=size, region=region, colors=colors, palette=palette, range=range, bare=bare,
        box=box, view_from=view_from, plane=plane, plane_position=plane_position, color_by=color_by,
        hide_collisions=hide_collisions, radius=radius, unit_scale=unit_scale, group=group, weight=weight, view=view,
        rotation=rotation, level=level, cluster=cluster, over=over, background=background, section=section,
        keep_background=keep_background, strict=strict, config=config, threads=threads, seed=seed, quiet=quiet,
        verbose=verbose,
    ), ["show"], []).result()


def view(
    inputs: Files, output: File, *,
    title: str | None = None,
    budget: float | None = None,
    region: Fields | None = None,
    box: Fields | None = None,
    colors: Literal["rgb", "hsv-black"] | None = None,
    weight: str | None = None,
    keep_background: bool | None = None,
    radius: float | None = None,
    unit_scale: float | None = None,
    group: str | None = None,
    strict: bool | None = None,
    config: File | None = None,
    threads: int | None = None,
    seed: int | None = None,
    quiet: bool | None = None,
    verbose: bool | None = None,
) -> Result:
    """Writes one interactive page, which needs no server and no network.

    It reads fibers, measurements, maps or odfs.

    title: the page's heading (default: the files' names)
    budget: the most data in the page, in MB, or 12 in a study; more is thinned out (default: 40)
    region: COLUMN,ROW,WIDTH,HEIGHT: the pixels of a map to show, from their top left corner (default: all)
    box: X0,Y0,Z0,X1,Y1,Z1: the part of a model to show, in µm (default: all)
    colors: the colours of orientations (default: rgb)
    weight: a map, such as retardation, that sets the brightness of the orientation map (default: full brightness)
    keep_background: show the orientations outside the maps' tissue_mask too
    radius: the radius of all fibers of the input, in µm; .tck and .trk need it (default: the file's)
    unit_scale: the unit of length in another program's model file, in µm (default: 1000 for .tck and .trk, which
        are in mm; else 1)
    group: the HDF5 group that holds fastPLI's bundles (default: the only one that does)
    strict: end with exit code 2 and no output at the first warning
    config: a study whose table for this command gives the options; a flag overrides it
    threads: threads that work at once (default: the CPUs granted by affinity, cgroup or SLURM)
    seed: the seed of all random numbers (default: 0)
    quiet: log warnings and errors only
    verbose: log details, and the stack trace of an unexpected failure
    """
    return Call("view", inputs, output, dict(
        title=title, budget=budget, region=region, box=box, colors=colors, weight=weight,
        keep_background=keep_background, radius=radius, unit_scale=unit_scale, group=group, strict=strict,
        config=config, threads=threads, seed=seed, quiet=quiet, verbose=verbose,
    ), [], []).result()


def stats(
    input: File, output: File, *,
    labels: File | None = None,
    box: Fields | Sequence[Fields] | None = None,
    keep_background: bool | None = None,
    strict: bool | None = None,
    config: File | None = None,
    threads: int | None = None,
    seed: int | None = None,
    quiet: bool | None = None,
    verbose: bool | None = None,
) -> Result:
    """Sums up maps by region, as a table with a row for each.

    It reads the maps of a section.

    labels: an image of the maps' size, in which each whole number but 0 marks a region
    box: X0,Y0,X1,Y1: a region, in µm; may be a list (default: without --labels, the whole section)
    keep_background: count the pixels outside the maps' tissue_mask too
    strict: end with exit code 2 and no output at the first warning
    config: a study whose table for this command gives the options; a flag overrides it
    threads: threads that work at once (default: the CPUs granted by affinity, cgroup or SLURM)
    seed: the seed of all random numbers (default: 0)
    quiet: log warnings and errors only
    verbose: log details, and the stack trace of an unexpected failure
    """
    return Call("stats", input, output, dict(
        labels=labels, box=box, keep_background=keep_background, strict=strict, config=config, threads=threads,
        seed=seed, quiet=quiet, verbose=verbose,
    ), [], ["box"]).result()


def convert(
    inputs: Files, output: File, *,
    voxel: float | None = None,
    radius: float | None = None,
    unit_scale: float | None = None,
    group: str | None = None,
    model_layout: Literal["fibersim", "fastpli"] | None = None,
    output_group: str | None = None,
    output_unit_scale: float | None = None,
    tube_sides: int | None = None,
    surface: Literal["outer", "inner"] | None = None,
    sphere_spacing: float | None = None,
    map: str | None = None,
    dataset: str | Sequence[str] | None = None,
    axes: Fields | None = None,
    channel: int | None = None,
    series: int | None = None,
    angles: Fields | None = None,
    tilt: float | None = None,
    view: Fields | Sequence[Fields] | None = None,
    pixel: float | None = None,
    thickness: float | None = None,
    saturation: float | None = None,
    flat: File | Sequence[File] | None = None,
    dark: File | Sequence[File] | None = None,
    flat_level: float | None = None,
    direction_offset: float | None = None,
    clockwise: bool | None = None,
    modality: Literal["pli", "sli"] | None = None,
    transmittance: File | None = None,
    retardation: File | None = None,
    direction: File | None = None,
    mask: File | None = None,
    myelin_thickness: File | None = None,
    radians: bool | None = None,
    mosaic: Fields | None = None,
    correct_flicker: bool | None = None,
    subtract_background: bool | None = None,
    empty_stack: File | Sequence[File] | None = None,
    register: bool | None = None,
    registration_from: File | None = None,
    level: int | None = None,
    normalize: bool | None = None,
    strict: bool | None = None,
    config: File | None = None,
    threads: int | None = None,
    seed: int | None = None,
    quiet: bool | None = None,
    verbose: bool | None = None,
) -> Result:
    """Converts between other programs' formats and FiberSim's, by extension.

    It reads volumes (fastPLI's tissue/; beside its images, choose it with `dataset` tissue); models (.h5, also
    fastPLI's, .dat, .csv, .tck, .trk, .swc; as output also .vtp, .ply, .stl); an odf (to .nii or .nii.gz, and back);
    images and maps (.h5, .tif, .nii, .nii.gz, .ome.zarr; to read also .mat, .png and folders), one stack for each view.

    voxel: the edge of a volume's voxels, in µm (default: the file's)
    radius: the radius of all fibers of the input, in µm; .tck and .trk need it (default: the file's)
    unit_scale: the unit of length in another program's model file, in µm (default: 1000 for .tck and .trk, which
        are in mm; else 1)
    group: the HDF5 group that holds fastPLI's bundles (default: the only one that does)
    model_layout: whose layout a model's .h5 output has (default: fibersim, or fastpli with --output-group)
    output_group: the HDF5 group that takes the bundles in fastPLI's layout (default: the root)
    output_unit_scale: the unit of length of a model's output, in µm (default: 1000 for .tck and .trk, which are in
        mm; else 1)
    tube_sides: the corners of a tube's cross-section in .ply and .stl (default: 12)
    surface: whose radii a model's output has: the whole fibers', or their axons' (default: outer)
    sphere_spacing: the most distance between the spheres of a chain in .swc, in radii; 0 writes only the model's
        points (default: 0.5)
    map: the map to write; or 'vectors' for the fibers' unit vectors as NIfTI, 'fom' for their colours as OME-Zarr
        (default: the only one; in OME-Zarr all)
    dataset: the HDF5 or Zarr dataset to read; repeat it for several views or ready-made maps; may be a list
        (default: fastPLI's simulation/optic/N, /Image, /pyramid/NN or the only one)
    axes: AXIS,…: the stored array's axes in order, from view, rotation, row (or row-up, if y rises), column and
        channel (default: the file's, where they leave no doubt)
    channel: the channel to read: a colour, or its number from 0 (default: green, in colour images)
    series: the series or stage position to read from a file with several, from 0
    angles: DEG,…: the rotation angle of each image of a view, in degrees (default: the file's, or those in the
        names of a folder's images, else even steps over 180° from 0°)
    tilt: the tilt of the four views after the planar one, inside the tissue, in degrees (default: the file's, else
        5.5)
    view: TILT,AZIMUTH: each stack's view in turn, in degrees; may be a list (default: the file's, else planar and
        then --tilt at 0°, 90°, 180° and 270°)
    pixel: the pixel size, in µm (default: the file's, else unknown)
    thickness: the section's thickness, in µm (default: the file's)
    saturation: the intensity from which on the camera clips, in counts (default: where the values pile up, else the
        largest of their type)
    flat: images without tissue: one, or one for each rotation; repeat it for each view; may be a list
    dark: images without light: one, or one for each rotation; repeat it for each view; may be a list
    flat_level: the intensity that the flat field stands for, in counts (default: its mean)
    direction_offset: where the instrument's 0° points, in degrees; it is added. For sli, the first light, which
        else is at 90° (default: 0)
    clockwise: the instrument counts its angles clockwise
    modality: the instrument: 3D-PLI, or scattered light imaging (default: the file's, else pli)
    transmittance: a ready-made transmittance map, in place of images
    retardation: a ready-made map of |sin δ|, in place of images
    direction: a ready-made direction map, in degrees, in place of images
    mask: an image that is 0 where pixels are left out
    myelin_thickness: a map of the myelin's thickness along the light, in µm
    radians: the map of --direction is in radians
    mosaic: A,B,C,D: a polarisation camera's angles in a cell of 2 × 2 pixels, row by row, in degrees (default:
        none)
    correct_flicker: divide each image by the lamp's brightness, as the glass shows it
    subtract_background: subtract the optics' own birefringence, as the glass shows it
    empty_stack: a stack without tissue, whose birefringence is subtracted; one, or one for each view; may be a list
    register: line the tilted views up with the planar one, by maps found from the mean images
    registration_from: line the views up by the maps in this earlier output of --register
    level: an odf's level; 0 is the finest (default: 0, or for a picture the finest whose glyphs can be told apart)
    normalize: scale each of an odf's distributions to an integral of 1, in place of its count
    strict: end with exit code 2 and no output at the first warning
    config: a study whose table for this command gives the options; a flag overrides it
    threads: threads that work at once (default: the CPUs granted by affinity, cgroup or SLURM)
    seed: the seed of all random numbers (default: 0)
    quiet: log warnings and errors only
    verbose: log details, and the stack trace of an unexpected failure
    """
    return Call("convert", inputs, output, dict(
        voxel=voxel, radius=radius, unit_scale=unit_scale, group=group, model_layout=model_layout,
        output_group=output_group, output_unit_scale=output_unit_scale, tube_sides=tube_sides, surface=surface,
        sphere_spacing=sphere_spacing, map=map, dataset=dataset, axes=axes, channel=channel, series=series,
        angles=angles, tilt=tilt, view=view, pixel=pixel, thickness=thickness, saturation=saturation, flat=flat,
        dark=dark, flat_level=flat_level, direction_offset=direction_offset, clockwise=clockwise, modality=modality,
        transmittance=transmittance, retardation=retardation, direction=direction, mask=mask,
        myelin_thickness=myelin_thickness, radians=radians, mosaic=mosaic, correct_flicker=correct_flicker,
        subtract_background=subtract_background, empty_stack=empty_stack, register=register,
        registration_from=registration_from, level=level, normalize=normalize, strict=strict, config=config,
        threads=threads, seed=seed, quiet=quiet, verbose=verbose,
    ), ["dataset", "flat", "dark", "empty_stack"], ["view"]).result()


def info(
    input: File, *,
    box: Fields | None = None,
    radius: float | None = None,
    unit_scale: float | None = None,
    group: str | None = None,
    config: File | None = None,
    threads: int | None = None,
    seed: int | None = None,
    quiet: bool | None = None,
    verbose: bool | None = None,
) -> dict[str, Any]:
    """Says what a file holds and how it was made.

    It reads any HDF5 file, or a model in another format.

    box: X0,Y0,Z0,X1,Y1,Z1: where a model's volume fraction, collisions and orientations are measured, in µm
        (default: its bounds)
    radius: the radius of all fibers of the input, in µm; .tck and .trk need it (default: the file's)
    unit_scale: the unit of length in another program's model file, in µm (default: 1000 for .tck and .trk, which
        are in mm; else 1)
    group: the HDF5 group that holds fastPLI's bundles (default: the only one that does)
    config: a study whose table for this command gives the options; a flag overrides it
    threads: threads that work at once (default: the CPUs granted by affinity, cgroup or SLURM)
    seed: the seed of all random numbers (default: 0)
    quiet: log warnings and errors only
    verbose: log details, and the stack trace of an unexpected failure
    """
    return Call("info", input, None, dict(
        box=box, radius=radius, unit_scale=unit_scale, group=group, config=config, threads=threads, seed=seed,
        quiet=quiet, verbose=verbose,
    ), [], []).json()


def compare(
    result: File, reference: File, *,
    rtol: float | None = None,
    atol: float | None = None,
    tolerances: File | None = None,
    dataset: str | Sequence[str] | None = None,
    common: bool | None = None,
    strict: bool | None = None,
    junit: File | None = None,
    picture: File | None = None,
    config: File | None = None,
    threads: int | None = None,
    seed: int | None = None,
    quiet: bool | None = None,
    verbose: bool | None = None,
) -> dict[str, Any]:
    """Says whether two files or output folders agree; exit code 1 if they do not.

    It reads two HDF5 files, models or folders; B is the reference.

    rtol: the relative tolerance (default: 0)
    atol: the absolute tolerance, in each dataset's unit: |a − b| ≤ atol + rtol · |b| (default: 0)
    tolerances: a TOML file with atol and rtol in a table for each dataset, such as [direction] or
        ["maps.h5:truth/*"]
    dataset: a dataset to compare; * stands for any text; may be a list (default: all)
    common: pass over the datasets and files that only one side has
    strict: end with exit code 2 and no output at the first warning
    junit: write a JUnit report, with a test for each dataset
    picture: draw the largest differences
    config: a study whose table for this command gives the options; a flag overrides it
    threads: threads that work at once (default: the CPUs granted by affinity, cgroup or SLURM)
    seed: the seed of all random numbers (default: 0)
    quiet: log warnings and errors only
    verbose: log details, and the stack trace of an unexpected failure
    """
    return Call("compare", [result, reference], None, dict(
        rtol=rtol, atol=atol, tolerances=tolerances, dataset=dataset, common=common, strict=strict, junit=junit,
        picture=picture, config=config, threads=threads, seed=seed, quiet=quiet, verbose=verbose,
    ), ["dataset"], []).json()


def merge(
    inputs: Files, output: File, *,
    strict: bool | None = None,
    config: File | None = None,
    threads: int | None = None,
    seed: int | None = None,
    quiet: bool | None = None,
    verbose: bool | None = None,
) -> Result:
    """Joins the parts of a job into the file that an unsplit run writes.

    It reads all outputs of one job with --part, in any order.

    strict: end with exit code 2 and no output at the first warning
    config: a study whose table for this command gives the options; a flag overrides it
    threads: threads that work at once (default: the CPUs granted by affinity, cgroup or SLURM)
    seed: the seed of all random numbers (default: 0)
    quiet: log warnings and errors only
    verbose: log details, and the stack trace of an unexpected failure
    """
    return Call("merge", inputs, output, dict(
        strict=strict, config=config, threads=threads, seed=seed, quiet=quiet, verbose=verbose,
    ), [], []).result()


def submit(
    study: File, output: File, *,
    dry_run: bool | None = None,
    partition: str | None = None,
    account: str | None = None,
    time: str | None = None,
    cpus: int | None = None,
    memory: str | None = None,
    parts: int | None = None,
    ranks: int | None = None,
    launcher: str | None = None,
    checkpoint_lead: int | None = None,
    max_running: int | None = None,
    max_array_size: int | None = None,
    max_tasks: int | None = None,
    sbatch_option: str | Sequence[str] | None = None,
    strict: bool | None = None,
    config: File | None = None,
    threads: int | None = None,
    seed: int | None = None,
    quiet: bool | None = None,
    verbose: bool | None = None,
) -> str:
    """Runs a study on SLURM; a second call submits only what is missing.

    It reads a study; the options below are also the keys of its [slurm] and [slurm.STAGE].

    dry_run: write the scripts, and submit nothing
    partition: the partition (default: the site's)
    account: the account that is charged (default: the site's)
    time: the time limit of each task (default: the site's)
    cpus: CPUs for each task or rank (default: the site's)
    memory: memory on each node (default: the site's)
    parts: the array tasks into which simulate, analyze, uncertainty and each pass over solve's tiles are split
        (default: 1)
    ranks: the MPI ranks of fdtd (default: 1)
    launcher: what starts those ranks, such as 'srun --mpi=pmix' or mpirun (default: srun)
    checkpoint_lead: how long before the time limit solve and fdtd checkpoint and requeue (default: 120)
    max_running: the most tasks of an array that run at once (default: no limit)
    max_array_size: the most tasks in one array (default: the site's limit)
    max_tasks: the most tasks of the whole submission; beyond it, a task makes several files within its time limit
        (default: one for each file)
    sbatch_option: a further option for sbatch; may be a list
    strict: end with exit code 2 and no output at the first warning
    config: a study whose table for this command gives the options; a flag overrides it
    threads: threads that work at once (default: the CPUs granted by affinity, cgroup or SLURM)
    seed: the seed of all random numbers (default: 0)
    quiet: log warnings and errors only
    verbose: log details, and the stack trace of an unexpected failure
    """
    return Call("submit", study, output, dict(
        dry_run=dry_run, partition=partition, account=account, time=time, cpus=cpus, memory=memory, parts=parts,
        ranks=ranks, launcher=launcher, checkpoint_lead=checkpoint_lead, max_running=max_running,
        max_array_size=max_array_size, max_tasks=max_tasks, sbatch_option=sbatch_option, strict=strict, config=config,
        threads=threads, seed=seed, quiet=quiet, verbose=verbose,
    ), ["sbatch_option"], []).text()
