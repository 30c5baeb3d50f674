# MAME runs our Poly-88 monitor, and its screen holds the same bytes as k77sim's.
# shellcheck shell=bash source=tests/support/harness.sh
source "$(dirname "$0")/../support/harness.sh"

# MAME warns of the stand-ins for the other ROMs, and goes on.
run_mame() { # MONITOR STEPS MAME-ARGUMENTS...
    need_program mame
    mkdir -p roms/poly88 roms/polyvti
    cp "$1" roms/poly88/polymon4.bin
    head -c 1024 /dev/zero | tr '\0' '\377' | tee roms/poly88/tbasic_1.rom >roms/poly88/tbasic_2.rom
    head -c 2048 /dev/zero >roms/polyvti/6571.bin
    POLY_STEPS="wait 1;$2;screen mame.screen" mame poly88 -noreadconfig -rompath roms -video none \
        -sound none -nothrottle -skip_gameinfo -seconds_to_run 120 \
        -autoboot_script "$ROOT/tests/peers/mame-poly88.lua" "${@:3}"
}

expect_same_screen() { # K77SIM-ARGUMENTS...
    expect_status 0 k77sim --batch -b poly88 --screen --save 0xF800:1024:our.screen "$@"
    cmp mame.screen our.screen
}

# A program sets the registers and breaks into the panel, so that nothing shown depends on timing.
test_the_front_panel() {
    local keys='\x1AL2000\r31 0 21 21 34 12 AF 3D FFSPJ2000\rGL2008\r5A '
    run_mame "$BUILD/rom/poly88.bin" "type $keys;wait 1"
    expect_same_screen --type "$keys"
    expect_in stdout 'HL 1234'
    expect_in stdout '2001    00 21 21 34 12 AF 3D 5A'
}

load_hello() { # MONITOR
    k77asm -o hello.wav -o hello.cas --comment $'A comment\r' "$ROOT/examples/poly88/hello.asm"
    run_mame "$1" 'type BHELLO\r;play;wait 25' -cass hello.wav
    expect_same_screen --tape hello.cas --type 'BHELLO\r' --seconds 20
    expect_in stdout 'Hello, Poly-88'
}

test_our_monitor_loads_our_audio() {
    load_hello "$BUILD/rom/poly88.bin"
}

test_the_original_loads_our_audio() {
    need_shared
    load_hello "$SHARED/originals/poly88.bin"
}

run_tests
