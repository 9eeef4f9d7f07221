# shellcheck shell=bash
# Panels go down the line, and a lot is held.

step() {
    "$BUILD/panelproof-station" --server "$URL" --token-file "$FOLDER/line.token" --spool "$FOLDER/line-spool" step --step "$@"
}

heading "7. Three more panels go down the line. One skips a step, one draws too much, and their backlight lot is held:"
api "$FOLDER/data/admin-token" /v1/stations --json '{"id": "BENCH-1", "name": "Engineering bench",
    "steps": ["assembly", "electrical-test", "ageing"]}' | jq -r .token >"$FOLDER/line.token"
scan B154EW02-V3 3A01G 101 103 >/dev/null
serials B154EW02-V3 101 103 | step assembly --lot backlight=BL2501 >/dev/null
serials B154EW02-V3 101 103 | station edid --file "$FOLDER/chip.bin" >/dev/null
step electrical-test "$(serials B154EW02-V3 101 101)" --values - <<<'{"supply_voltage_v": 3.3, "supply_current_ma": 350}'
step ageing "$(serials B154EW02-V3 102 102)" || true
step electrical-test "$(serials B154EW02-V3 103 103)" --values - <<<'{"supply_voltage_v": 3.3, "supply_current_ma": 910}' || true
change /v1/holds '{"lot": "BL2501", "reason": "Lamps of this lot flicker"}' >/dev/null
step ageing "$(serials B154EW02-V3 101 101)" || true
