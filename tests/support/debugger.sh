# shellcheck shell=bash
# Runs debugger scripts on the programs in tests/debugger, on each board and with each monitor.
# The scripts speak of labels, so what they expect comes from the programs' text and not from the
# debugger.

# The board under test, the options that choose it and its monitor, and its kind of CPU.
board=bare
machine=(-b bare)
cpu=8080

# Runs the script on standard input, which must succeed, into the files `stdout` and `stderr`.
debug() { # PROGRAM [OPTION]...
    debug_for_status 0 "$@"
}

debug_for_status() { # STATUS PROGRAM [OPTION]...
    local wanted=$1 program=$2
    shift 2
    [[ -e $program ]] || cp "$ROOT/tests/debugger/$program" .
    cat >script.gdb
    expect_status "$wanted" k77dbg --batch "${machine[@]}" -x script.gdb "$program" "$@"
}

# The same, as if typed at the prompt, where a failure does not end it.
debug_at_prompt() { # PROGRAM
    [[ -e $1 ]] || cp "$ROOT/tests/debugger/$1" .
    expect_status 0 k77dbg --seconds 60 "${machine[@]}" "$1"
}

# The number of the line that starts with a label.
line_of() { # FILE LABEL
    grep -n "^$2\\b" "$1" | cut -d: -f1
}

expect_line() { # FILE PATTERN
    grep -qaE -e "$2" "$1" || fail "no line of $1 matches '$2':"$'\n'"$(cat "$1")"
}

# shellcheck disable=SC2034 # the tests read what it sets
on_machine() { # BOARD ours|original FUNCTION
    board=$1
    machine=(-b "$board")
    [[ $board != et3400 ]] || cpu=6800
    [[ $board != cpm ]] || machine+=(--seconds 60) # it has no limit of its own
    if [[ $2 == original ]]; then
        need_shared
        machine+=(--rom "$SHARED/originals/$board.bin")
    fi
    "$3"
}

# Makes a test of a function for each board, and another where there is an original monitor.
on_boards() { # FUNCTION BOARD...
    local name=$1 each
    shift
    for each; do
        run_test "$name on $each" on_machine "$each" ours "$name"
        case $each in
        h8 | poly88 | id7000) run_test "$name on the original $each" on_machine "$each" original "$name" ;;
        esac
    done
}

on_every_board() { # FUNCTION
    on_boards "$1" h8 poly88 et3400 explorer85 id7000 bare cpm
}
