# shellcheck shell=bash
# Three months of production arrive from the stations of two lines, and most of it is packed and shipped.

load "Adding stations" line stations --null-input
jq '{(.id): .token}' "$FOLDER/replies.json" >>"$FOLDER/tokens.json"
load "Setting up the lines" line set_up --null-input

# prepare_line NUMBER MODEL
prepare_line() {
    look_up "/v1/models/$2/edid" | story line "production($1)" >"$FOLDER/line-$1.curl"
}

# side_by_side COMMAND COMMAND; fails if either does.
side_by_side() {
    local first status=0
    "$1" &
    first=$!
    "$2" || status=$?
    wait "$first" && return "$status"
}

prepare_first() { prepare_line 1 B154EW02-V3; }
prepare_second() { prepare_line 2 B154SW01-V1; }
# Whole lines, so that the replies of the two do not mix.
send_first() { send <"$FOLDER/line-1.curl" | grep --line-buffered .; }
send_second() { send <"$FOLDER/line-2.curl" | grep --line-buffered .; }

show_progress "Making up three months of production"
side_by_side prepare_first prepare_second
side_by_side send_first send_second | keep_replies "Loading production" "$(cat "$FOLDER"/line-?.curl | grep -c '^next$')"
rm "$FOLDER"/line-?.curl
records=$(grep -o '"status":"stored"' "$FOLDER/replies.json" | wc -l)

look_up '/v1/packages?limit=200' | load "Stacking pallets" line pallets
look_up '/v1/packages?limit=200' | load "Shipping" line shipments

heading "$(look_up "/v1/figures/yield?from=$(in_days -100)" | jq -r --arg records "$records" \
    '"Two lines send \($records) records of three months of production. Their rolled yield is \(.rolled_yield_pct * 10 | round / 10) %."' |
    with_thousands)"
