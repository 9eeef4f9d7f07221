# shellcheck shell=bash
# From a scan to the server's verdict, on a modelled chip; beside writing it byte by byte.
# shellcheck source=../helpers.sh
source tests/bench/helpers.sh

MODEL=B154EW02-V3 ADAPTER="Modelled fixture" SERIAL=CN0GR452123457BK0001

# station SETTINGS ARGUMENT...
station() {
    LD_PRELOAD=$PWD/build/libi2c-model.so I2C_MODEL=$SCRATCH I2C_MODEL_SETTINGS=$1 \
        build/panelproof-station --server "$URL" --token-file "$DATA/admin-token" "${@:2}"
}

erase_chip() {
    head -c 256 /dev/zero | tr '\0' '\377' >"$SCRATCH/dev/i2c-7"
}

scan() {
    local answer
    echo "$SERIAL" >&"${CLIENT[1]}"
    read -r answer <&"${CLIENT[0]}"
    [[ $answer == PASS* ]]
}

# measure BUS_HZ PAGE_BYTES: sets MEDIAN. A scan that does not pass ends the benchmark.
measure() {
    TIMES=()
    coproc CLIENT { station "cycle_us=5000 page_bytes=8 bus_hz=$1" edid --adapter "$ADAPTER" --page-bytes "$2" --reason benchmark; }
    local client=$! scans=${CLIENT[1]}
    for _ in 1 2 3 4 5; do
        erase_chip
        seconds_of scan
    done
    exec {scans}>&-
    wait "$client"
    MEDIAN=$(median "${TIMES[@]}")
}

mkdir -p "$SCRATCH/dev" "$SCRATCH/sys/class/i2c-dev/i2c-7"
echo "$ADAPTER" >"$SCRATCH/sys/class/i2c-dev/i2c-7/name"
erase_chip
start_server "$SCRATCH/data"
if [[ $(station "" edid-adapters --json | jq -r '.items[].name') != "$ADAPTER" ]]; then
    echo "The chip's model is not loaded, so nothing is programmed." >&2
    exit 1
fi
api "/v1/models/$MODEL/edid/1/release" --json '{"reason": "benchmark"}' >/dev/null
api /v1/panels --json '{"serial": "'$SERIAL'", "model": "'$MODEL'", "control_code": "3A01G"}' >/dev/null

measure 400000 1
bytewise=$MEDIAN
measure 100000 8
slow_bus=$MEDIAN
measure 400000 8
report "EDID written and verified" "$MEDIAN" s '<=' 0.15 "bytewise: $bytewise s; on a 100 kHz bus: $slow_bus s"
