#!/usr/bin/env bash
# Runs each benchmark in parts/, or those whose name has the given word. Exits 1 if a target is missed.
set -euo pipefail
cd "$(dirname "$0")/../.."

echo "$(nproc) cores, $(sed -n 's/^model name.*: //p' /proc/cpuinfo | head -n 1)"
missed=0
for part in tests/bench/parts/*"${1:-}"*.sh; do
    bash "$part" || missed=1
done
exit $missed
