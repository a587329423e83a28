#!/bin/sh
# Writes an index of input.fa for every kind into vN/, where N is the format version that the given rlcst writes.
# Run it once for each new version. The files of a released version never change: every later release must read them.
# The files in forms/ hold the other versions of a tree's sections. They are mixes 2, 47 and 13 of write_mix.c.
# Its files of the kind lz have --lz-skip 100 (sparse), --lz-variant full --lz-skip 0, and --lz-variant bidirectional --lz-skip 2.
set -eu

rlcst=${1:?usage: write.sh PATH_TO_RLCST}
golden=$(dirname "$0")
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

for kind in tree runs lz cdawg fm; do
    "$rlcst" build --quiet --kind "$kind" -o "$scratch/$kind.rlcst" "$golden/input.fa"
done
for kind in tree runs; do
    "$rlcst" build --quiet --kind "$kind" --bidirectional -o "$scratch/$kind-bidirectional.rlcst" "$golden/input.fa"
done

folder=$golden/v$(od -An -j8 -N4 -tu4 "$scratch/tree.rlcst" | tr -d ' ')
if [ -e "$folder" ]; then
    echo "$folder exists; remove it first, and only if that version was never released" >&2
    exit 1
fi
mkdir "$folder"
cp "$scratch"/*.rlcst "$folder"
