# shellcheck shell=bash
# The server's memory over a million requests from 32 clients: nine in ten register a panel, and the rest read.
# shellcheck source=../helpers.sh
source tests/bench/helpers.sh

# send PREFIX COUNT
send() {
    local summary
    summary=$(wrk --threads 1 --connections 32 --duration 1h --timeout 30 --script tests/bench/load.lua "$URL" -- "$(<"$DATA/admin-token")" "$@")
    [[ $summary != *Requests/sec* ]] # wrk gives a rate only if its time ran out first
    sleep 1 # until the threads of its connections have ended
}

start_server "$SCRATCH/data"
send FIRST 100000
warm_mb=$(memory_mb VmRSS)
send LATER 1000000
report "Growth over a million requests" "$(calculate "$(memory_mb VmRSS) - $warm_mb")" MB '<' 2 "from $warm_mb MB after the first 100,000"
report "Peak memory" "$(memory_mb VmHWM)" MB '<' 150 ""
report "Answers of 5xx" "$(awk '$5 >= 500 && $4 ~ /^\// { count++ } END { print count + 0 }' "$SCRATCH/server.log")" "" == 0 ""
