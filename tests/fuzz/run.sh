#!/usr/bin/env bash
# Runs fuzz targets side by side, each for so many seconds. Without names it runs all of them.
# With 0 seconds, each runs only the inputs that it has.
#
#   run.sh SECONDS [TARGET]...
#
# The corpus grows in $BUILD/fuzz/corpus. An input that fails is left in $BUILD/fuzz/failed: mend
# the fault, and keep the input in tests/fuzz/found/TARGET, where `make test` runs it.
set -euo pipefail
cd "$(dirname "$0")/../.."

export FUZZ=${BUILD:-build}/fuzz

run_target() { # SECONDS TARGET
    local seconds=$1 target=$2 log=$FUZZ/$2.log longest=4096
    local corpus=("$FUZZ/corpus/$target" "$FUZZ/seeds/$target")
    [[ ! -d tests/fuzz/found/$target ]] || corpus+=("tests/fuzz/found/$target")
    case $target in wav | machine) longest=65536 ;; commands) longest=512 ;; esac
    local limit=-max_total_time=$seconds
    ((seconds)) || limit=-runs=0
    mkdir -p "${corpus[0]}" "$FUZZ/failed"
    if K77_FUZZ_TARGET=$target "$FUZZ/fuzzer" "$limit" -max_len=$longest \
        -timeout=120 -entropic=0 -dict="$FUZZ/seeds/$target.dict" -artifact_prefix="$FUZZ/failed/$target-" \
        -print_final_stats=1 "${corpus[@]}" >"$log" 2>&1; then
        echo "ok   $target, $(awk '/number_of_executed_units/ { print $2 }' "$log") inputs"
    else
        printf 'FAIL %s\n%s\n' "$target" "$(grep -aE 'ERROR|promise|^ +#[0-9] |Test unit' "$log")"
        return 1
    fi
}
export -f run_target

seconds=$1
shift
bash tests/fuzz/seeds.sh "$FUZZ/seeds"
# shellcheck disable=SC2016 # expanded by the inner shell
if (($#)); then printf '%s\n' "$@"; else "$FUZZ/fuzzer"; fi |
    xargs -P "${JOBS:-2}" -I{} bash -c 'run_target "$@"' - "$seconds" {}
