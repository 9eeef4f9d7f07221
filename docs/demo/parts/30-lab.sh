# shellcheck shell=bash
# A chamber's log judges a run, and two qualifications are planned.

RUN=$(serials B154SW01-V1 51 55 | station run create --model B154SW01-V1 --test high-temp-operation --note "$NOTE" --json | jq .id)
station run event "$RUN" start --at "$(at_hour 3984)" --equipment TH-1 >/dev/null
station run event "$RUN" finish --at "$(at_hour 4236)" >/dev/null
jq -nr --argjson first $((FIRST_SECOND + 3984 * 3600)) '"Time,Temperature (°C)", (range(252 * 12 + 1)
    | "\($first + 300 * . | todate),\(if . > 1200 and . < 1260 then 44 else 50 end + (. | sin * 4 | round) / 10)")' >"$FOLDER/TH-1.csv"
api "$FOLDER/engineer.token" '/v1/imports/readings?equipment=TH-1' --data-binary "@$FOLDER/TH-1.csv" >/dev/null

heading "4. A test of 250 h was left in its chamber for 252 h. The chamber's log is imported:"
look_up "/v1/runs/$RUN" | jq -r '"Run \(.id) (\(.test)) is \(.result): \(.out_of_tolerance_hours) h were out of tolerance. \(.shortfalls[0])"'

change /v1/requests '{"model": "B154SW02-V3", "control_code": "3A01G", "priority": 3, "due": "'"$(in_days 100)"'",
    "sequences": [{"tests": ["vibration", "shock"], "recovery_hours": 2}]}' >/dev/null
change /v1/requests '{"model": "B154EW02-V3", "control_code": "3A02G", "due": "'"$(in_days 75)"'"}' >/dev/null
change /v1/plans '{"commit": true, "seconds": 0.3}' >"$FOLDER/plan.json"

heading "5. Two qualifications are requested, and the lab's $(jq .runs "$FOLDER/plan.json") open runs are planned into its shifts:"
jq -r '"\([.bookings[] | select(.status == "on_time")] | length) are on time.",
    (.bookings[] | select(.reason) | "\(.model) \(.test) is \(.status): \(.reason).")' "$FOLDER/plan.json"
