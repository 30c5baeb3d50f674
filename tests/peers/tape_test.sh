#!/usr/bin/env bash
# Our sound and our hex files against minimodem, srecord, and the original ROMs under MAME.
# shellcheck source=tests/support/harness.sh
. "$(dirname "$0")/../support/harness.sh"
# shellcheck source=tests/support/tapes.sh
. "$ROOT/tests/support/tapes.sh"

minimodem_agrees() { # EXTENSION BAUD STOP-BITS
    need_program minimodem
    local rate modem=(-M 2400 -S 1200 --stopbits "$3" "$2")
    make_program 600 "tape.$1"
    k77tape convert --baud "$2" -o ours.wav "tape.$1"
    minimodem --rx -q -f ours.wav "${modem[@]}" | cmp - "tape.$1"
    for rate in 11025 22050 44100 48000; do
        minimodem --tx -f theirs.wav -R $rate "${modem[@]}" <"tape.$1"
        k77tape recover -o "found.$1" theirs.wav
        cmp "found.$1" "tape.$1"
    done
}

run_test "minimodem h8 1200" minimodem_agrees h8t 1200 1
run_test "minimodem h8 300" minimodem_agrees h8t 300 1
run_test "minimodem poly88 byte" minimodem_agrees cas 300 2

test_any_number_of_stop_bits() {
    need_program minimodem
    local bits
    make_program 600 tape.h8t
    for bits in 1.5 2 2.5 3 4; do
        minimodem --tx -f theirs.wav -M 2400 -S 1200 --stopbits $bits 1200 <tape.h8t
        k77tape recover -o found.h8t theirs.wav
        cmp found.h8t tape.h8t
    done
}

two_pieces() {
    make_program 700
    srec_cat program.bin -binary -offset 0x100 program.bin -binary -offset 0xFD44 \
        -execution-start-address 0x123 -o wanted.srec
}

test_srecord_reads_ours() {
    need_program srec_cat
    two_pieces
    k77tape convert -o ours.hex -o ours.s19 wanted.srec
    srec_cmp ours.hex -intel wanted.srec 2>warnings
    srec_cmp ours.s19 wanted.srec 2>>warnings
    expect_text warnings </dev/null
    srec_info ours.hex -intel | grep 'Start Address: 00000123'
    srec_info ours.s19 | grep 'Start Address: 00000123'
}

test_we_read_srecords() {
    need_program srec_cat
    local form
    two_pieces
    srec_cat wanted.srec -offset -0x100 -o wanted.bin -binary
    for form in "-intel -address-length="{2,3,4} "-intel -obs=255" "-motorola -address-length="{2,3,4} \
        "-motorola -obs=252 -crlf"; do
        # shellcheck disable=SC2086 # several options
        srec_cat wanted.srec -o theirs $form
        k77tape convert -o found.bin theirs 2>/dev/null
        cmp found.bin wanted.bin
        k77tape list theirs | grep 'entry 0123H'
    done
}

run_mame() { # MACHINE OPTION...
    SDL_VIDEODRIVER=dummy mame "$1" -noreadconfig -rompath roms -cfg_directory "$(mktemp -d -p .)" \
        -video none -sound none -nothrottle -skip_gameinfo -seconds_to_run 290 \
        -autoboot_script "$SHARED/mame/mame-$1.lua" "${@:2}" || true # it often crashes as it ends
}

h8_roms() {
    need_shared
    need_program mame
    mkdir -p roms/h8
    cp "$SHARED/originals/h8.bin" roms/h8/2708_444-13_pam8.rom
    head -c 2048 /dev/zero >roms/h8/2716_444-19_h17.rom
}

poly_roms() {
    need_shared
    need_program mame
    mkdir -p roms/poly88 roms/polyvti
    cp "$SHARED/originals/poly88.bin" roms/poly88/polymon4.bin
    head -c 1024 /dev/zero | tr '\0' '\377' | tee roms/poly88/tbasic_1.rom >roms/poly88/tbasic_2.rom
    head -c 2048 /dev/zero >roms/polyvti/6571.bin
}

test_mame_h8_loads_our_sound() {
    h8_roms
    make_program 100 low.hex
    k77tape convert --origin 0x3000 -o high.hex program.bin
    k77tape convert -o both.hex low.hex high.hex
    k77tape convert -b h8 --baud 300 -o ours.wav both.hex
    H8_STEPS="wait:1 keys:8 play wait:18 save:2040:64:low.bin save:3000:64:high.bin" \
        run_mame h8 -cass ours.wav
    cmp low.bin program.bin
    cmp high.bin program.bin
}

test_we_read_what_mame_h8_records() {
    h8_roms
    cp "$SHARED/samples/h8-timer.bin" .
    H8_STEPS="wait:1 poke:2040:h8-timer.bin keys:.6/040100/#040000/100040/#040254 record wait:2 keys:9 wait:8" \
        run_mame h8 -cass theirs.wav
    k77tape recover -o found.h8t theirs.wav
    cmp found.h8t "$SHARED/samples/h8-timer.h8t"
}

test_mame_poly88_loads_our_sound() {
    poly_roms
    make_program 300
    k77tape convert -b poly88 --comment "A comment" -o ours.wav program.bin
    POLY_STEPS='wait 1;type BOURS\r;play;wait 28;save 2000 12C found.bin' run_mame poly88 -cass ours.wav
    cmp found.bin program.bin
}

test_we_read_what_mame_poly88_records() {
    poly_roms
    cp "$SHARED/samples/poly88-dumper.bin" .
    POLY_STEPS='wait 1;poke C6A poly88-dumper.bin;type \zSPJC6A\rGBSMD\rC6A,D9D;record;type \r;wait 30;stop' \
        run_mame poly88 -cass theirs.wav
    k77tape recover -o found.bin theirs.wav
    cmp found.bin poly88-dumper.bin
}

run_tests
