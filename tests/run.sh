#!/usr/bin/env bash
# Runs test programs side by side and adds up their results. Each of them prints TAP.
#
#   run.sh PATTERN PROGRAM...     only programs whose path matches PATTERN run; it may be empty
set -u
cd "$(dirname "$0")/.." || exit

export ROOT=$PWD
BUILD=$(cd "${BUILD:-build}" && pwd)
export BUILD SHARED=${SHARED:-$ROOT/../shared} CMOCKA_MESSAGE_OUTPUT=TAP
logs=$(mktemp -d)
trap 'rm -rf "$logs"' EXIT

# A program that dies, or that runs no test, counts as one more failure.
run_program() { # LOG-FOLDER PROGRAM
    local log=$1/${2##*/} command=("$2") status=0
    [[ $2 != *.sh ]] || command=(bash "$2")
    "${command[@]}" >"$log" 2>&1 </dev/null || status=$?
    if ! grep -q '^not ok [0-9].*[^P]$' "$log" && { ((status)) || ! grep -Eq '^(not )?ok ' "$log"; }; then
        echo "not ok 0 - ended with status $status" >>"$log"
    fi
    # cmocka 1.1.5 marks a skipped test "not ok".
    sed -E 's/^not (ok [0-9]+ .*# SKIP)/\1/' "$log" >"$log.tap"
    if grep -q '^not ok ' "$log.tap"; then
        printf 'FAIL %s\n%s\n' "$2" "$(grep -v '^ok ' "$log.tap" | sed 's/^/     /')"
    else
        echo "ok   $2"
    fi
}
export -f run_program

pattern=$1
shift
# shellcheck disable=SC2016 # expanded by the inner shell
printf '%s\n' "$@" | grep -E -e "$pattern" |
    xargs -P "${JOBS:-2}" -I{} bash -c 'run_program "$@"' - "$logs" {}

cat "$logs"/*.tap 2>/dev/null | awk '
    /^ok [0-9].*# SKIP/ { skipped++; next }
    /^ok [0-9]/ { passed++ }
    /^not ok [0-9]/ { failed++ }
    END {
        printf "%d passed, %d failed, %d skipped\n", passed, failed, skipped
        exit failed > 0 || passed + skipped == 0
    }'
