#!/usr/bin/env bash
# Our Explorer/85 monitor on MAME's exp85, whose terminal, CPU and recorder are not ours.
# shellcheck source=tests/support/harness.sh
. "$(dirname "$0")/../support/harness.sh"

TWENTY_SECONDS='~~~~~~~~~~~~~~~~~~~~'

# Prints the terminal's lines that are not empty.
mame_shows() { # TEXT [OPTION]...
    mkdir -p roms/exp85
    cp "$BUILD/rom/explorer85.bin" 'roms/exp85/ex 85.u105'
    for basic in c000 c800 d000 d800; do
        head -c 2048 /dev/zero >roms/exp85/$basic.bin
    done
    EXPLORER_TEXT=" $1~" mame exp85 -noreadconfig -rompath roms -cfg_directory . -video none \
        -sound none -nothrottle -skip_gameinfo -seconds_to_run 200 \
        -autoboot_script "$ROOT/tests/peers/explorer85_mame.lua" "${@:2}" 2>mame.log |
        sed -n 's/ *$//; s/^screen:\(.\)/\1/p'
}

test_the_dialogue_is_the_same() {
    need_program mame
    local keys='FF800,F80F,0|CF800 3E 25 CD 45 F6 C3 80 F0|DF800,F80F|XSF8A0|XI0|GF800|Q'
    mame_shows "$keys" >mame.txt
    expect_in mame.txt '25.Q*'
    k77sim -b explorer85 --batch --type "${keys//|/\\r}" | tr -d '\r' | grep . | expect_text mame.txt
}

test_mame_loads_our_tape() {
    need_program mame
    printf '\tORG 0F800H\n\tDB 0,0FFH,5AH,81H\n' >data.asm
    k77asm -b explorer85 --name 7 -o data.wav data.asm
    mame_shows "L7|>$TWENTY_SECONDS~~DF800,F803|" -cass data.wav >mame.txt
    expect_in mame.txt 'F800 00 FF 5A 81'
}

test_we_load_mames_tape() {
    need_program mame
    mame_shows "CF800 00 FF 5A 81|<RF800,F803,7|$TWENTY_SECONDS" -cass take.wav >mame.txt
    k77sim -b explorer85 --batch --tape take.wav --type 'L7\r' --save 0xF800:4:got >out
    expect_equal "$(hex_of got)" 00FF5A81
}

run_tests
