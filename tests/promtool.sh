#!/usr/bin/env bash
# Unpacks promtool to the path $1. Installing its Debian package would also start a Prometheus server.
set -euo pipefail
target=$(realpath -m "$1")
if installed=$(command -v promtool); then
    exec ln -sf "$installed" "$target"
fi
folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT
chmod a+rwx "$folder" # apt downloads as a user of its own
cd "$folder"
apt-get download -qq prometheus || { apt-get update -qq && apt-get download -qq prometheus; }
dpkg-deb --fsys-tarfile prometheus_*.deb | tar -x ./usr/bin/promtool
mv usr/bin/promtool "$target"
