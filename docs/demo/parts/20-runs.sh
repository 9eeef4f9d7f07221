# shellcheck shell=bash
# The lab records its tests, and the claims are judged.

start_run B154SW01-V1 room-temp-life 1 35 0
event inspection 500
event inspection 1000
event finish 2000

start_run B154SW01-V1 thb 36 40 100
event pause 180 --until "$(at_hour 186)" --note "Water tank refilled"
event failure 230 --panel "$(serials B154SW01-V1 36 36)" --cause backlight
event finish 356

start_run B154SW01-V1 high-temp-storage 41 45 400
event finish 640

start_run B154SW01-V1 on-off 46 50 700
event finish 867

start_run B154EW02-V3 room-temp-life 1 40 200
event failure 900 --panel "$(serials B154EW02-V3 24 24)" --cause inverter
event failure 1500 --panel "$(serials B154EW02-V3 33 33)" --cause unknown
event finish 3200
last_failure=$(station run show "$RUN" --json | jq '[.events[] | select(.type == "failure")][-1].id')
engineer run event "$RUN" reclassify --event "$last_failure" --cause inverter --reason "Teardown found an open transformer" >/dev/null

start_run B154SW01-VB room-temp-life 1 10 300
for panel in 2 5 6 9; do
    event failure $((300 + 150 * panel)) --panel "$(serials B154SW01-VB "$panel" "$panel")" --cause electronics
done
event abort 1700 --note "Stopped for a redesign"

start_run B154SW02-V0 high-temp-operation 1 10 2000
event finish 2300

start_run B154SW02-V3 room-temp-life 1 20 3000
event inspection 4500

heading "2. The lab records $(look_up /v1/runs | jq '.items | length') test runs. Each model claims an MTBF of 30,000 h at 90 % confidence:"
printf '%-12s %10s %9s %12s  %s\n' MODEL UNIT-HOURS FAILURES 'LOWER BOUND' VERDICT
for model in $(look_up /v1/models | jq -r '.items[].id'); do
    look_up "/v1/models/$model/mtbf" | jq -r '"\(.model) \(.unit_hours | round) \(.failures) \(.lower_bound_hours | floor) \(.verdict)"
        + if .verdict == "undecided" then ": needs \(.more_unit_hours_needed | ceil) more unit-hours" else "" end'
done | with_thousands | while read -r model hours failures bound verdict; do
    printf '%-12s %10s %9s %10s h  %s\n' "$model" "$hours" "$failures" "$bound" "$verdict"
done
