#!/usr/bin/env bash
# GDB's commands, on every board. The scripts speak of labels, so what they expect comes from the
# programs' text and not from the debugger.
# shellcheck disable=SC2016 # a $ in quotes is the debugger's
# shellcheck source=tests/support/harness.sh
. "$(dirname "$0")/../support/harness.sh"
# shellcheck source=tests/support/debugger.sh
. "$ROOT/tests/support/debugger.sh"

breakpoints() {
    debug "basics-$cpu.asm" <<END
break MAIN
break basics-$cpu.asm:16
break *SAVED if *COUNT == 3
tbreak 5
run
assert \$pc == MAIN
continue
assert \$pc == INNER && *COUNT == 0
continue
assert \$pc == BACK
disable 2
continue
assert \$pc == SAVED && *COUNT == 3
condition 3
enable 2
ignore 2 1
continue
assert \$pc == SAVED && *COUNT == 4
continue
assert \$pc == INNER && *COUNT == 4 || \$pc == SAVED
info breakpoints
clear INNER
delete 3
break LAST
continue
assert \$pc == LAST
delete
info breakpoints
END
    expect_in stdout "Breakpoint 1, MAIN () at basics-$cpu.asm:2"
    expect_in stdout "file basics-$cpu.asm, line 17."
    expect_in stdout "Temporary breakpoint 4, BACK () at basics-$cpu.asm:5"
    expect_in stdout "Breakpoint 3 now unconditional."
    expect_in stdout "breakpoint already hit 2 times"
    expect_in stdout "Deleted breakpoint 2"
    expect_in stdout "No breakpoints or watchpoints."
}

breakpoint_commands() {
    debug "basics-$cpu.asm" <<'END'
set $sum = 0
break SAVED
commands
  silent
  set $sum += *COUNT
  continue
  echo not reached\n
end
dprintf BACK,"count %d\n",*COUNT
break LAST if $sum == 15
disable $bpnum
tbreak LAST
save breakpoints saved.gdb
delete
source saved.gdb
run
assert $pc == LAST && $sum == 15
END
    expect_equal "$(grep -a '^count' stdout | tr '\n' ' ')" "count 1 count 2 count 3 count 4 count 5 "
    expect_not_in stdout "not reached"
    expect_not_in stdout "SAVED () at"
    expect_in stdout "Temporary breakpoint 8, LAST"
}

watchpoints() {
    debug "basics-$cpu.asm" <<'END'
watch *COUNT
run
assert $pc == LOOP
continue
assert $pc == SAVED
delete
rwatch COUNT
continue
assert $pc == CHECK
delete
awatch *COUNT
continue
assert $pc == BUMP
continue
assert $pc == SAVED
delete
watch $a
continue
assert $pc == SAVE && $a == 3
delete
watch *COUNT * 2 > 9
continue
assert $pc == SAVED && *COUNT == 5
delete
watch {word}TOTAL
watch *BUFFER@4
awatch BUFFER,BUFFER+1
awatch BUFFER+3:1
continue
assert $pc == PUT
continue
assert $pc == LAST
END
    grep -a 'alue = ' stdout | tr '\n' ' ' >values
    expect_equal "$(cat values)" "Old value = 9 New value = 0 Old value = 0 New value = 1 Value = 1 \
Value = 1 Old value = 1 New value = 2 Old value = 2 New value = 3 Old value = 0 New value = 1 \
Old value = 0 New value = 4660 Old value = 3 New value = 5 "
    expect_line stdout "<BUFFER\+2> was written by .* <PUT> at basics-$cpu.asm:10"
}

stepping() {
    debug "basics-$cpu.asm" <<'END'
start
assert $pc == MAIN
next 2
assert $pc == LOOP
step
assert $pc == OUTER
stepi
assert $pc == INNER
backtrace
up
assert $pc == LEAVE
down
frame 1
finish
assert $pc == BACK && *COUNT == 1
advance SAVE
assert $pc == SAVE
advance DONE
assert $pc == LEAVE
next
until AGAIN
assert $pc == AGAIN
nexti 2
assert $pc == BACK && *COUNT == 3
step 2
until
assert $pc == DONE && *COUNT == 5
tbreak BUMP
jump LOOP
return
assert $pc == LEAVE && *COUNT == 5
next
assert $pc == BACK
advance SPIN
next
step
assert $pc == SPIN
END
    expect_line stdout "^#0  INNER \(\) at basics-$cpu.asm:17$"
    expect_line stdout "^#1  .* in OUTER \(\) at basics-$cpu.asm:14$"
    expect_line stdout "^#2  .* in LOOP \(\) at basics-$cpu.asm:4$"
    expect_not_in stdout "#3"
}

# ADD A and RET take 14 states on an 8080 or 8085, and ASLA and RTS 7 on a 6800.
calling() {
    debug "basics-$cpu.asm" <<END
set \$a = 21
set *COUNT = 100
call DOUBLE
assert \$a == 42 && \$_states == $([[ $cpu == 6800 ]] && echo 7 || echo 14)
call OUTER()
assert *COUNT == 101
break BACK
run
set \$stack = \$sp
call INNER
assert \$pc == BACK && \$sp == \$stack && *COUNT == 2
break SAVE
call OUTER
backtrace
END
    expect_line stdout "^DOUBLE returned after [0-9]+ states"
    expect_line stdout "^A=(2AH|052Q) "
    expect_in stdout "#2  <function called from k77dbg>"
}

before_run() {
    debug "basics-$cpu.asm" <<'END'
assert *COUNT == 9 && $cycles == 0
set $pc = BUMP
set $a = 7
stepi 2
assert $pc == SAVED && *COUNT == 8
starti
assert $cycles == 0
break FIRST
continue
assert $pc == FIRST && *COUNT == 9
END
}

memory() {
    debug "basics-$cpu.asm" <<'END'
start
find MAIN, TEXT+5, "LL"
assert $numfound == 1 && $_ == TEXT+2
find /b BUFFER, +4, 2, 3
assert $_ == BUFFER+1
dump binary memory text.bin TEXT TEXT+5
dump ihex memory text.hex TEXT TEXT+5
set *TEXT = 'J'
x/s TEXT
restore text.hex
x/s TEXT
restore text.bin binary BUFFER 0 2
assert *BUFFER == 'H' && BUFFER[1] == 'E' && BUFFER[2] == 3
assemble BUMP NOP
assemble BACK
  JMP LAST
end
until LAST
assert *COUNT == 0
tbreak LAST
run
assert *COUNT == 5
END
    expect_equal "$(cat text.bin)" HELLO
    expect_in stdout '"JELLO"'
    expect_in stdout '"HELLO"'
    expect_line stdout "<BACK>:.*JMP >?LAST"
}

tricks() {
    debug tricks-8080.asm <<'END'
define over
  next
  assert $pc == $arg0
end
define back
  reverse-next
  assert $pc == $arg0
end
start
over UNTAKEN
over TAKEN
over DEEP
over RECURSE
over SWAP
over POPPED
over PUSHED
over SKIP
over OWN
over TWO
over DROP
back TWO
back OWN
back SKIP
back PUSHED
back POPPED
back SWAP
back RECURSE
advance DROP
over ELSEWHERE
advance DAWDLE1
backtrace
finish
assert $pc == LAST
define out
  tbreak $arg0
  run
  finish
  assert $pc == $arg1
end
out EARLY DEEP
out XTHL1 POPPED
out PCHL1 PUSHED
out PUSH1 SKIP
out SKIPPER OWN
out OWN1 TWO
out CHILD DROP
out DISCARD ELSEWHERE
tbreak ITSELF
run
set $stack = $sp
over UNWIND
assert $sp == $stack
END
    expect_line stdout "^#1  .* in NESTED"
    expect_not_in stdout "#2"
}

tricks_6800() {
    debug tricks-6800.asm <<'END'
start
next 2
assert $pc == POPPED
next
assert $pc == SWAP
next
assert $pc == TWO
reverse-next 2
assert $pc == POPPED
next 3
assert $pc == DROP
next
assert $pc == ELSEWH
tbreak JMP1
run
finish
assert $pc == SWAP
advance SLOT1
finish
assert $pc == TWO
tbreak ITSELF
run
set $stack = $sp
next
assert $pc == UNWIND && $sp == $stack
END
}

backwards() {
    debug "basics-$cpu.asm" <<'END'
break LAST
run
set $end = $cycles
who TOTAL+1
who TEXT
reverse-stepi
assert $pc == PUT && BUFFER[2] == 3
reverse-next 6
assert $pc == LOOP && *COUNT == 4
next
reverse-step 2
assert $pc == SAVED
reverse-finish
assert $pc == OUTER
break BUMP if $a == 1
reverse-continue
assert $pc == BUMP && *COUNT == 1
watch COUNT
reverse-continue
assert $pc == SAVE && *COUNT == 0
delete 2 3
watch $a
reverse-continue
assert $pc == BUMP && $a == 0
delete 4
reverse-continue
assert $pc == MAIN && *COUNT == 9
continue
assert $pc == LAST && $cycles == $end
echo unchanged so far\n
reverse-next 2
set *TEXT = 0
who TEXT
END
    expect_line stdout "<TOTAL\+1> was last written by .* <STORE> at basics-$cpu.asm:9"
    expect_in stdout "has not been written since the program was loaded"
    expect_in stdout "No more reverse-execution history."
    expect_equal "$(grep -a -e unchanged -e discarded stdout | tr '\n' ' ')" \
        "unchanged so far This changes the past: the future is discarded. "
    expect_in stdout "last written by a debugger command"
}

checkpoints() {
    debug "basics-$cpu.asm" <<'END'
break BACK
run
checkpoint
set $first = $cycles
set *TEXT = 1
continue 2
checkpoint
set $second = $cycles
restart 1
assert $cycles == $first && *COUNT == 1 && *TEXT == 'H'
set *COUNT = 40
continue
restart 2
assert $cycles == $second && *COUNT == 3 && *TEXT == 1
continue
assert $pc == BACK && *COUNT == 4
reverse-continue
reverse-continue
assert *COUNT == 2
delete checkpoint 1
info checkpoints
END
    expect_line stdout "^  2 .*<BACK>"
    expect_not_in stdout "  1 "
}

saved_machine() {
    debug "basics-$cpu.asm" <<<$'break BACK\nrun\ncontinue\nsave machine saved.k77'
    machine=()
    debug saved.k77 <<'END'
assert $pc == BACK && *COUNT == 2
reverse-continue
assert $pc == MAIN
break SAVED
run
assert *COUNT == 3
END
}

on_every_board saved_machine
on_every_board breakpoints
on_every_board breakpoint_commands
on_every_board watchpoints
on_every_board stepping
on_every_board calling
on_every_board before_run
on_every_board memory
on_every_board backwards
on_every_board checkpoints
on_boards tricks h8 poly88 explorer85 id7000 bare
on_boards tricks_6800 et3400 bare

test_expressions_follow_the_contract() {
    printf '\tORG 2040H\nA.B$C:\tDB 34H,12H\n$FE\tEQU 7\n\tEND\n' >t.asm
    debug t.asm <<'END'
assert 0x2040 == 2040H && $2040 == 40100A && 040.100 == 8256 && 8256 == A.B$C && 010 == 10
assert *a.b$c == 0x34 && {word}A.B$C == 0x1234 && *(short*)A.B$C == 0x1234
set $de = 5
assert $de == 5 && $DE == 222 && $12 == 18 && $FE == 7 && $ab == 0xAB
set $ab = 1
assert $ab == 1
set $f = 0xFF
assert $f == 0xD7 && $f.cy && $psw == ($a << 8 | $f)
assert 1 + 2 * 3 == 7 && 7 / 2 == 3 && -7 % 4 == -3 && (1 | 2 & 6 ^ 8) == 11 && 1 << 2 + 1 == 8
assert (0 ? 1 : 2) == 2 && !0 && ~0 == -1 && 'A' == 65 && (0 && 1 / 0) == 0 && 5--1 == 6
set $n = 1, $n += 2, $n++
print $n
print 20
print 30
assert $ == 30 && $$ == 20 && $$2 == 4
print/x 255
print/x -1
print/o 8
print/t 10
print/c 65
print/z *A.B$C
print/O 0x2040
print/a 0x2041
print *A.B$C@2
print $unset
printf "%04X|%-4d|%5s|%c|%03o|%%|%#x|%+d\n", $pc, 12, A.B$C, 65, 8, 255, 3
x/2xb A.B$C
x/xh A.B$C
x/2db 0x2040
x/tb 0x2040
x
END
    expect_text stdout <<END
\$1 = 4
\$2 = 20
\$3 = 30
\$4 = 0xff
\$5 = 0xffffffff
\$6 = 010
\$7 = 1010
\$8 = 65 'A'
\$9 = 0x34
\$10 = 040.100
\$11 = 2041H <A.BC+1>
\$12 = {52, 18}
\$13 = void
2040|12  |   4$(printf '\022')|A|010|%|0xff|+3
2040H <A.BC>:	0x34	0x12
2040H <A.BC>:	0x1234
2040H <A.BC>:	52	18
2040H <A.BC>:	00110100
2041H <A.BC+1>:	00010010
END
}

test_a_word_is_in_the_cpus_byte_order() {
    debug basics-6800.asm <<'END'
set {word}TOTAL = 0x1234
assert *TOTAL == 0x12 && $c == 12
set $x = 0xABCD, $cc = 1
assert $x == 0xABCD && $cc == 0xC1 && $cc.c
END
}

test_scripts_branch_loop_and_define() {
    debug basics-8080.asm <<'END'
define sum
  set $i = 0
  set $total = 0
  while 1
    if $i == $arg0
      loop_break
    end
    set $i++
    if $i % 2
      loop_continue
    else
      set $total += $i
    end
  end
  printf "%d of %d\n", $total, $argc
end
document sum
if it is asked to, adds the even numbers
end
# a comment
sum (3 + 3)
help sum
eval "echo %d\\n", 6 * 7
quit 0
echo not reached
END
    expect_text stdout <<'END'
12 of 1
if it is asked to, adds the even numbers
Usage: sum
42
END
}

test_listing_and_symbols() {
    debug basics-8080.asm <<'END'
list 4,5
set listsize 2
list
list INNER
disassemble /s OUTER
disassemble /r INNER,+4
info line 14
info symbol LOOP+1
info address COUNT
display/x *COUNT
display/i $pc
tbreak SAVED
run
undisplay 2
next
info registers pc a
END
    expect_text stdout <<'END'
4	LOOP:   CALL    OUTER
5	BACK:   LDA     COUNT
6	CHECK:  CPI     5
7	AGAIN:  JNZ     LOOP
16	
17	INNER:  LDA     COUNT
Dump of assembler code for function OUTER:
basics-8080.asm:
14	OUTER:  CALL    INNER
   001DH <OUTER>:	CALL INNER
End of assembler dump.
Dump of assembler code from 0021H to 0025H:
   0021H <INNER>:	3a 2b 00 	LDA COUNT
   0024H <BUMP>:	3c       	INR A
End of assembler dump.
Line 14 of "basics-8080.asm" starts at address 001DH <OUTER> and ends at 0020H <LEAVE>.
LOOP + 1 in RAM
Symbol "COUNT" is a label at address 002BH.
1: /x *COUNT = 0x9
2: x/i $pc
=> 0000H <MAIN>:	MVI A,00H
Temporary breakpoint 1 at 0028H <SAVED>: file basics-8080.asm, line 20.

Temporary breakpoint 1, SAVED () at basics-8080.asm:20
20	SAVED:  RET
1: /x *COUNT = 0x1
2: x/i $pc
=> 0028H <SAVED>:	RET
LEAVE () at basics-8080.asm:15
15	LEAVE:  RET
1: /x *COUNT = 0x1
pc             0x20                0020H <LEAVE>
a              0x1                 1
END
}

test_steps_pass_over_a_routine_whose_own_stack_is_just_above() {
    sed 's/DS      300/DS      20/' "$ROOT/tests/debugger/tricks-8080.asm" >t.asm
    debug t.asm <<<$'tbreak OWN\nrun\nnext\nassert $pc == TWO\nreverse-next\nassert $pc == OWN'
}

test_a_macro_is_one_line_and_its_body_many_places() {
    cat >t.asm <<'END'
DELAY   MACRO
        LOCAL   AGAIN
        MVI     B,3
AGAIN:  DCR     B
        JNZ     AGAIN
        ENDM
ONE:    DELAY
TWO:    DELAY
THREE:  HLT
END
    debug t.asm <<'END'
start
next
assert $pc == TWO
reverse-next
assert $pc == ONE
break 3
continue
assert $pc == TWO
END
    expect_in stdout "(2 locations)"
}

# The 8080 takes 7 states for MVI, 13 for STA and 17 for CALL; the bare board runs at 2 MHz.
test_stopwatch_and_instruction_trace() {
    debug basics-8080.asm <<'END'
start
stepi
stopwatch reset
trace instructions on
stepi 2
trace instructions off
stopwatch
stepi
trace last 1
END
    expect_in stdout "Stopwatch: 30 states (15.0 microseconds)"
    expect_in stdout "Since the stop before: 17 states (8.5 microseconds)"
    expect_equal "$(grep -a 'SP=' stdout | awk '{ print $1, $3, $4, $5 }' | tr '\n' '|')" \
        "7 <FIRST> STA COUNT|20 <LOOP> CALL OUTER|37 <OUTER> CALL INNER|"
}

test_abbreviations_are_gdbs() {
    debug basics-8080.asm <<'END'
b INNER
r
bt
i b
i r a
fin
n
s
si
ni
c
dis 1
en 1
cond 1 1
tb SAVE
wa $b
d
u SAVED
rs
rn
rsi
rc
l
p 1
disas
f
i s
h p
END
}

test_an_empty_line_repeats_at_the_prompt() {
    cp "$ROOT/tests/debugger/basics-8080.asm" .
    printf 'start\nstep\n\n\nx/2ub BUFFER\n\nprint $pc\nbogus\nprint 7\n' | k77dbg basics-8080.asm >stdout 2>stderr
    expect_in stdout '$1 = 001DH <OUTER>'
    expect_in stdout '<BUFFER+2>:	3	4'
    expect_in stdout '$2 = 7'
}

test_help_and_completion_come_from_the_table() {
    debug basics-8080.asm <<'END'
help
help breakpoints
help info monitor
apropos stopwatch
complete reverse-s
complete info reg
complete break INN
complete print *COU
complete set $h
END
    expect_in stdout "running -- "
    expect_in stdout "tbreak -- "
    expect_in stdout "Usage: info monitor [NAME]"
    expect_in stdout "stopwatch reset -- "
    expect_equal "$(tail -n 7 stdout | tr '\n' '|')" \
        'reverse-step|reverse-stepi|info registers|break INNER|print *COUNT|set $h|set $hl|'
}

refuses() { # COMMAND MESSAGE
    cp "$ROOT/tests/debugger/basics-8080.asm" .
    expect_status 1 k77dbg --batch --seconds 0.1 -ex "$1" -ex 'echo went on' basics-8080.asm
    expect_in stderr "$2"
    expect_not_in stdout "went on"
}

while IFS='|' read -r command message; do
    run_test "refuses $command" refuses "$command" "$message"
done <<'END'
brake MAIN|Undefined command: "brake".  Did you mean "break"?
info registres|Did you mean "registers"?
re|Ambiguous command "re"
break INER|No symbol "INER" in current context. Did you mean "INNER"?
break 99|No line 99 in file "basics-8080.asm"
break other.asm:1|No source file named other.asm.
break MAIN if $a = 1|cannot assign
delete 7|No breakpoint number 7.
assert *COUNT == 1|Assertion failed: *COUNT == 1; the left is 9 and the right is 1
print 1 +|A syntax error in expression
print 1/0|Division by zero
print 12Z|Invalid number "12Z".
print *0x10000|Cannot access memory at address 0x10000
print/k 1|Undefined output format "k".
set COUNT = 1|put * or {word} before it
printf "%d\n"|Wrong number of arguments
printf "%n", 1|Unrecognized format specifier
rwatch $a|it is not in memory
finish|not meaningful in the outermost frame
up|Initial frame selected
restart 3|Not found: checkpoint id 3
source missing.gdb|missing.gdb: No such file or directory
dump memory basics-8080.asm 0 1|basics-8080.asm
assemble 0 MOV A|error:
tape|Board bare has no tape.
tui enable|The TUI needs a terminal.
run|No stop was reached within 0.1 seconds
end|belongs to no block
END

test_limits_are_named() {
    debug_for_status 1 basics-8080.asm <<<$'define again\nagain\nend\nagain'
    expect_in stderr "nested more than 256 deep"
    debug_for_status 1 basics-8080.asm <<<"print $(printf '(%.0s' {1..5000})1"
    expect_in stderr "script.gdb:1: error: The expression is nested more than 100 deep."
    debug_for_status 1 basics-8080.asm <<<$'echo a\nwhile 1'
    expect_in stderr 'script.gdb:2: error: No "end" closes "while 1".'
}

test_the_time_limit_counts_from_each_resume() {
    debug basics-8080.asm --seconds 0.001 <<'END'
wait 1
assert $cycles >= 2000000 && $cycles < 2000020
break SPIN
continue
END
}

test_run_assembles_a_changed_source_and_breakpoints_keep_their_lines() {
    debug basics-8080.asm <<'END'
break 19
break LAST
watch TOTAL
run
shell awk 'NR == 3 { print "\tNOP" } { sub(/CPI     5/, "CPI     1") } 1' basics-8080.asm >new && mv new basics-8080.asm
run
assert $pc == SAVE && LOOP == 6
continue
assert $pc == PUT && *COUNT == 1
continue
assert $pc == LAST
END
    expect_in stdout "Breakpoint 1, SAVE () at basics-8080.asm:20"
}

test_a_source_with_errors_is_not_run() {
    debug_for_status 1 basics-8080.asm <<<$'shell echo " BOGUS A" >basics-8080.asm\nrun'
    expect_line stderr "^basics-8080.asm:1:.*error"
}

test_stale_debug_info_gets_a_warning() {
    cp "$ROOT/tests/debugger/basics-8080.asm" t.asm
    k77asm -g -o t.hex t.asm
    debug t.hex <<<$'break INNER\nrun'
    expect_in stdout "INNER () at t.asm:17"
    expect_not_in stderr warning
    echo "; more" >>t.asm
    debug t.hex <<<'list INNER'
    expect_in stderr 'warning: Source file "t.asm" has changed'
}

test_a_program_that_has_exited_cannot_go_on() {
    printf '\tORG 100H\n\tMVI C,2\n\tMVI E,41H\n\tCALL 5\nQUIT:\tRET\n' >t.asm
    machine=(-b cpm)
    debug_for_status 1 t.asm <<<$'run\nreverse-continue\ncontinue\ncontinue'
    expect_equal "$(grep -c '^A$' stdout)" 1
    expect_in stdout "The program exited: 0107H <QUIT> at t.asm:5"
    expect_in stderr "The program is not being run."
}

run_tests
