#!/usr/bin/env bash
# Starts a server on made-up data, plays each part in parts/ through the station client and the API, and leaves the
# server up. `demo.sh stop` ends it. DEMO_FOLDER holds its data and is emptied first; DEMO_BUILD has the programs.
# Both are relative to the repository. DEMO_PORT is tried first, and then any free one.
set -euo pipefail
umask 077 # The folder holds tokens.
cd "$(dirname "$0")/../.."
source common/isolate.sh
# shellcheck source=helpers.sh
source docs/demo/helpers.sh
DATA=$(realpath -m "$FOLDER/data")

# The number in the file may since have gone to another process.
demo_server_runs() {
    grep -qzxF -- "$DATA" "/proc/$1/cmdline" 2>/dev/null
}

stop_server() {
    local pid
    pid=$(cat "$FOLDER/pid" 2>/dev/null) && demo_server_runs "$pid" || return 0
    kill "$pid"
    while [[ -e /proc/$pid/cwd ]]; do sleep 0.05; done
    echo "Stopped the demo's server."
}

start_server() {
    : >"$FOLDER/ready"
    nohup setsid "$BUILD/panelproof" serve --demo --json --data "$DATA" --listen "$1" \
        </dev/null >"$FOLDER/ready" 2>>"$FOLDER/server.log" &
    echo $! >"$FOLDER/pid"
    until [[ -s $FOLDER/ready ]]; do
        kill -0 $! 2>/dev/null || return 1
        sleep 0.05
    done
    URL=$(jq -r .url "$FOLDER/ready")
}

stop_server
[[ ${1:-} == stop ]] && exit 0
if [[ -n $(ls -A "$FOLDER" 2>/dev/null) && ! -e $FOLDER/ready ]]; then
    echo "$FOLDER holds something other than a demo; name an empty or new folder in DEMO_FOLDER." >&2
    exit 1
fi
rm -rf "$FOLDER"
mkdir -p "$FOLDER"
if ! start_server "127.0.0.1:${DEMO_PORT:-8470}" && ! start_server 127.0.0.1:0; then
    cat "$FOLDER/server.log" >&2
    exit 1
fi

echo "Panelproof demo. The models are real; every panel and test result is made up."
remember_token admin "$FOLDER/data/admin-token"
issue_token station demo-station
issue_token engineer demo-engineer
issue_token viewer demo-viewer
for part in docs/demo/parts/*.sh; do
    # shellcheck source=/dev/null
    source "$part"
done

heading "The server is up, with its data in $FOLDER/."
cat <<TEXT
Open $URL in a browser, and sign in as admin with the password that this shows:
  cat $FOLDER/data/admin-password
Or try:
  curl -s -H "Authorization: Bearer \$(cat $FOLDER/viewer.token)" $URL/v1/models/B154EW02-V3/mtbf | jq
  $BUILD/panelproof-station --config /dev/null --server $URL --token-file $FOLDER/station.token show 11S42T0332Z1ZDEMO00001
  make demo-stop
TEXT
