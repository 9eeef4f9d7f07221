# shellcheck shell=bash
# Complete strips from a table into one file, on one core; beside zint, which draws only the barcode.
# shellcheck source=../helpers.sh
source tests/bench/helpers.sh

CORE=$(taskset --cpu-list --pid $$ | grep -o '[0-9]*$')

# strips COUNT FORMAT: the peak memory in KiB goes to $SCRATCH/peak.
strips() {
    taskset --cpu-list "$CORE" /usr/bin/time --format %M --output "$SCRATCH/peak" \
        build/panelproof label render panel-strip --from "$SCRATCH/$1.csv" --dpi 203 --output "$SCRATCH/strips.$2" >/dev/null
}

barcodes() {
    (cd "$SCRATCH/zint" && taskset --cpu-list "$CORE" zint --batch --barcode CODE128 --notext --height 20 \
        --input ../serials --output '~~~~~.png')
}

# per_second COMMAND...: of 10,000, by the median of three runs.
per_second() {
    TIMES=()
    for _ in 1 2 3; do
        seconds_of "$@"
    done
    calculate "int(10000 / $(median "${TIMES[@]}"))"
}

peak_kib() {
    for _ in 1 2 3 4 5; do
        strips "$@"
        cat "$SCRATCH/peak"
    done | sort -n | sed -n 3p
}

mkdir "$SCRATCH/zint"
seq --format '11S42T0332Z1ZC7A%06g' 10000 >"$SCRATCH/serials"
for count in 1000 10000; do
    echo serial,model,control_code,week >"$SCRATCH/$count.csv"
    head -n "$count" "$SCRATCH/serials" | sed 's|$|,B154SW01-V1,0A30G,05/27|' >>"$SCRATCH/$count.csv"
done

zint_rate=$(per_second barcodes)
for format in zpl pdf; do
    report "Strips at 203 dpi as ${format^^}" "$(per_second strips 10000 $format)" /s '>=' 2500 \
        "zint --batch, the barcode alone as PNG files: $zint_rate /s"
    few=$(peak_kib 1000 $format) many=$(peak_kib 10000 $format)
    # The margin is for the difference between two runs of the same batch.
    report "Memory of 10,000 strips over 1,000, ${format^^}" "$(calculate "$many / $few")" times '<=' 1.02 \
        "$many KiB and $few KiB"
done
