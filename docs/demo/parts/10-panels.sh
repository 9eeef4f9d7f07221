# shellcheck shell=bash
# Panels are scanned in.

# scan MODEL CONTROL_CODE FIRST LAST
scan() {
    serials "$1" "$3" "$4" | station register --model "$1" --control-code "$2" --note "$NOTE"
}

heading "1. A station scans panels. The last scan is a misread."
scan B154SW01-V1 0A30G 101 101
scan B154EW02-V3 3A01G 100 100
echo 11S42TO332Z1ZDEMO00102 | station register --model B154SW01-V1 --control-code 0A30G || true
