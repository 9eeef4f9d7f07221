# shellcheck shell=bash
# New panels are finished, packed and shipped.

heading "8. Two panels get new serials, go through a short route, and are packed and shipped:"
change /v1/shipping '{"gs1_company_prefix": "9520000"}' --request PUT >/dev/null # GS1 keeps 952 for demonstrations
change /v1/models/B154SW02-V0/shipping '{"serials": {"pattern": "DEMO{yyww}{counter}", "counter_length": 4}}' --request PUT >/dev/null
change /v1/models/B154SW02-V0/route '{"steps": [{"step": "assembly"}, {"step": "pack", "kind": "pack"}]}' --request PUT >/dev/null
issued=$(engineer issue --model B154SW02-V0 --control-code 0A01G --count 2 --note "$NOTE" --json | jq -r .subject)
step assembly <<<"$issued" >/dev/null
engineer pack <<<"$issued"$'\nCLOSE' | tail -n 1
engineer ship DEMO-1 --customer "Example Notebooks" "$(look_up /v1/packages | jq -r '.items[0].sscc')" DEPART | tail -n 1
