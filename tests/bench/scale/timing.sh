# shellcheck shell=bash
# Times requests.txt on two factories in turn. It needs helpers.sh.

declare -A URL_OF DATA_OF

# times_ms PANELS PATH: seven requests on one connection, after one that is not counted.
times_ms() {
    local path=$2 name urls=()
    for name in TODAY:today "WEEK_AGO:7 days ago" "MONTH_AGO:30 days ago" "YEAR_AGO:367 days ago"; do
        path=${path//${name%:*}/$(TZ=Asia/Taipei date --date "${name#*:}" +%F)}
    done
    for _ in {0..7}; do
        printf -v name SCALE%09d $(((RANDOM << 15 | RANDOM) % $1))
        name=${path//SERIAL/$name}
        urls+=(--output /dev/null "${URL_OF[$1]}${name//MIDDLE/$(($1 / 2))}")
    done
    curl --silent --show-error --fail --fail-early --noproxy '*' --header "Authorization: Bearer $(<"${DATA_OF[$1]}/admin-token")" \
        --write-out '%{time_total}\n' "${urls[@]}" | awk 'NR > 1 { print $1 * 1000 }'
}

# time_requests SMALL LARGE <requests
time_requests() {
    local limit_ms work path small large small_ms large_ms ratio
    while read -r limit_ms work path; do
        [[ $limit_ms != '#' ]] || continue
        small='' large=''
        for _ in 1 2 3; do
            small+=" $(times_ms "$1" "$path")" large+=" $(times_ms "$2" "$path")"
        done
        # shellcheck disable=SC2086 # each is a list of numbers
        small_ms=$(median $small) large_ms=$(median $large)
        ratio=$(calculate "int(100 * $large_ms / $small_ms) / 100")
        report "${path#/v1/}" "$large_ms" ms '<' "$limit_ms" "$ratio times the smaller factory's $small_ms ms"
        [[ $work == more || $(calculate "($ratio <= 2)") == 1 ]] || report "  beside the smaller" "$ratio" times '<=' 2 ""
    done
}
