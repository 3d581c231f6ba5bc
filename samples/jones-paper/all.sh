#!/bin/sh
# The simulations of Menzel et al. 2015: the error against Bear and Schmitt, the retardation curves and the resolution.
# It writes into the current folder and takes a few minutes. The plots need Python with h5py and matplotlib.
set -eu
here=$(dirname "$0")
sh "$here/bear-schmitt.sh"
sh "$here/resolution.sh"
sh "$here/retardation-curves.sh"
