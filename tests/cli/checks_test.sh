#!/usr/bin/env bash
# Each check has programs that trip it on the line marked <<, and near misses that do not.
# shellcheck source=tests/support/harness.sh
. "$(dirname "$0")/../support/harness.sh"

# Lines are given between slashes. One with a colon starts in the first column.
write_program() { # BOARD LINES
    printf '; kit77: board=%s\n' "$1" >p.asm
    printf '%s\n' "${2// \/ /$'\n'}" | sed '/^[A-Z0-9]*:/!s/^/ /; s/ *<<$/ ;<</' >>p.asm
}

monitors_of() { # BOARD
    echo ours
    [[ ! -f $SHARED/originals/$1.bin ]] || echo "$SHARED/originals/$1.bin"
}

# With no line marked, nothing may be found.
try() { # CHECK BOARD LINES [OPTION]...
    local check=$1 board=$2 monitor rom line
    write_program "$board" "$3"
    shift 3
    line=$(grep -n '<<' p.asm | cut -d: -f1 || true)
    for monitor in $(monitors_of "$board"); do
        rom=(--rom "$monitor")
        [[ $monitor != ours ]] || rom=()
        expect_status $((line ? 1 : 0)) k77sim --batch --check --seconds 3 "${rom[@]}" "$@" p.asm
        expect_equal "$(sed -n 's/^p.asm:\([0-9]*\):.* error: .*\[\(.*\)\]$/\1 \2/p; /^k77sim: error: at/p' stderr)" \
            "${line:+$line $check}"
    done
}

row() { # WHAT CHECK BOARD LINES [OPTION]...
    run_test "$2: $1" try "${@:2}"
}

row 'DS space' uninit h8 'LDA V << / HLT / V: DS 1'
row 'free RAM that the monitor probed' uninit h8 'LDA 2400H << / HLT'
row 'once, in a loop' uninit bare 'MVI B,3 / LXI H,V / L: MOV A,M << / INX H / DCR B / JNZ L / HLT / V: DS 3'
row 'DS that travelled on tape' uninit h8 'JMP GO / V: DS 1 / GO: LDA V << / HLT' --via-tape --seconds 6
row 'on the 6800' uninit et3400 'INC V << / WAI / V: RMB 1'
row 'written first' uninit h8 'STA V / LDA V / LDA W / HLT / W: DB 0 / V: DS 1'
row 'saving unwritten registers' uninit bare 'PUSH B / POP B / HLT'
row 'a final RET' uninit cpm 'RET'
row 'a final RET on the Poly-88' uninit poly88 'RET'
row 'written through the mirror' uninit poly88 'STA 0F00H / LDA 0D00H / RET'
row 'allowed by a comment' uninit h8 'LDA V ; kit77: allow stack, uninit / HLT / V: DS 1'
row 'another check allowed' uninit h8 'LDA V ; kit77: allow stack << / HLT / V: DS 1'

row 'A after HORN' clobbered h8 'MVI A,5 / CALL HORN / NOP / MOV B,A << / HLT'
row 'the flags' clobbered h8 'MVI A,5 / CALL DLY / JZ X << / X: HLT'
row 'as an argument' clobbered h8 'MVI A,5 / CALL HORN / CALL HORN << / HLT'
row 'after a tail call' clobbered h8 'CALL BEEP / STA 3000H << / HLT / BEEP: MVI A,5 / JMP HORN'
row 'moved by XCHG' clobbered poly88 'CALL SETUP / DB 6,0 / XCHG / MOV A,H / MOV A,D << / RET'
row 'X after OUT0' clobbered et3400 "LDX #0 / JSR OUT0 / STX \$80 << / WAI"
row 'saved and restored' clobbered h8 'MVI A,5 / PUSH PSW / CALL HORN / POP PSW / MOV B,A / HLT'
row 'set again' clobbered h8 'MVI A,5 / CALL HORN / PUSH PSW / XRA A / MOV B,A / JZ X / X: HLT'
row 'a result' clobbered h8 'CALL RCK / MOV B,A / HLT' --keys 5
row 'a register that is kept' clobbered h8 'MVI B,1 / MVI A,5 / CALL HORN / MOV A,B / HLT'

row 'into code' stack bare 'LXI SP,TOP / R: CALL R2 / HLT / R2: PUSH B / PUSH B << / HLT / NOP / NOP / DS 4 / TOP: DS 0'
row 'into a variable' stack bare 'LXI SP,TOP / PUSH B / PUSH B << / HLT / V: DS 2 / DS 2 / TOP: DS 0'
row "without PAM-8's 80 bytes" stack h8 'LXI SP,TOP << / PUSH B / HLT / DS 79 / TOP: DS 0'
row "eating PAM-8's 80 bytes" stack h8 'LXI SP,TOP / PUSH B / PUSH B << / HLT / DS 82 / TOP: DS 0'
row "into the monitor's cells" stack id7000 'LXI SP,12H / PUSH B / PUSH B << / HLT'
row 'in a monitor routine' stack et3400 'LDS #TOP / JSR OUTBYT << / L: BRA L / FCB 1,2,3,4,5,6 / RMB 3 / TOP: RMB 1'
row 'just enough' stack h8 'LXI SP,TOP / PUSH B / PUSH B / HLT / ROOM: DS 84 / TOP: DS 0'
row 'filled to the brim' stack bare 'LXI SP,TOP / PUSH B / PUSH B / HLT / V: DB 1 / ROOM: DS 4 / TOP: DS 0'
row 'SP as a pointer' stack h8 'DI / LXI SP,T / POP B / HLT / T: DW 1'

row 'the monitor' rom-write h8 'STA 100H << / HLT'
row 'on the 6800' rom-write et3400 "CLR \$FC00 << / WAI"
row 'reading it' rom-write h8 'LDA DODA / STA FPLEDS / HLT'

row 'a read' unmapped h8 'LDA 0A000H << / HLT'
row 'a write to an empty socket' unmapped poly88 'STA 400H << / RET'
row 'a port' unmapped h8 'OUT 10H << / HLT'
row 'fitted RAM' unmapped h8 'STA 0A000H / IN 360Q / HLT' --ram 40K
row "a port's other address" unmapped poly88 'IN 3 / STA 0F800H / RET'
row 'wired LEDs' unmapped et3400 "STAA \$8000 / LDAA \$C003 / WAI" --leds 0x8000

row 'a spare opcode' bad-opcode bare 'NOP / DB 08H << / HLT'
row 'an undefined opcode' bad-opcode et3400 "NOP / FCB \$02 <<"
row 'running into DS' bad-opcode bare 'NOP << / DS 4 / HLT'
row 'a jump to nothing' bad-opcode h8 'JMP 3000H <<' --ram-fill 0x76
row 'a return to nothing' bad-opcode h8 'LXI H,3000H / PUSH H / RET <<' --ram-fill 0x76
row 'a patched opcode' bad-opcode bare 'MVI A,10H / STA P / P: NOP << / HLT'
row 'DB bytes' bad-opcode bare 'DB 0,3EH,8 / HLT'
row 'code copied to DS' bad-opcode bare 'MVI A,76H / STA V / JMP V / V: DS 1'
row "the Explorer's overlay" bad-opcode explorer85 'ORG 1000H / JMP MONITR' --type '{reset} '

row 'a jump' entry h8 'JMP MTR+1 <<'
row 'a published one' entry h8 'CALL ALARM / JMP ERROR'

HOOK='LXI H,H / MVI A,0C3H'
CONSOLE="$HOOK / STA UIVEC+6 / SHLD UIVEC+7 / MVI A,116Q / OUT 373Q / MVI A,27Q / OUT 373Q / XRA A / L: JMP L"
row 'on level 3' handler h8 "$CONSOLE / H: IN 372Q / EI / RET <<" --type x
row 'that saves what it uses' handler h8 "$CONSOLE / H: PUSH PSW / IN 372Q / POP PSW / EI / RET" --type x
row 'that the monitor saves for' handler h8 \
    "$HOOK / STA UIVEC / SHLD UIVEC+1 / MVI A,1 / STA .MFLAG / L: JMP L / H: INR B / INX H / RET"

runs_clean() { # BOARD SOURCE
    local monitor rom input=(--type '1\r2\r')
    [[ $1 != h8 && $1 != et3400 ]] || input=(--keys '123{wait 1}231')
    for monitor in $(monitors_of "$1"); do
        rom=(--rom "$monitor")
        [[ $monitor != ours ]] || rom=()
        expect_status 0 k77sim --batch --check -b "$1" --seconds 20 "${rom[@]}" "${input[@]}" "$2"
    done
}

for source in "$ROOT"/examples/*/*.asm; do
    example=${source#"$ROOT/examples/"}
    run_test "$example runs clean" runs_clean "${example%/*}" "$source"
done

test_the_timer_demo_runs_clean() {
    need_shared
    runs_clean h8 "$SHARED/samples/h8-timer.asm"
}

test_a_finding_shows_its_line() {
    write_program h8 'GO: LDA V+1 / HLT / V: DS 2'
    expect_status 1 k77sim --batch --check p.asm
    expect_text stderr <<'END'
p.asm:2:5: error: reads 040.105 <V+1>, which nothing has written [uninit]
GO: LDA V+1
    ^~~
END
    k77asm -o p.h8t p.asm
    expect_status 1 k77sim --batch --check p.h8t
    expect_text stderr <<<'k77sim: error: at 040.100: reads 040.105, which nothing has written [uninit]'
}

run_tests
