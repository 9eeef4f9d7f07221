# shellcheck shell=bash
# Steps from 32 stations and a spool of 10,000, beside pgbench storing as many rows with the same values.
# shellcheck source=../helpers.sh
source tests/bench/helpers.sh

MODEL=B154SW02-V3 STATIONS=32 COUNT=10000
VALUES='{"luminance_5_cd_m2": [241, 246, 251, 244, 239], "white_cd_m2": 251, "black_cd_m2": 0.4, "white_x": 0.313, "white_y": 0.329,
    "supply_voltage_v": 3.3, "supply_current_ma": 340, "rise_time_ms": 4, "fall_time_ms": 3, "weight_g": 450, "warm_up_minutes": 30,
    "red_x": 0.645, "red_y": 0.335, "green_x": 0.315, "green_y": 0.61, "blue_x": 0.14, "blue_y": 0.06, "t1_ms": 2, "t2_ms": 20, "t3_ms": 30}'

serials() {
    seq -f "$1%06g" $COUNT
}

# bodies PREFIX JSON
bodies() {
    serials "$1" | jq -Rc --argjson rest "$2" '{serial: .} + $rest'
}

station() {
    /usr/bin/time --format %M --output "$SCRATCH/peak" build/panelproof-station --token-file "$SCRATCH/1.token" --spool "$SCRATCH/spool" --server "$@"
}

# pgbench_with CLIENTS: prints its 99th percentile in ms and its seconds.
pgbench_with() {
    local began=$EPOCHREALTIME seconds
    "$(pg_config --bindir)/pgbench" --no-vacuum --protocol prepared --client "$1" --transactions $((COUNT / $1)) --file "$SCRATCH/insert.sql" \
        --log --log-prefix "$SCRATCH/latency-$1" --host "$DATA/postgres" --username panelproof postgres >/dev/null
    seconds=$(calculate "$EPOCHREALTIME - $began")
    cut -d' ' -f3 "$SCRATCH/latency-$1".* | sort -n | awk -v seconds="$seconds" '{ us[NR] = $1 } END { print us[int(NR * 0.99)] / 1000, seconds }'
}

start_server "$SCRATCH/data"
api "/v1/models/$MODEL/route" --request PUT --json '{"steps": [{"step": "test"}, {"step": "pack", "kind": "pack"}]}' >/dev/null
for number in $(seq $STATIONS); do
    api /v1/stations --json '{"id": "S'"$number"'", "steps": ["test"]}' | jq -r .token >"$SCRATCH/$number.token"
done
for prefix in LIVE LATE; do
    bodies $prefix '{"model": "'$MODEL'", "control_code": "3A01G"}' | build/bench-stations "$URL" /v1/panels "$SCRATCH"/*.token >/dev/null
done
peer 'CREATE TABLE plain (id serial PRIMARY KEY, raw jsonb)'
echo "INSERT INTO plain (raw) VALUES ('$VALUES');" >"$SCRATCH/insert.sql"

bodies LIVE '{"values": '"$VALUES"'}' >"$SCRATCH/steps"
read -r median_ms slow_ms rate < <(build/bench-stations "$URL" /v1/steps "$SCRATCH"/*.token <"$SCRATCH/steps")
read -r peer_ms _ < <(pgbench_with $STATIONS)
report "A step, $STATIONS stations, 99th percentile" "$slow_ms" ms '<=' 50 "pgbench: $peer_ms ms (our median $median_ms ms, $rate /s)"

serials LATE | station "$URL/offline" step >/dev/null || true
loop_kb=$(tail -1 "$SCRATCH/peak")
seconds_of station "$URL" sync --json >"$SCRATCH/delivery"
read -r _ peer_seconds < <(pgbench_with 1)
report "A spool of $COUNT steps drained" "${TIMES[0]}" s '<=' 10 "pgbench, one client: $peer_seconds s"
report "Steps delivered" "$(jq .delivered "$SCRATCH/delivery")" "" == $COUNT ""
/usr/bin/time --format %M --output "$SCRATCH/curl" curl --silent --noproxy '*' --output /dev/null "$URL/healthz"
report "Station client's peak memory, scanning" "$(calculate "$loop_kb / 1024")" MB '<=' 20 "curl: $(calculate "$(<"$SCRATCH/curl") / 1024") MB"
report "Station client's peak memory, delivering" "$(calculate "$(<"$SCRATCH/peak") / 1024")" MB '<=' 20 ""
