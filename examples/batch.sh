#!/usr/bin/env bash
# How finely each k splits the graphs in some files or folders, and which stay together at k=2.
#   examples/batch.sh examples/*.txt
set -euo pipefail
[ $# -gt 0 ] || { echo "usage: $0 INPUT..." >&2; exit 2; }

for k in 1 2 3; do
    count=$(wl classes --count --k "$k" "$@")
    echo "k=$k: $count classes"
done

echo "Graphs that share a digest at k=2:"
wl hash --k 2 "$@" | sort | awk '$1 == digest { printf "%s%s\n", held, $0; held = ""; next }
                                 { digest = $1; held = $0 "\n" }'
