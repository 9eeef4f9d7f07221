# shellcheck shell=bash
# Builds a factory on the server that was started last. It needs helpers.sh.

LAB_MODEL=B154SW02-V3

set_up_lines() {
    local days='"days": ["mon", "tue", "wed", "thu", "fri", "sat", "sun"]' line place
    api /v1/calendar --request PUT --json '{"time_zone": "Asia/Taipei", "line_shifts": [
        {"name": "early", '"$days"', "start": "06:00", "end": "14:00"}, {"name": "late", '"$days"', "start": "14:00", "end": "22:00"},
        {"name": "night", '"$days"', "start": "22:00", "end": "06:00"}]}'
    for line in 1 2; do
        for place in ASSY:assembly EDID:edid ELEC:electrical-test AGE:ageing OPT:optical-test FINAL:final-inspection PACK:pack; do
            api /v1/stations --json '{"id": "'"${place%:*}-$line"'", "steps": ["'"${place#*:}"'"]}'
        done
        api /v1/printers --json '{"id": "ZEBRA-'$line'", "dpi": 300, "station": "PACK-'$line'"}'
    done
}

# fill_lab DAYS: every other day a run of ten panels ends, all of one model. Every fourth is a life test with readouts.
fill_lab() {
    jq -nr --argjson days "$1" --argjson now "$EPOCHSECONDS" '"run,model,test,serial,control_code,start,finish,failed_after_hours,cause",
        (range($days / 2) as $run | range(10) as $panel | ($now - ($run * 2 + 1) * 86400) as $finish
         | (if $run % 4 == 0 then ["room-temp-life", 2000] else ["thb", 300] end) as [$test, $hours]
         | [$run, "'$LAB_MODEL'", $test, "LAB\(100000 + $run * 10 + $panel)", "3A01G", ($finish - $hours * 3600 | todate), ($finish | todate)]
           + if $panel == 0 and $run % 8 == 1 then [100 + $run, "electronics"] else [null, null] end | @csv)' |
        api /v1/imports/runs --data-binary @-
    peer "COPY (SELECT run_id AS run, serial, hours, round(205 * 0.5 ^ (hours / (30000 + 9000 * random())) + random()) AS luminance
                FROM run JOIN run_panel ON run_id = run.id JOIN panel ON panel.id = panel_id, generate_series(0, 2000, 250) hours
                WHERE test = 'room-temp-life' ORDER BY 1, 3) TO STDOUT (FORMAT csv, HEADER)" |
        api /v1/imports/readouts --data-binary @-
}

place_holds() {
    api /v1/holds --json '{"lot": "BL3", "reason": "a lot"}'
    api /v1/holds --json '{"control_code": "AA0XG", "model": "'$LAB_MODEL'", "reason": "a control code"}'
    api /v1/holds --json "$(jq -n '{station: "OPT-1", from: (now - 3 * 86400 | todate), until: (now - 2 * 86400 | todate), reason: "a station"}')"
}

# build_factory PANELS: returns once the server has digested its past.
build_factory() {
    set_up_lines
    peer "\\set panels $1" --file tests/bench/scale/factory.sql
    place_holds
    fill_lab $(($1 / 2740))
    until [[ $(peer "SELECT min(at) <= (SELECT min(at) FROM step_record) FROM digest" --tuples-only --no-align) == t ]]; do
        sleep 1
    done
    peer 'VACUUM ANALYZE' --command CHECKPOINT
}
