# shellcheck shell=bash
# What the benchmarks share: a scratch folder, a clock, a server, and the lines of the report.
set -euo pipefail
export LC_ALL=C
source common/isolate.sh

SCRATCH=$(mktemp -d)
chmod 755 "$SCRATCH"
SERVER_PIDS=()
MISSED=0

finish() {
    local status=$?
    stop_server
    rm -rf "$SCRATCH"
    exit $((status || MISSED))
}
trap finish EXIT

calculate() {
    awk "BEGIN { print $1 }"
}

# seconds_of COMMAND...: appends its wall-clock time to TIMES.
TIMES=()
seconds_of() {
    local began=$EPOCHREALTIME
    "$@"
    TIMES+=("$(calculate "$EPOCHREALTIME - $began")")
}

median() {
    printf '%s\n' "$@" | sort -g | sed -n "$((($# + 1) / 2))p"
}

# start_server DATA_FOLDER: returns once /healthz answers, and sets URL and DATA.
start_server() {
    local ready
    read -r ready < <(exec build/panelproof serve --json --data "$1" --listen 127.0.0.1:0 2>>"$SCRATCH/server.log")
    SERVER_PID=$! DATA=$1
    SERVER_PIDS+=("$SERVER_PID")
    URL=${ready#*:\"}
    URL=${URL%\"*}
    curl --silent --fail --noproxy '*' --output /dev/null "$URL/healthz"
}

# Stops each that is running.
stop_server() {
    ((${#SERVER_PIDS[@]})) || return 0
    kill "${SERVER_PIDS[@]}"
    wait "${SERVER_PIDS[@]}" || true
    SERVER_PIDS=()
}

# report WHAT VALUE UNIT COMPARISON TARGET PEER
report() {
    local verdict=ok
    if [[ $(calculate "($2 $4 $5)") != 1 ]]; then
        verdict=MISSED
        MISSED=1
    fi
    printf '%-44s %9.6g %-5s target %-2s %-5s %-6s  %s\n' "$1" "$2" "$3" "$4" "$5" "$verdict" "$6"
}

# api PATH [CURL_OPTION...], as the admin of the server that was started last.
api() {
    curl --silent --show-error --fail-with-body --noproxy '*' --header "Authorization: Bearer $(<"$DATA/admin-token")" \
        "$URL$1" "${@:2}"
}

# peer SQL [PSQL_OPTION...], in that server's database.
peer() {
    psql --quiet --no-psqlrc --set ON_ERROR_STOP=1 --host "$DATA/postgres" --username panelproof postgres --command "$1" "${@:2}"
}

# memory_mb VmRSS|VmHWM [PID]: the resident set now, or at its highest; by default that server's, without PostgreSQL.
memory_mb() {
    awk -v name="$1:" '$1 == name { printf "%.1f", $2 / 1024 }' "/proc/${2:-$SERVER_PID}/status"
}
