# shellcheck shell=bash
# The lab records its tests, and the claims are judged.

load "Setting up the lab" lab 'set_up, registrations' --null-input
load "Creating runs" lab creations --null-input
mv "$FOLDER/replies.json" "$FOLDER/runs.json"
load "Recording runs" lab 'events, readings' --slurp <"$FOLDER/runs.json"

heading "2. The lab records $(look_up /v1/runs | jq '.items | length') test runs. Each model claims an MTBF of 30,000 h at 90 % confidence:"
printf '%-12s %10s %9s %12s  %s\n' MODEL UNIT-HOURS FAILURES 'LOWER BOUND' VERDICT
for model in $(look_up /v1/models | jq -r '.items[].id'); do
    look_up "/v1/models/$model/mtbf" | jq -r '"\(.model) \(.unit_hours | round) \(.failures) \(.lower_bound_hours | floor) \(.verdict)"
        + if .verdict == "undecided" then ": needs \(.more_unit_hours_needed | ceil) more unit-hours" else "" end'
done | with_thousands | while read -r model hours failures bound verdict; do
    printf '%-12s %10s %9s %10s h  %s\n' "$model" "$hours" "$failures" "$bound" "$verdict"
done
