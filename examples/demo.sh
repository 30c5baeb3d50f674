#!/bin/sh
# A tour of the kit, for `make demo`: from a source file to a tape, and from there to the debugger.
set -eu

BUILD=${BUILD:-build}
bin=$(cd "$BUILD/bin" && pwd)
PATH=$bin:$PATH
work=$BUILD/demo
source=examples/h8/clock.asm

say() {
    printf '\n== %s\n' "$1"
}

# Shows a command as a person would type it, and runs it.
run() {
    printf '$'
    for word; do
        case $word in
        *[!A-Za-z0-9_./=:-]*) printf " '%s'" "$word" ;;
        *) printf ' %s' "$word" ;;
        esac
    done
    printf '\n'
    "$@"
}

mkdir -p "$work"

say 'Assemble a clock for the Heathkit H8, into a tape image and its sound.'
run k77asm -g -o "$work/clock.h8t" -o "$work/clock.wav" "$source"
run k77tape list "$work/clock.h8t"

say 'Load it through the monitor (key 8), start it (key 4), and look at the LEDs after 10 s.'
run k77sim --batch -b h8 --tape "$work/clock.h8t" --keys 84 --seconds 10 --screen

say 'Debug it: stop in its clock hook, see how the monitor got there, and set the time.'
cat >"$work/clock.gdb" <<'END'
break SECOND
run
backtrace
set *HOURS = 0x23
set *MINUTES = 0x59
set *SECONDS = 0x58
continue
screen
continue
screen
END
run cat "$work/clock.gdb"
run k77dbg --batch -x "$work/clock.gdb" "$source"

say 'What to try next:'
cat <<END
  export PATH="$bin:\$PATH"
  k77sim $source       the live front panel; 1, 2 and 3 set the time, Control-] leaves
  k77sim examples/h8/guess.asm       a game
  k77dbg $source       the debugger; start with "help"
  docs/boards/h8.md                  how to load $work/clock.wav on a real H8
END
