#!/usr/bin/env bash
# Holds build/*.deb against lintian, then boots a minimal Debian with no network and runs installed.sh in it.
set -euo pipefail
cd "$(dirname "$0")/../.."
source tests/package/base.sh
ROOT=$TRIAL/root

in_root() {
    systemd-nspawn --quiet --register=no --keep-unit --directory "$ROOT" "$@"
}

# The same package, as its next release
make_upgrade() {
    dpkg-deb --raw-extract "$1" "$TRIAL/upgrade"
    sed -i '/^Version:/s/$/.1/' "$TRIAL/upgrade/DEBIAN/control"
    dpkg-deb --build -Zgzip "$TRIAL/upgrade" "$ROOT/trial/next" >/dev/null
    rm -r "$TRIAL/upgrade"
}

lintian --allow-root --fail-on error,warning build/*.deb

rm -rf "$ROOT" "$TRIAL/upgrade"
unpack_base "$ROOT"
mkdir -p "$ROOT/trial/next"
cp build/*.deb tests/package/{checks,installed}.sh "$ROOT/trial"
DESTDIR=$ROOT/trial/from-source cmake --install build >/dev/null
for package in build/*.deb; do
    make_upgrade "$package"
done

echo "Fetching systemd and the packages' dependencies"
in_root --pipe --setenv=DEBIAN_FRONTEND=noninteractive sh -ec '
    echo "APT::Install-Recommends false;" >/etc/apt/apt.conf.d/90minimal
    apt-get update -qq
    apt-get install -qq systemd-sysv
    apt-get install -qq --download-only /trial/*.deb curl jq man-db' >"$TRIAL/fetch.log" 2>&1 </dev/null

cat >"$ROOT/etc/systemd/system/trial.service" <<'UNIT'
[Unit]
Wants=multi-user.target
After=multi-user.target
SuccessAction=exit
FailureAction=exit
[Service]
Type=oneshot
ExecStart=/trial/installed.sh
StandardOutput=append:/trial/results
UNIT
touch "$ROOT/trial/results"
in_root --private-network --console=read-only --boot -- --unit=trial.service >"$TRIAL/boot.log" 2>&1 </dev/null &
tail --follow --pid=$! "$ROOT/trial/results"
wait $! || { echo "The console is in $TRIAL/boot.log, and the system in $ROOT." >&2 && exit 1; }
