# shellcheck shell=bash
# What the demo's parts share. They reach the server only as a user can: by the station client and the API.

FOLDER=build/demo
URL=
NOTE="Demo data, made up"
# The story starts on a morning 200 days ago.
FIRST_SECOND=$(date -u -d '200 days ago 08:00' +%s)

heading() {
    printf '\n%s\n' "$1"
}

# api TOKEN_FILE PATH [CURL_OPTION...]; the token goes by a pipe, to stay out of the process list.
api() {
    curl --silent --show-error --fail-with-body --noproxy '*' \
        --header @<(printf 'Authorization: Bearer %s' "$(<"$1")") "$URL$2" "${@:3}"
}

look_up() {
    api "$FOLDER/viewer.token" "$@"
}

# change PATH JSON [CURL_OPTION...], as the engineer.
change() {
    api "$FOLDER/engineer.token" "$1" --json "${@:2}"
}

# issue_token ROLE NAME
issue_token() {
    (umask 077 && api "$FOLDER/data/admin-token" /v1/tokens --json "{\"name\": \"$2\", \"role\": \"$1\"}" |
        jq -r .token >"$FOLDER/$1.token")
}

station() {
    build/panelproof-station --server "$URL" --token-file "$FOLDER/station.token" --spool "$FOLDER/spool" "$@"
}

engineer() {
    build/panelproof-station --server "$URL" --token-file "$FOLDER/engineer.token" "$@"
}

at_hour() {
    TZ=UTC printf '%(%FT%TZ)T' $((FIRST_SECOND + $1 * 3600))
}

in_days() {
    date -u -d "$1 days" +%FT09:00:00Z
}

# serials MODEL FIRST LAST
serials() {
    case $1 in
    B154SW01-V1) seq -f '11S42T0332Z1ZDEMO%05g' "$2" "$3" ;;
    B154EW02-V3) seq -f 'CN0GR452DEMO06BK%04g' "$2" "$3" ;;
    *) seq -f "DEMO${1:4:4}${1: -2}%04g" "$2" "$3" ;;
    esac
}

# start_run MODEL TEST FIRST LAST HOUR; sets RUN.
start_run() {
    RUN=$(serials "$1" "$3" "$4" | station run create --model "$1" --test "$2" --note "$NOTE" --json | jq .id)
    event start "$5"
}

# event TYPE HOUR [OPTION...], in the run started last.
event() {
    station run event "$RUN" "$1" --at "$(at_hour "$2")" "${@:3}" >/dev/null
}

# Reads jq's text and writes it with thousands marks.
with_thousands() {
    sed -E ':again; s/(^| )([0-9]+)([0-9]{3})([ ,.]|$)/\1\2,\3\4/; t again'
}
