#!/bin/bash
# A regression job for CI, which guards a study's results against reference volumes.
# Usage: regression.sh [FOLDER] compares, and leaves junit.xml and difference.png there; regression.sh --update renews the references.
set -euo pipefail

here=$(dirname "$0")

if [[ ${1:-} == --update ]]; then
  out=$(mktemp -d)
  trap 'rm -rf "$out"' EXIT
  fibersim run "$here/regression.toml" -o "$out"
  mkdir -p "$here/reference"
  cp "$out"/*.h5 "$here/reference/"
  exit
fi

if [[ ! -d $here/reference ]]; then
  echo "There are no references yet; make them with: $0 --update" >&2
  exit 2
fi
out=${1:-regression-out}
# Without --force, the results of an earlier job would count as current, and the program would not be put to the test.
fibersim run "$here/regression.toml" -o "$out" --force
fibersim compare "$out" "$here/reference" --tolerances "$here/tolerances.toml" --junit "$out/junit.xml" --picture "$out/difference.png"
