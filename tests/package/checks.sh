# shellcheck shell=bash
# Counting checks, for the trials of the packages and the image.
passed=0 failed=0

# check TITLE COMMAND...: the command stops at its first failure, and then its trace is shown.
check() {
    local title=$1 trace status
    shift
    trace=$(mktemp)
    set +e
    (
        set -ex
        "$@"
    ) >"$trace" 2>&1
    status=$?
    set -e
    if ((status == 0)); then
        echo "ok    $title"
        passed=$((passed + 1))
    else
        echo "FAIL  $title"
        tail -n 25 "$trace" | sed 's/^/      /'
        failed=$((failed + 1))
    fi
    rm "$trace"
}

# `set -e` ignores a command after `!`.
fails() {
    ! "$@"
}

eventually() {
    local deadline=$((SECONDS + 90))
    until "$@"; do
        ((SECONDS < deadline)) || return 1
        sleep 0.3
    done
}

finish() {
    echo "$passed passed, $failed failed"
    ((failed == 0))
}
