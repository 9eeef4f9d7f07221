# shellcheck shell=bash
# An EDID is released and programmed.

heading "6. An engineer releases an EDID, and a station programs it. A file stands in for the chip:"
change /v1/models/B154EW02-V3/edid/1/release '{"reason": "Demo: the blanking is within the limits"}' >/dev/null
head -c 256 /dev/zero | tr '\0' '\377' >"$FOLDER/chip.bin"
serials B154EW02-V3 1 1 | station edid --file "$FOLDER/chip.bin"
