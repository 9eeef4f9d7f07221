# shellcheck shell=bash
# A lab of 40 machines and 1,000 runs, beside earliest-due-date dispatch.
# shellcheck source=../helpers.sh
source tests/bench/helpers.sh

lab=$SCRATCH/lab.json
build/bench-plan_lab >"$lab"

# solve NAME SECONDS
solve() {
    /usr/bin/time --format %M --output "$SCRATCH/$1.kilobytes" build/panelproof plan solve "$lab" --seconds "$2" >"$SCRATCH/$1.json"
}

# score NAME FIELD
score() {
    grep --only-matching "\"$2\":[0-9]*" "$SCRATCH/$1.json" | cut -d : -f 2
}

# compare WHAT FIELD DIVISOR UNIT
compare() {
    local theirs
    theirs=$(calculate "$(score dispatched "$2") / $3")
    report "$1" "$(calculate "$(score searched "$2") / $3")" "$4" '<=' "$(printf '%.4g' "$theirs")" "earliest due date first"
}

solve dispatched 0
seconds_of solve searched 1.8

report "Planner, 1,000 runs, whole process" "${TIMES[0]}" s '<=' 2 ""
report "Planner, peak memory" "$(calculate "$(<"$SCRATCH/searched.kilobytes") / 1024")" MB '<' 100 ""
compare "Planner, unplaced runs" unplaced_jobs 1 ""
compare "Planner, late runs" late_jobs 1 ""
compare "Planner, lateness of all runs" late_time 1440 days
compare "Planner, objective in millions" objective 1e6 ""
