#!/bin/sh
# The pixel size from which radial myelin acts as the effective model says. Menzel et al. 2015 leave it open, in their
# section 5, for many layers of fibers, for fibers that are not parallel, and for an axon with a birefringence of its own.
# It writes into the folder effective-model and takes two minutes. TISSUES, THICKNESSES (even, in µm) and INCLINATIONS (with 0)
# narrow the run, and PYTHON names an interpreter with h5py, scipy and matplotlib.
set -eu
here=$(dirname "$0") out=effective-model
mkdir -p "$out"

# Prints a block of fibers that are 2 µm thick, with the given keys.
bundle() {
  printf '%s\n' '[[bundle]]' 'shape = "box"' 'box = [-40, -28, -40, 40, 28, 40]' 'radius = 1' "$@"
}

design() {
  case $1 in
    hexagonal) bundle 'arrangement = "hexagonal"' 'spacing = 2.1333' ;;
    parallel | axon) bundle 'volume-fraction = 0.6' ;;
    dispersed) bundle 'volume-fraction = 0.55' 'watson-kappa = 10' ;;
    crossing) bundle 'volume-fraction = 0.27' 'direction = 30' && bundle 'volume-fraction = 0.27' 'direction = 150' ;;
  esac
}

for tissue in ${TISSUES:-hexagonal parallel dispersed crossing axon}; do
  design "$tissue" >"$out/$tissue.toml"
  fibersim generate "$out/$tissue.toml" --quiet -o "$out/fibers.h5" >/dev/null
  fibersim solve "$out/fibers.h5" --segment-length 3 --quiet -o "$out/solved.h5" >/dev/null
  printf '%s\n' '[[bundle]]' 'shape = "file"' 'file = "solved.h5"' >"$out/inclined.toml"

  # Around a fiber, radial axes average to half their Δn along it, with the other sign. The effective model has only that
  # sheath, so it takes the axon's Δn into it, times 4/5: the axon's cross-section over the sheath's.
  if [ "$tissue" = axon ]; then axon=0.0005 effective=-0.0005375; else axon=0 effective=-0.0009375; fi

  for inclination in ${INCLINATIONS:-0 30 60}; do
    fibersim generate "$out/inclined.toml" --rotate-y="-$inclination" --quiet -o "$out/inclined.h5" >/dev/null
    for thickness in ${THICKNESSES:-2 6 20 60}; do
      half=$((thickness / 2)) name=$out/${tissue}_${thickness}_$inclination
      set -- "$out/inclined.h5" --box="-20,-20,-$half,20,20,$half" --voxel 0.125 --tilt 0 --rotations 6 --quiet
      fibersim simulate "$@" --layer "0.666667,$axon,0,parallel" --layer 1,0.001875,0,radial -o "${name}_radial.h5" >/dev/null
      fibersim simulate "$@" --layer 0.666667,0,0,none --layer "1,$effective,0,parallel" -o "${name}_effective.h5" >/dev/null
    done
  done
done
"${PYTHON:-python3}" "$here/pixel-sizes.py" "$out"
