# shellcheck shell=bash
# Panels are scanned in.

# scan MODEL CONTROL_CODE FIRST LAST
scan() {
    serials "$1" "$3" "$4" | station register --model "$1" --control-code "$2" --note "$NOTE"
}

heading "1. A station scans panels. The last scan is a misread."
scan B154SW01-V1 0A30G 1 1
scan B154EW02-V3 3A01G 1 1
echo 11S42TO332Z1ZDEMO00002 | station register --model B154SW01-V1 --control-code 0A30G || true
{
    scan B154SW01-V1 0A30G 2 60
    scan B154EW02-V3 3A01G 2 20
    scan B154EW02-V3 3A02G 21 40
    scan B154SW01-VB 8A10G 1 10
    scan B154SW02-V0 0A01G 1 10
    scan B154SW02-V3 3A01G 1 20
} | echo "... and $(grep -c '^OK') more."
