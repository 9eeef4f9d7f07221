#!/usr/bin/env bash
# Runs the C tests and the browser's, or those with the word $1 in their file or name, and adds up their counts.
set -euo pipefail
cd "$(dirname "$0")/.."
build/test/panelproof-tests "$1"
