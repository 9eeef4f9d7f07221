#!/usr/bin/env bash
# Prints the gzipped manual page of the program $1, made of its own --help and ended by the roff file $2.
set -euo pipefail
program=$1 ending=$2

all_help() {
    "$program" --help
    "$program" --help | sed -nE '/^Commands:/,/^$/s/^  ([a-z0-9-]+( [a-z0-9-]+)*).*/\1/p' | while read -ra words; do
        echo "Command: ${words[*]}"
        "$program" "${words[@]}" --help
    done
}

read -r name version < <("$program" --version)
all_help | awk -v name="$name" -v version="$version" -v date="$(date -ud "@${SOURCE_DATE_EPOCH:-$EPOCHSECONDS}" +%F)" \
    -f "$(dirname "$0")/manual-page.awk" | cat - "$ending" | gzip -9n
