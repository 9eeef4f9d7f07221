# shellcheck shell=bash
# New panels are finished, packed and shipped.

heading "8. Two panels get new serials, go through a short route, and are packed and shipped:"
change /v1/models/B154SW02-V0/shipping '{"serials": {"pattern": "DEMO{yyww}{counter}", "counter_length": 4}}' --request PUT >/dev/null
change /v1/models/B154SW02-V0/route '{"steps": [{"step": "assembly"}, {"step": "pack", "kind": "pack"}]}' --request PUT >/dev/null
issued=$(engineer issue --model B154SW02-V0 --control-code 0A01G --count 2 --note "$NOTE" --json | jq -r .subject)
step assembly <<<"$issued" >/dev/null
engineer pack <<<"$issued"$'\nCLOSE' | tail -n 1
engineer ship DEMO-1 --customer "Example Notebooks" "$(look_up "/v1/packing-list?scan=${issued%%$'\n'*}" | jq -r '.items[0].carton')" DEPART | tail -n 1
