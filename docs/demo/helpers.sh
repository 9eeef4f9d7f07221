# shellcheck shell=bash
# What the demo's parts share. They reach the server only as a user can: by the station client and the API.

FOLDER=${DEMO_FOLDER:-build/demo}
BUILD=${DEMO_BUILD:-build}
# The generators in story/ read these four. The story starts on a morning 200 days ago.
export URL='' NOTE="Demo data, made up" NOW FIRST_SECOND
NOW=$(date +%s)
FIRST_SECOND=$(date -u -d '200 days ago 01:00' +%s)
SHOWS_PROGRESS=false
if [[ -t 1 && -t 2 ]]; then SHOWS_PROGRESS=true; fi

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
    api "$FOLDER/data/admin-token" /v1/tokens --json "{\"name\": \"$2\", \"role\": \"$1\"}" |
        jq -r .token >"$FOLDER/$1.token"
    remember_token "$1" "$FOLDER/$1.token"
}

# remember_token NAME FILE, for requests that are sent `as` that name.
remember_token() {
    printf '{"%s": "%s"}\n' "$1" "$(<"$2")" >>"$FOLDER/tokens.json"
}

station() {
    "$BUILD/panelproof-station" --server "$URL" --token-file "$FOLDER/station.token" --spool "$FOLDER/spool" "$@"
}

engineer() {
    "$BUILD/panelproof-station" --server "$URL" --token-file "$FOLDER/engineer.token" "$@"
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

# story MODULE FILTER [JQ_OPTION...] turns the requests that a generator in story/ puts out into curl's configuration.
story() {
    jq --raw-output -L docs/demo/story --slurpfile tokens "$FOLDER/tokens.json" "${@:3}" \
        "include \"common\"; include \"$1\"; (\$tokens | add) as \$all | ($2) | as_curl_config(\$all)"
}

# send FILE sends what `story` wrote over one connection, keeps the replies in FILE, and prints a line for each.
# It fails if a request or a batch's record is refused, and says why.
send() {
    local status=0
    tail -n +2 | curl --silent --show-error --no-buffer --fail-early --config - | tee "$1" | stdbuf -oL cut -c 1 || status=$?
    ! grep -m 3 -oE '^\{"type":"/problems/.*|"status":"(waiting|set_aside)"[^}]*' "$1" >&2 && return "$status"
}

show_progress() {
    if $SHOWS_PROGRESS; then printf '\r%s\033[K' "$1" >&2; fi
}

# count_replies WHAT [TOTAL]
count_replies() {
    local count=0
    while read -r; do
        count=$((count + 1))
        show_progress "$1: $count${2:+ of $2} requests"
    done
    show_progress ''
}

# load WHAT MODULE FILTER [JQ_OPTION...] leaves its replies in replies.json.
load() {
    show_progress "$1 ..."
    story "${@:2}" | send "$FOLDER/replies.json" | count_replies "$1"
}

# Reads jq's text and writes it with thousands marks.
with_thousands() {
    sed -E ':again; s/(^| )([0-9]+)([0-9]{3})([ ,.]|$)/\1\2,\3\4/; t again'
}
