# shellcheck shell=bash
# The lab is described, a chamber's log judges a run, and two qualifications are planned.

# equipment ID KIND SLOTS ENVELOPE
equipment() {
    change /v1/equipment '{"id": "'"$1"'", "kind": "'"$2"'", "slots": '"$3"', "envelope": {'"$4"'}, "changeover_minutes": 60,
        "calibrations": [{"until": "'"$(in_days 300)"'"}]}' >/dev/null
}

change /v1/calendar '{"time_zone": "Asia/Taipei",
    "lab_shifts": [{"days": ["mon", "tue", "wed", "thu", "fri"], "start": "08:00", "end": "17:00"}]}' -X PUT >/dev/null
climate='"max_c": 100, "min_humidity_pct": 10, "max_humidity_pct": 98, "powers_panels": true'
equipment TH-1 climate_chamber 20 "\"min_c\": -20, $climate"
equipment TH-2 climate_chamber 20 "\"min_c\": 0, $climate"
equipment TS-1 thermal_shock_chamber 10 '"min_c": -55, "max_c": 125'
equipment RACK-1 burn_in_rack 120 ''
equipment ONOFF-1 power_cycling_rack 20 ''
equipment SHAKER-1 shaker 5 '"max_g": 10, "min_frequency_hz": 5, "max_frequency_hz": 2000'
equipment SHOCK-1 shock_machine 1 '"max_g": 500'
equipment ESD-1 esd_bench 1 '"max_contact_kv": 12, "max_air_kv": 20'

RUN=$(serials B154SW01-V1 51 55 | station run create --model B154SW01-V1 --test high-temp-operation --note "$NOTE" --json | jq .id)
event start 4000 --equipment TH-1
event finish 4252
jq -nr --argjson first $((FIRST_SECOND + 4000 * 3600)) '"Time,Temperature (°C)", (range(252 * 12 + 1)
    | "\($first + 300 * . | todate),\(if . > 1200 and . < 1260 then 44 else 50 end + (. | sin * 4 | round) / 10)")' >"$FOLDER/TH-1.csv"
api "$FOLDER/engineer.token" '/v1/imports/readings?equipment=TH-1' --data-binary "@$FOLDER/TH-1.csv" >/dev/null

heading "4. A test of 250 h was left in its chamber for 252 h. The chamber's log is imported:"
look_up "/v1/runs/$RUN" | jq -r '"Run \(.id) (\(.test)) is \(.result): \(.out_of_tolerance_hours) h were out of tolerance. \(.shortfalls[0])"'

change /v1/requests '{"model": "B154SW02-V3", "control_code": "3A01G", "priority": 3, "due": "'"$(in_days 100)"'",
    "sequences": [{"tests": ["vibration", "shock"], "recovery_hours": 2}]}' >/dev/null
change /v1/requests '{"model": "B154EW02-V3", "control_code": "3A02G", "due": "'"$(in_days 75)"'"}' >/dev/null
change /v1/plans '{"commit": true, "seconds": 0.3}' >"$FOLDER/plan.json"

heading "5. Two qualifications are requested, and their $(jq .runs "$FOLDER/plan.json") runs are planned into the lab's shifts:"
jq -r '"\([.bookings[] | select(.status == "on_time")] | length) are on time.",
    (.bookings[] | select(.reason) | "\(.model) \(.test) is \(.status): \(.reason).")' "$FOLDER/plan.json"
