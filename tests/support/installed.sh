# shellcheck shell=bash
# What the tests of installation share. They build outside the checkout, as a user would.

unset MAKEFLAGS MAKELEVEL MFLAGS SANITIZE MINIMAL

PROGRAMS=(k77asm k77link k77dis k77tape k77sim k77dbg)

# A build's chatter is shown only if it fails.
quiet_make() { # ARGUMENT...
    env -u BUILD make "$@" >make.log 2>&1 || fail "make $*: $(tail -n 30 make.log)"
}

unpack_tarball() {
    tar -xzf "$BUILD"/kit77-*.tar.gz
    mv kit77-* source
}

# Assembles, links with the library, writes a tape, loads it through the monitor and stops at a
# breakpoint, with the programs in that folder and no others.
do_the_main_job() { # FOLDER
    local PATH=$1:/usr/bin:/bin
    expect_equal "$(command -v k77asm)" "$1/k77asm"
    cat >answer.asm <<'SOURCE'
        EXTRN   PUTDEC
        CSEG
BEGIN:  LXI     H,6*7
        CALL    PUTDEC
DONE:   HLT
        END     BEGIN
SOURCE
    k77asm -c -o answer.o answer.asm
    k77link -b h8 -g -o answer.h8t -o answer.wav answer.o -l k77
    expect_status 0 k77tape verify answer.wav
    expect_status 0 k77sim --batch --via-tape answer.h8t
    expect_equal "$(cat stdout)" 42
    expect_status 0 k77dbg --batch --via-tape -ex 'break DONE' -ex run answer.h8t
    expect_in stdout 'Breakpoint 1, DONE () at answer.asm:5'
    expect_status 0 k77dis answer.h8t
    expect_in stdout HLT
}

expect_a_whole_kit() { # PREFIX
    local name
    for name in "${PROGRAMS[@]}"; do
        compgen -G "$1/share/man/man1/$name.1*" >/dev/null || fail "no man page for $name"
        [[ -s $1/share/bash-completion/completions/$name ]] || fail "no completion for $name"
    done
    compgen -G "$1/share/zsh/*/_kit77" >/dev/null || fail "no completion for zsh"
    cd "$1/share/kit77" || return
    "$1/bin/k77asm" -b h8 --fill 0xFF --range "0:$(wc -c <rom/h8.bin | tr -d ' ')" -f bin -o - \
        monitor/h8/h8.asm 2>/dev/null | cmp - rom/h8.bin
    "$1/bin/k77sim" --batch --seconds 1 examples/h8/hello.asm
    [[ -s lib/libk77-intel.a ]] || fail "no routine library"
    cd "$OLDPWD" || return
}
