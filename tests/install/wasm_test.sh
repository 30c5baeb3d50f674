#!/usr/bin/env bash
# The libraries need nothing of a host, and so run as WebAssembly.
# shellcheck source=tests/support/harness.sh
. "$(dirname "$0")/../support/harness.sh"

test_a_program_is_assembled_and_debugged_under_node() {
    need_program node
    [[ -e /usr/lib/wasm32-wasi/libc.a ]] || skip "no wasi-libc"
    (cd "$ROOT" && make -s BUILD="${BUILD#"$ROOT/"}" "${BUILD#"$ROOT/"}/kit77.wasm")
    expect_status 0 node --experimental-wasi-unstable-preview1 "$ROOT/tests/wasm/run.js" "$BUILD/kit77.wasm"
    expect_text stdout <<<'002.140 <HORN> A=42'
}

run_tests
