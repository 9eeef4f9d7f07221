# shellcheck shell=bash
# The engineer has seen to what is old, which leaves the alerts and the proposed hold that are news. A label waits to print.

look_up '/v1/alerts?limit=200' | load "Acknowledging old alerts" lab acknowledgements
look_up /v1/holds | load "Dismissing a hold" lab dismissals
change /v1/print-jobs "{\"scan\": \"$(look_up /v1/packages | jq -r '.items[0].sscc')\", \"printer\": \"ZEBRA-1\"}" >/dev/null
