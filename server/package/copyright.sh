#!/usr/bin/env bash
# Prints the server's copyright file, with the licence of each npm package that the dashboard's bundle may hold.
set -euo pipefail
cd "$(dirname "$0")/../.."

cat <<'TEXT'
The program panelproof links the GNU Scientific Library, and is therefore
distributed under the GNU General Public License, version 3. On Debian that is
in /usr/share/common-licenses/GPL-3. The program's source is under this licence:

TEXT
cat LICENSE

cd server/web
jq -r '.packages | to_entries[] | select(.key != "" and (.value.dev or .value.optional | not)) | .key' package-lock.json |
    while read -r folder; do
        printf '\n\nThe dashboard is built with %s:\n\n' "${folder##*node_modules/}"
        cat "$folder"/[Ll][Ii][Cc][Ee][Nn]*
    done
