# shellcheck shell=bash
# A Weibull fit of a million rows, beside R's read.csv and survreg.
# shellcheck source=../helpers.sh
source tests/bench/helpers.sh

ROUNDS=3
table=$SCRATCH/lives.csv
Rscript tests/bench/life.R make "$table"

ours() {
    /usr/bin/time --format %M --output "$SCRATCH/kilobytes" build/panelproof life "$table" --only weibull --json >/dev/null
}

theirs() {
    read -r their_fit their_shape < <(Rscript tests/bench/life.R fit "$table")
}

our_wholes=() their_wholes=() our_fits=() their_fits=()
for ((round = 0; round < ROUNDS; round++)); do
    TIMES=()
    seconds_of ours
    seconds_of theirs
    read -r our_fit our_shape < <(build/bench-life_fit "$table")
    our_wholes+=("${TIMES[0]}") their_wholes+=("${TIMES[1]}") our_fits+=("$our_fit") their_fits+=("$their_fit")
done

# compare WHAT OURS THEIRS TARGET
compare() {
    report "$1" "$(calculate "$3 / $2")" times '>=' "$4" "$(printf '%.3f s; R %.2f s' "$2" "$3")"
}
compare "Life, whole process, faster than R" "$(median "${our_wholes[@]}")" "$(median "${their_wholes[@]}")" 15
compare "Life, fit and bounds, faster than survreg" "$(median "${our_fits[@]}")" "$(median "${their_fits[@]}")" 50
report "Life, peak memory" "$(calculate "$(<"$SCRATCH/kilobytes") / 1024")" MB '<' 150 ""
report "Life, shape's relative difference from R" "$(calculate "sqrt(($our_shape / $their_shape - 1)^2)")" "" '<' 1e-6 "$our_shape; R $their_shape"
