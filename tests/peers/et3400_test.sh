#!/usr/bin/env bash
# MAME's ET-3400 runs our monitor, and must show what our board shows.
# shellcheck source=tests/support/harness.sh
. "$(dirname "$0")/../support/harness.sh"

HELLO=$ROOT/tests/et3400/et3400-hello.asm

# Prints the display after each key, with hello.bin in memory.
play_in_mame() { # KEYS
    need_program mame
    mkdir -p roms/et3400
    cp "$BUILD/rom/et3400.bin" roms/et3400/et3400.ic12
    head -c 2048 /dev/zero | tee roms/et3400/monitor.u105 >roms/et3400/basic.u106 # the ETA-3400's
    head -c 32 /dev/zero >roms/et3400/prom.u108
    k77asm -b et3400 -o hello.bin "$HELLO"
    HOME=$PWD PROGRAM=hello.bin KEYS=$1 mame et3400 -rompath roms -video none -sound none \
        -nothrottle -skip_gameinfo -seconds_to_run 280 -autoboot_delay 0 \
        -autoboot_script "$ROOT/tests/peers/et3400.lua" 2>mame.log | grep '^segments:'
}

test_hello_shows_what_it_does_on_the_original() {
    play_in_mame D0000 >shown
    sed -nE 's/^[0D] /segments: /p' "${HELLO%.asm}.expected" | expect_text shown
}

test_every_command_shows_the_same_in_mame() {
    local keys i played reset='{reset}'
    keys=$(echo 1C12 2C34 4C5678 3C0000 0 6 A00409ABC R E0040 F B CDE 90011 9000E D0000 \
        1 5 88888 6 7 3 90001 90002 9 R 3C0000 7 | tr -d ' ')
    play_in_mame "$keys" >shown
    k77asm -b et3400 -o hello.keys "$HELLO"
    sed '/DO$/d' hello.keys >load.keys
    for ((i = 1; i <= ${#keys}; i++)); do
        played=${keys:0:i}
        k77sim --batch -b et3400 --screen --seconds 10 --keys @load.keys \
            --keys "${played//R/$reset}" | grep '^segments:'
    done | expect_text shown
}

run_tests
