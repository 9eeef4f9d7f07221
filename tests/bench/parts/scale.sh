# shellcheck shell=bash
# A factory after five weeks and after a year. It takes about 10 GB of disk.
# shellcheck source=../helpers.sh
source tests/bench/helpers.sh
# shellcheck source=../scale/build.sh
source tests/bench/scale/build.sh
# shellcheck source=../scale/timing.sh
source tests/bench/scale/timing.sh

SMALL=100000 LARGE=1000000

for panels in $SMALL $LARGE; do
    start_server "$SCRATCH/$panels"
    URL_OF[$panels]=$URL DATA_OF[$panels]=$DATA
    build_factory "$panels" >/dev/null
done
time_requests $SMALL $LARGE <tests/bench/scale/requests.txt

seconds_of peer "SELECT date_trunc('week', at), step, count(*), count(*) FILTER (WHERE result = 'passed')
                 FROM step_record WHERE try = 1 GROUP BY 1, 2" --output /dev/null
echo "For comparison, the year's first-pass yield by week in plain SQL: ${TIMES[0]} s"
seconds_of api '/v1/panels?format=csv' --output "$SCRATCH/panels.csv"
seconds_of peer 'COPY panel TO STDOUT (FORMAT csv)' --output /dev/null
report "Panels exported as CSV" $(($(wc -l <"$SCRATCH/panels.csv") - 1)) "" '>=' $LARGE "in ${TIMES[1]} s; COPY: ${TIMES[2]} s"
report "The server's peak memory" "$(memory_mb VmHWM)" MB '<' 150 ""
