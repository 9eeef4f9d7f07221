# shellcheck shell=bash
# A minimal Debian 12 for the trials. It is made once, from DEBIAN_MIRROR if that is set.
TRIAL=$PWD/build/trial

if ((EUID != 0)); then
    echo "This trial needs root." >&2
    exit 1
fi

unpack_base() {
    if [[ ! -f $TRIAL/base.tar ]]; then
        rm -rf "$TRIAL/base"
        mkdir -p "$TRIAL"
        unshare --mount debootstrap --variant=minbase bookworm "$TRIAL/base" ${DEBIAN_MIRROR:+"$DEBIAN_MIRROR"} \
            >"$TRIAL/debootstrap.log"
        tar -cf "$TRIAL/base.part" --numeric-owner --exclude='*.deb' -C "$TRIAL/base" .
        mv "$TRIAL/base.part" "$TRIAL/base.tar"
        rm -rf "$TRIAL/base"
    fi
    mkdir -p "$1"
    tar -xf "$TRIAL/base.tar" --numeric-owner -C "$1"
    echo force-unsafe-io >"$1/etc/dpkg/dpkg.cfg.d/trial"
    # Signatures are judged by this machine's rules.
    apt-config dump Acquire::Check-Valid-Until Acquire::Check-Date >"$1/etc/apt/apt.conf.d/90trial"
}
