#!/bin/sh
# The whole loop of Menzel et al. 2015, section 2.2: serial sections of a crossing and of a kissing model are measured,
# analysed, joined into orientation distributions and tracked by MRtrix3. The model's own distributions are tracked too.
# It writes into the folder tractography and takes a minute. It needs tckgen. MODELS and STREAMLINES (from each end of each
# bundle) narrow the run, and PYTHON names an interpreter with h5py and matplotlib.
set -eu
script=$(cd "$(dirname "$0")" && pwd)/streamlines.py
mkdir -p tractography
cd tractography

for model in ${MODELS:-crossing kissing}; do
  fibersim init "$model" >/dev/null
  fibersim generate "$model.toml" --quiet -o fibers.h5 >/dev/null
  fibersim solve fibers.h5 --config "$model.toml" --quiet -o "$model.h5" >/dev/null

  set --
  for low in -18 -6 6; do
    fibersim simulate "$model.h5" --box="-78,-78,$low,78,78,$((low + 12))" --voxel 0.25 --pixel 2 --noise-gain 3 \
      --seed "$((low + 18))" --quiet -o section.h5 >/dev/null
    fibersim analyze section.h5 --quiet -o "maps$low.h5" >/dev/null
    set -- "$@" "maps$low.h5"
  done
  fibersim odf "$@" --block 3,3,1 --min-retardation 0.015 --quiet -o measured.h5 >/dev/null
  fibersim odf "$model.h5" --reference measured.h5 --quiet -o true.h5 >/dev/null

  "${PYTHON:-python3}" "$script" seeds "$model.h5" >seeds.txt
  for odf in measured true; do
    fibersim convert "$odf.h5" --normalize --quiet -o "$odf.nii" >/dev/null
    for algorithm in iFOD2 SD_Stream; do
      while read -r end sphere direction; do
        MRTRIX_RNG_SEED=1 tckgen "$odf.nii" tracks.tck -algorithm "$algorithm" -seed_sphere "$sphere" \
          -seed_direction "$direction" -seed_unidirectional -select "${STREAMLINES:-250}" \
          -minlength 0.015 -nthreads 0 -quiet -force </dev/null
        fibersim convert tracks.tck --radius 1 --quiet -o "${model}_${odf}_${algorithm}_$end.h5" >/dev/null
      done <seeds.txt
    done
  done
done
# shellcheck disable=SC2086 # The list is split into its words.
"${PYTHON:-python3}" "$script" shares ../tractography.png ${MODELS:-crossing kissing}
