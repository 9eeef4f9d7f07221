# shellcheck shell=bash
# Half a million readings for a running test, by the API and as a logger's table, beside psql's \copy.
# shellcheck source=../helpers.sh
source tests/bench/helpers.sh

BATCHES=50 BATCH_SIZE=10000
COUNT=$((BATCHES * BATCH_SIZE))

# running_chamber ID: prints the id of a THB run in it.
running_chamber() {
    local run
    api /v1/equipment --json '{"id": "'"$1"'", "kind": "climate_chamber", "slots": 5, "calibrations": [{"until": "2099-01-01T00:00:00Z"}],
        "envelope": {"min_c": 0, "max_c": 90, "min_humidity_pct": 10, "max_humidity_pct": 98, "powers_panels": true}}' >/dev/null
    api /v1/panels --json '{"serial": "PANEL'"$1"'", "model": "B154SW02-V3", "control_code": "3A01G"}' >/dev/null
    run=$(api /v1/runs --json '{"model": "B154SW02-V3", "test": "thb", "panels": ["PANEL'"$1"'"]}' | jq .id)
    api "/v1/runs/$run/events" --json '{"type": "start", "at": "2025-01-06T00:00:00Z", "equipment": "'"$1"'"}' >/dev/null
    echo "$run"
}

post_batches() {
    for batch in "$SCRATCH"/batch-*.json; do
        api /v1/equipment/POSTED/readings --json "@$batch" >/dev/null
    done
}

# Every ten seconds for 58 days, with an excursion of ten minutes each day.
jq -nr --argjson count $COUNT '"time,temperature,humidity", (range($count)
    | "\(1736121600 + 10 * . | todate),\(if . % 8640 > 8579 then 44 else 39.5 + . % 10 / 10 end),\(89 + . % 17 / 10)")' >"$SCRATCH/log.csv"
tail -n +2 "$SCRATCH/log.csv" | awk -F, -v size=$BATCH_SIZE -v folder="$SCRATCH" '{
    printf "%s{\"at\":\"%s\",\"temperature_c\":%s,\"humidity_pct\":%s}%s", NR % size == 1 ? "{\"readings\":[" : ",", $1, $2, $3,
        NR % size ? "" : "]}" > sprintf("%s/batch-%03d.json", folder, (NR - 1) / size) }'

start_server "$SCRATCH/data"
posted=$(running_chamber POSTED)
imported=$(running_chamber IMPORTED)
peer 'CREATE TABLE plain (at timestamptz, temperature_c float8, humidity_pct float8, UNIQUE (at, temperature_c, humidity_pct))'
seconds_of post_batches
seconds_of api '/v1/imports/readings?equipment=IMPORTED' --data-binary "@$SCRATCH/log.csv" --output /dev/null
seconds_of peer "\\copy plain FROM '$SCRATCH/log.csv' CSV HEADER"

beside="psql's \\copy: $(calculate "int($COUNT / ${TIMES[2]})") /s"
report "Readings posted and judged" "$(calculate "$COUNT / ${TIMES[0]}")" /s '>=' 50000 "$beside"
report "Readings imported and judged" "$(calculate "$COUNT / ${TIMES[1]}")" /s '>=' 50000 "$beside"
for run in "$posted" "$imported"; do
    report "Readings, excursions found in run $run" "$(api "/v1/runs/$run/readings" | jq '.excursions | length')" "" == 57 ""
done
