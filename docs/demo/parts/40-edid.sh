# shellcheck shell=bash
# An EDID is programmed.

heading "6. A station programs the released EDID. A file stands in for the chip:"
head -c 256 /dev/zero | tr '\0' '\377' >"$FOLDER/chip.bin"
serials B154EW02-V3 100 100 | station edid --file "$FOLDER/chip.bin"
