# shellcheck shell=bash
# Three months of production arrive from the stations of two lines, and most of it is packed and shipped.

load "Adding stations" line stations --null-input
jq '{(.id): .token}' "$FOLDER/replies.json" >>"$FOLDER/tokens.json"
load "Setting up the lines" line set_up --null-input

# on_both_lines COMMAND runs it for each at once, with the line's number and model.
on_both_lines() {
    local first status=0
    "$1" 1 B154EW02-V3 &
    first=$!
    "$1" 2 B154SW01-V1 || status=$?
    wait "$first" && return "$status"
}

make_up_production() {
    look_up "/v1/models/$2/edid" | story line "production($1)" >"$FOLDER/line-$1.curl"
}

send_production() {
    send "$FOLDER/line-$1.json" <"$FOLDER/line-$1.curl"
}

show_progress "Making up three months of production ..."
on_both_lines make_up_production
on_both_lines send_production | count_replies "Loading production" "$(cat "$FOLDER"/line-?.curl | grep -c '^next$')"
records=$(grep -o '"status":"stored"' "$FOLDER"/line-?.json | wc -l)
rm "$FOLDER"/line-?.{curl,json}

look_up '/v1/packages?limit=200' | load "Stacking pallets" line pallets
look_up '/v1/packages?limit=200' | load "Shipping" line shipments

heading "$(look_up "/v1/figures/yield?from=$(in_days -100)" | jq -r --arg records "$records" \
    '"Two lines send \($records) records of three months of production. Their rolled yield is \(.rolled_yield_pct * 10 | round / 10) %."' |
    with_thousands)"
