#!/usr/bin/env bash
# Builds and runs the fuzz targets, one after another: run.sh SECONDS [WORD]
# What a target has learnt stays in build/fuzz/corpus/ for its next run.
set -euo pipefail

seconds=$1 word=${2:-}
found=false
for source in tests/fuzz/*.c; do
    name=$(basename "$source" .c)
    [[ $name == *"$word"* ]] || continue
    found=true
    cmake --build build/fuzz --parallel "${JOBS:-1}" --target "fuzz-$name"
    folders=("build/fuzz/corpus/$name")
    mkdir -p "${folders[0]}"
    [[ ! -d tests/fuzz/$name ]] || folders+=("tests/fuzz/$name")
    if ! "build/fuzz/fuzz-$name" -max_total_time="$seconds" -timeout=10 -artifact_prefix="build/fuzz/$name-" \
        "${folders[@]}" 2>"build/fuzz/$name.log"; then
        tail -n 80 "build/fuzz/$name.log" >&2
        exit 1
    fi
    echo "$name: no findings. $(grep -a '^Done ' "build/fuzz/$name.log")"
done
$found || { echo "No fuzz target has \"$word\" in its name." >&2 && exit 2; }
