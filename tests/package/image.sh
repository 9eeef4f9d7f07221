#!/usr/bin/env bash
# Builds docker/Dockerfile with buildah on a minimal Debian, and runs it: alone, and as compose.yaml sets it up.
set -euo pipefail
cd "$(dirname "$0")/../.."
source tests/package/base.sh
source tests/package/checks.sh
WORK=$(mktemp -d)
ADDRESS=127.0.0.1:${TRIAL_PORT:-8470}
POSTGRES=/usr/lib/postgresql/15/bin

buildah() { command buildah --root "$WORK/storage" --runroot "$WORK/run" --storage-driver vfs "$@"; }
setting() { buildah inspect --type image panelproof | jq -r ".Docker.config.$1"; }
in_container() { buildah run --isolation chroot --env PANELPROOF_LISTEN="$ADDRESS" "${options[@]}" trial -- "$@"; }
api() { curl -fsS -H "Authorization: Bearer $token" "http://$ADDRESS$1" "${@:2}"; }
is_healthy() { in_container "$(setting 'Healthcheck.Test[1]')"; }
as_postgres() { (cd / && runuser -u postgres -- "$POSTGRES/$1" "${@:2}"); }

clean_up() {
    [[ ! -f $WORK/shared/server.pid ]] || kill "$(cat "$WORK/shared/server.pid")" || true
    [[ ! -f $WORK/database/data/postmaster.pid ]] || as_postgres pg_ctl stop -s -D "$WORK/database/data"
    rm -rf "$WORK"
}
trap clean_up EXIT

make_base() {
    unpack_base "$(buildah mount "$(buildah from --name base scratch)")"
    # Behind a proxy that opens TLS, npm needs its authority.
    if [[ ${NODE_EXTRA_CA_CERTS:-} ]]; then
        buildah copy --quiet base "$NODE_EXTRA_CA_CERTS" /etc/npm-authorities.pem
        buildah config --env NODE_EXTRA_CA_CERTS=/etc/npm-authorities.pem base
    fi
    buildah config --env PATH=/usr/local/sbin:/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin base
    buildah commit --quiet --rm --format docker base base >/dev/null
}

# buildah runs no ENTRYPOINT by itself, and passes no signal on.
start_server() {
    mapfile -t command < <(setting 'Entrypoint[], .Docker.config.Cmd[]')
    in_container sh -c 'echo $$ >/shared/server.pid && exec "$@"' - "${command[@]}" &
    runner=$!
    eventually is_healthy
}

stop_server() {
    kill "$(cat "$WORK/shared/server.pid")"
    rm "$WORK/shared/server.pid"
    wait "$runner"
}

register() {
    api /v1/panels --json '{"serial": "11S42T0332Z1ZC7A000001", "model": "B154SW01-V1", "control_code": "0A30G"}'
}

has_label() {
    api /v1/panels/11S42T0332Z1ZC7A000001/label -o "$WORK/label.png"
    [[ $(head -c 4 "$WORK/label.png") == ?PNG ]]
}

is_bare() {
    [[ $(in_container id -u) == 8470 ]]
    [[ $(in_container stat -c %U:%a /var/lib/panelproof) == panelproof:700 ]]
    [[ -z $(in_container ls -A /var/lib/panelproof) ]]
    [[ -z $(find "$(buildah mount trial)"/{etc/ssl/private,var/lib/postgresql} -type f) ]]
    fails in_container sh -c 'command -v gcc || command -v node'
    fails is_healthy
}

# buildah mounts a folder of its own on the image's VOLUME, as Docker does.
runs_alone() {
    start_server
    token=$(in_container cat /var/lib/panelproof/admin-token)
    register
    stop_server
    in_container $POSTGRES/pg_controldata /var/lib/panelproof/postgres | grep 'cluster state: *shut down$'
    [[ -z $(ls -A "$(buildah mount trial)/var/lib/panelproof") ]]
    start_server
    token=$(in_container panelproof token create --name spare --role admin)
    has_label
    stop_server
}

runs_on_database() {
    local password=trial-$RANDOM
    install -d -o postgres "$WORK/database"
    echo "$password" >"$WORK/database/password"
    as_postgres initdb -D "$WORK/database/data" -U panelproof -E UTF8 -A scram-sha-256 --pwfile "$WORK/database/password"
    as_postgres pg_ctl start -D "$WORK/database/data" -l "$WORK/database/log" -o "-h '' -k $WORK/database"
    options+=(--volume "$WORK/database:/database" --env "PGPASSWORD=$password"
        --env 'PANELPROOF_DATABASE=postgresql://panelproof@/postgres?host=/database')
    start_server
    token=$(in_container panelproof token create --name admin --role admin)
    register
    has_label
    as_postgres pg_ctl stop -D "$WORK/database/data"
    fails is_healthy
    stop_server
}

chmod 755 "$WORK"
install -d -o 8470 "$WORK/shared"
options=(--volume "$WORK/shared:/shared")
make_base
echo "Building the image; the log is $TRIAL/image.log"
buildah build --isolation chroot --format docker --pull-never --build-arg BASE=localhost/base --tag panelproof \
    --file docker/Dockerfile --ignorefile docker/Dockerfile.dockerignore . >"$TRIAL/image.log" 2>&1
buildah from --quiet --pull-never --name trial panelproof >/dev/null

check "the image is not root's, and holds no secret, record or compiler" is_bare
check "alone, it keeps its records on a volume" runs_alone
check "on another PostgreSQL it serves, and is unhealthy without it" runs_on_database
finish
