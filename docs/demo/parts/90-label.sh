# shellcheck shell=bash
# A panel gets its strip.

look_up "/v1/panels/$(serials B154SW01-V1 101 101)/label?dpi=300" --output "$FOLDER/label.png"
heading "9. The first panel's 90 x 9 mm label is in $FOLDER/label.png."
