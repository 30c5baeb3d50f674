#!/usr/bin/env bash
# MAME as an independent H8: it loads our tapes with Heath's ROM, and it runs our monitor.
# shellcheck source=tests/support/harness.sh
. "$(dirname "$0")/../support/harness.sh"

BIOS=()

use_rom() { # FILE NAME
    need_program mame
    mkdir -p roms/h8
    cp "$1" "roms/h8/$2"
    head -c 2048 /dev/zero >roms/h8/2716_444-19_h17.rom
}

use_our_monitor() {
    use_rom "$BUILD/rom/h8.bin" 2716_444-13_pam8at.rom
    BIOS=(-bios bios2)
}

# The steps are described in mame-h8.lua.
mame_h8() { # STEPS OPTION...
    H8_STEPS=$1 SDL_VIDEODRIVER=dummy mame h8 -noreadconfig -rompath roms "${BIOS[@]}" \
        -video none -sound none -nothrottle -skip_gameinfo -seconds_to_run 200 \
        -autoboot_script "$ROOT/tests/peers/mame-h8.lua" "${@:2}" >shown 2>log || fail "$(cat shown log)"
}

# Its tape plays at 300 baud, after 7 seconds of leader.
load_and_run_hello() {
    k77asm -o hello.h8t -o hello.bin "$ROOT/examples/h8/hello.asm"
    local size
    printf -v size %x "$(wc -c <hello.bin)"
    mame_h8 "wait:1 keys:8 play wait:14 save:2040:$size:loaded.bin keys:4 wait:0.5 show" -cass hello.h8t
    cmp loaded.bin hello.bin
    expect_in shown leds=928C8F8F81FFFF9280
}

test_the_original_rom_loads_our_tape() {
    need_shared
    use_rom "$SHARED/originals/h8.bin" 2708_444-13_pam8.rom
    load_and_run_hello
}

test_our_monitor_loads_our_tape() {
    use_our_monitor
    load_and_run_hello
}

test_our_monitor_dumps_the_tape_that_we_write() {
    use_our_monitor
    k77asm -o hello.h8t -o hello.bin "$ROOT/examples/h8/hello.asm"
    local last
    printf -v last 040%03o $((0x40 + $(wc -c <hello.bin) - 1))
    mame_h8 "wait:1 poke:2040:hello.bin keys:.6/040100/#040000/100040/#$last tap:dump.h8t keys:9 wait:8"
    cmp dump.h8t hello.h8t
}

test_our_monitor_shows_what_it_shows_in_k77sim() {
    use_our_monitor
    local keys segments
    for keys in '#040100/123456-/' '.5/123321/' '#040100/004166.6/040100/4.3'; do
        mame_h8 "wait:1 keys:${keys/\/4/\/4 wait:0.5 keys:} wait:0.3 show"
        segments=$(k77sim --batch -b h8 --keys "$keys" --screen | sed -n 's/^segments://p')
        expect_in shown "leds=${segments// /}"
    done
}

test_rtm_and_rst_bring_our_monitor_back() {
    use_our_monitor
    mame_h8 "wait:1 keys:#040100/303100040.6/040100/4 show both:0# wait:1 show both:0/ wait:1 show"
    expect_text <(grep -o 'ctlflg=..\|pc=....' shown | paste - -) <<'END'
ctlflg=D0	pc=2040
ctlflg=F0	pc=2040
ctlflg=F0	pc=9FFF
END
}

run_tests
