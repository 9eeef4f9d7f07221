# shellcheck shell=bash
# The engineer has seen to what is old, which leaves the alerts and the proposed hold that are news.
# A label waits to print, and the qualified model has its report.

look_up '/v1/alerts?limit=200' | load "Acknowledging old alerts" lab acknowledgements
look_up /v1/holds | load "Dismissing a hold" lab dismissals
change /v1/print-jobs "{\"scan\": \"$(look_up /v1/packages | jq -r '.items[0].sscc')\", \"printer\": \"ZEBRA-1\"}" >/dev/null
change /v1/reports "{\"model\": \"B154SW01-V1\", \"control_code\": \"0A30G\", \"note\": \"$NOTE\"}" >/dev/null
