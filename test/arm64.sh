#!/usr/bin/env bash
# Runs the tests of the arm64 build under qemu-user, and first holds its output against
# that of this machine's build. Arguments go to 'go test' in place of ./...
set -euo pipefail
cd "$(dirname "$0")/.."
command -v qemu-aarch64 >/dev/null || { echo "qemu-aarch64 is missing: install qemu-user"; exit 1; }
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
export CGO_ENABLED=0 RESOLVENT_CLUSTER='' RESOLVENT_CONFIG=''
GOFLAGS="$(go env GOFLAGS) -trimpath"
export GOFLAGS

go build -o "$work/native" ./cmd/resolvent
GOARCH=arm64 go build -o "$work/arm64" ./cmd/resolvent

# Go fuses multiplications with additions on arm64, so whatever floats decide is at stake:
# boxes, decimals, plots, and the allowances of work behind --certify and formulas.
# same SYSTEM COMMAND FLAGS... compares what both builds print and draw.
same() {
  "$work/native" "$2" "$1" "${@:3}" >"$work/want"
  [ ! -e "$work/plot.svg" ] || { cat "$work/plot.svg" >>"$work/want"; rm "$work/plot.svg"; }
  qemu-aarch64 "$work/arm64" "$2" "$1" "${@:3}" >"$work/got"
  [ ! -e "$work/plot.svg" ] || { cat "$work/plot.svg" >>"$work/got"; rm "$work/plot.svg"; }
  cmp -s "$work/want" "$work/got" || { echo "arm64 differs on: $*"; diff "$work/want" "$work/got" | head; exit 1; }
  compared=$((compared + 1))
}
compared=0
for system in examples/{arm,circle,dihedral,finite-field,porous,tangent,trefoil}.txt; do
  same "$system" solve --plot "$work/plot.svg"
  same "$system" solve --roots complex --precision 200 --split --shape --certify --format json
done
same examples/trefoil.txt solve --plot "$work/plot.svg" --plot-axes x
same examples/katsura-8.ms solve --roots complex --plot "$work/plot.svg"
same examples/katsura-8.ms solve --roots complex --format json
same examples/beside-a-line.txt solve --method homotopy --format json
same examples/dihedral.txt solve --method compose --format json
same examples/porous.txt solve --method ramified --format json
same examples/arm-formula.txt solve --format json
same examples/limit.txt solve --format json
same examples/surface.txt eliminate --keep z
same examples/cusp.sys branches --order 8 --format json
same examples/arm-formula.txt cases --plot "$work/plot.svg"
same examples/arm-formula.txt decompose --format json
echo "$compared outputs are the same bytes on arm64"

# Tests that start their own binary again find the emulator in the environment.
GOARCH=arm64 RESOLVENT_TEST_EMULATOR=qemu-aarch64 go test -exec qemu-aarch64 -vet=off -short -timeout 30m "${@:-./...}"
