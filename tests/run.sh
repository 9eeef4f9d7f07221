#!/usr/bin/env bash
# Runs the C tests and the browser's side by side, or those with the word $1 in their file or name, and adds up their
# counts. Each kind ends its output with "N passed, N failed".
set -euo pipefail
cd "$(dirname "$0")/.."
source common/isolate.sh
LOGS=build/test/logs
status=0 passed=0 failed=0

in_browser() {
    (cd tests/browser && node_modules/.bin/playwright test --grep "${ONLY#browser}" "$@")
}

ONLY=$1
rm -rf $LOGS
mkdir -p $LOGS
if in_browser --list --reporter=list >/dev/null 2>&1 || [[ -z $ONLY ]]; then
    in_browser >$LOGS/browser 2>&1 &
    browser=$!
fi
if [[ $ONLY ]]; then
    build/test/panelproof-tests "$ONLY" | tee $LOGS/c || status=1
else # many tests mostly wait
    build/test/panelproof-tests "" 1 >$LOGS/c-1 &
    second_hand=$!
    build/test/panelproof-tests "" 0 | tee $LOGS/c-0 || status=1
    wait "$second_hand" || status=1
    cat $LOGS/c-1
fi
if [[ ${browser:-} ]]; then
    [[ $ONLY && $(tail -n 1 $LOGS/c) == "0 passed, 0 failed" ]] && status=0
    wait "$browser" || status=1
    cat $LOGS/browser
fi

while read -r more_passed _ more_failed _; do
    passed=$((passed + more_passed)) failed=$((failed + more_failed))
done < <(grep -hE '^[0-9]+ passed, [0-9]+ failed$' $LOGS/*)
echo "Total: $passed passed, $failed failed"
exit $status
