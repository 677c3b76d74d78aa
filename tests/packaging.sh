#!/usr/bin/env bash
# Installs the last commit both ways that users do, and runs it outside the checkout.
set -euo pipefail
checkout=$(cd "$(dirname "$0")/.." && pwd)
python=${PYTHON:-python3}
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

try() {
    "$python" -m venv "$1"
    "$1/bin/pip" install --quiet "$2"
    "$1/bin/wl" distinguish g.txt h.txt --k 2 | grep "not distinguished"
    status=0
    "$1/bin/wl" distinguish g.txt h.txt --k 3 --quiet || status=$?
    [ "$status" = 1 ]
    "$1/bin/wl" classes g.txt h.txt --k 3 --count | grep -qx 2
}

git clone --quiet "$checkout" source
cp source/examples/g.txt source/examples/h.txt .
try from-git "git+file://$checkout" &
from_git=$!
# With no arguments, build makes the sdist and then the wheel from that.
"$python" -m build --outdir dist source >build.log 2>&1 || { cat build.log; exit 1; }
try from-wheel dist/*.whl
wait "$from_git"
echo "The wheel and the git install both run."
