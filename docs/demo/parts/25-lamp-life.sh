# shellcheck shell=bash
# An engineer imports the luminance readouts of three life tests, and the lamp-life claims are judged.

# readouts MODEL FIRST LAST TEST_HOURS HALVING_HOURS: every 250 h, with some scatter between lamps and between readings.
readouts() {
    local run
    run=$(look_up "/v1/runs?model=$1&test=room-temp-life" | jq '.items[0].id')
    serials "$1" "$2" "$3" | awk -v run="$run" -v last="$4" -v halving="$5" '{
        for (hours = 0; hours <= last; hours += 250)
            printf "%d,%s,%d,%.1f\n", run, $1, hours,
                (205 + 6 * sin(NR)) * 0.5 ^ (hours / (halving * (1 + 0.2 * sin(7 * NR)))) + 0.3 * sin(NR * hours)
    }'
}

{
    echo "run,serial,hours,luminance"
    readouts B154EW02-V3 1 15 3000 21000
    readouts B154SW01-V1 1 35 2000 26000
    readouts B154SW02-V3 1 20 1500 45000
} >"$FOLDER/readouts.csv"
imported=$(api "$FOLDER/engineer.token" /v1/imports/readouts --data-binary "@$FOLDER/readouts.csv" | jq .readouts)

heading "3. An engineer imports $imported luminance readouts. Three models claim a lamp life of 10,000 h:"
for model in B154EW02-V3 B154SW01-V1 B154SW02-V3; do
    look_up "/v1/models/$model/lamp-life" | jq -r '"\(.model)  \(.verdict): B10 is \(if .more_than then "more than" else "at least" end)"
        + " \(.lower_bound_hours | floor) h" + ([.missing[] | ". Needed: " + .] | join(""))'
done | with_thousands
