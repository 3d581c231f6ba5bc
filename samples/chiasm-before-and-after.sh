#!/bin/sh
# The orientation map of the optic chiasm before and after its collisions are solved, as in figure 11 of Matuschke et al.
# It writes into the current folder. Further arguments go to "simulate", such as --voxel 0.5 for a quicker look.
set -eu
fibersim init optic-chiasm
fibersim generate optic-chiasm.toml -o before.h5
fibersim solve before.h5 --config optic-chiasm.toml -o after.h5

for model in before after; do
  fibersim simulate "$model.h5" --config optic-chiasm.toml "$@" -o "$model-measurement.h5"
  fibersim analyze "$model-measurement.h5" --config optic-chiasm.toml -o "$model-maps.h5"
  fibersim render "$model-maps.h5" --config optic-chiasm.toml --size 440 -o "$model-fom.png"
done
