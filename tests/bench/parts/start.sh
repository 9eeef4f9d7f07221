# shellcheck shell=bash
# Start-up time and idle memory, beside PostgreSQL alone.
# shellcheck source=../helpers.sh
source tests/bench/helpers.sh

ROUNDS=5
programs=$(printf '%s\n' /usr/lib/postgresql/*/bin | sort -V | tail -n 1)
mkdir -m 777 "$SCRATCH/peer"

postgres_tool() (
    local as_postgres=()
    ((EUID != 0)) || as_postgres=(runuser -u postgres --)
    cd "$SCRATCH/peer" && "${as_postgres[@]}" "$programs/$1" "${@:2}" >/dev/null
)

peer_start() {
    postgres_tool pg_ctl -D "$1" -l log -o "-k $SCRATCH/peer -c listen_addresses=" start
}

peer_first_start() {
    postgres_tool initdb -D "$1" --auth=trust --data-checksums --locale=C
    peer_start "$1"
}

first=() later=() peer_first=() peer_later=()
for ((round = 0; round < ROUNDS; round++)); do
    TIMES=()
    seconds_of start_server "$SCRATCH/data-$round"
    stop_server
    seconds_of start_server "$SCRATCH/data-$round"
    idle_mb=$(memory_mb VmRSS)
    stop_server
    seconds_of peer_first_start "$round"
    postgres_tool pg_ctl -D "$round" stop
    seconds_of peer_start "$round"
    peer_mb=$(memory_mb VmRSS "$(head -n 1 "$SCRATCH/peer/$round/postmaster.pid")")
    postgres_tool pg_ctl -D "$round" stop
    first+=("${TIMES[0]}") later+=("${TIMES[1]}") peer_first+=("${TIMES[2]}") peer_later+=("${TIMES[3]}")
done

report "First start" "$(median "${first[@]}")" s '<' 5 "initdb and pg_ctl start: $(printf %.2f "$(median "${peer_first[@]}")") s"
report "Later start" "$(median "${later[@]}")" s '<' 1 "pg_ctl start: $(printf %.2f "$(median "${peer_later[@]}")") s"
report "Idle server, resident" "$idle_mb" MB '<' 50 "PostgreSQL's postmaster: $(printf %.0f "$peer_mb") MB"
