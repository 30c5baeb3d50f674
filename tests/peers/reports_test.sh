#!/usr/bin/env bash
# genhtml and callgrind_annotate read our coverage and profiles.
# shellcheck source=tests/support/harness.sh
. "$(dirname "$0")/../support/harness.sh"

measure() { # COMMAND
    printf '%s\n' '; kit77: board=h8' 'MAIN: CALL DELAY' ' CALL DELAY' 'FIN: HLT' ' NOP' \
        'DELAY: MVI C,200' 'SPIN: DCR C' ' JNZ SPIN' ' RET' >p.asm
    k77dbg --batch -ex 'break FIN' -ex run -ex "$1" p.asm
}

test_genhtml_reads_coverage() {
    need_program genhtml
    measure 'coverage p.info'
    expect_status 0 genhtml --branch-coverage -o html p.info
    expect_in stdout '(6 of 8 lines)'
    expect_in stdout '(2 of 2 branches)'
}

test_callgrind_annotate_reads_a_profile() {
    need_program callgrind_annotate
    measure 'profile p.out'
    expect_status 0 callgrind_annotate --inclusive=yes --threshold=100 p.out
    # Twice MVI, 200 DCR and JNZ, and RET; and then the two calls.
    grep -q '^6,034 .*p.asm:DELAY \[program\]' stdout || fail "$(cat stdout)"
    grep -q '^6,068 .*p.asm:MAIN \[program\]' stdout || fail "$(cat stdout)"
    expect_in stdout '[monitor]'
}

run_tests
