#!/bin/bash
# A shell pipeline that chains the stages through their files, and simulates in two parts side by side.
# Usage: pipeline.sh [FOLDER]
set -euo pipefail

study=$(dirname "$0")/pipeline.toml
out=${1:-pipeline-out}

fibersim generate "$study" -o "$out/fibers.h5"
fibersim solve "$out/fibers.h5" --config "$study" -o "$out/solved.h5"

parts=()
for part in 0 1; do
  fibersim simulate "$out/solved.h5" --config "$study" --part "$part/2" --threads 1 -o "$out/part-$part.h5" >/dev/null &
  parts+=("$!")
done
for process in "${parts[@]}"; do wait "$process"; done
fibersim merge "$out"/part-[01].h5 -o "$out/measurement.h5"
rm "$out"/part-[01].h5

fibersim analyze "$out/measurement.h5" --config "$study" -o "$out/maps.h5"
fibersim render "$out/maps.h5" --weight retardation -o "$out/fom.png"
