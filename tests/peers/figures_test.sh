#!/usr/bin/env bash
# The targets that measure the kit give their figures. What those are is not judged here.
# shellcheck source=tests/support/harness.sh
. "$(dirname "$0")/../support/harness.sh"

unset MAKEFLAGS MAKELEVEL MFLAGS SANITIZE

test_the_benchmark_prints_its_rows() {
    need_program dasm
    make -C "$ROOT" BUILD="${BUILD#"$ROOT/"}" bench PARTS=assembler >table 2>&1 || expect_in table MISSED
    expect_equal "$(grep -c '^| .* | [0-9.]* .* | at \(least\|most\) ' table)" 3
}

test_coverage_tells_what_a_test_ran() {
    need_program lcov
    expect_status 0 make -C "$ROOT" BUILD="$PWD/build" coverage TESTS=/i8251_test
    grep -qE '^sim/chip +[1-9][0-9]\.[0-9]% ' stdout || fail "$(tail -n 40 stdout)"
    grep -qE '^dbg/cli +0\.0% ' stdout || fail "$(tail -n 40 stdout)"
}

run_tests
