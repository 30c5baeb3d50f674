; kit77: board=et3400
; Kit77's monitor for the Heathkit ET-3400 and ET-3400A.
;
; It fits the trainer's 1 KiB socket, and keeps the entry points, RAM cells, register contracts and
; keypad commands of Heath's. Programs time themselves by the display and keypad routines, so
; those keep their cycle counts and their use of the stack too.
;
; The published addresses cut the ROM into small pieces. So each piece has its own ORG, and ends
; with an ASSERT that it has stopped short of the next, or has reached one that it runs into.

USTACK  EQU     $00D2           ; a program's first stack pointer
STACK   EQU     $00E3           ; the monitor's; its 17 bytes reach down to USTACK
BKTBL   EQU     $00E4           ; the addresses of the breakpoints, FFFF for none
BKSIZE  EQU     8
T0      EQU     $00EC           ; keeps X for the routines that must not change it
T1      EQU     $00EE           ; scratch of the commands and the stepper
DIGADD  EQU     $00F0           ; the next digit to write
USERS   EQU     $00F2           ; the address below the frame
SYSSWI  EQU     $00F4           ; each of these four holds a JMP
UIRQ    EQU     $00F7
USWI    EQU     $00FA
UNMI    EQU     $00FD

; The frame: a stopped program's registers, as SWI left them on its stack. Offsets from USERS.
F_CC    EQU     1
F_B     EQU     2
F_A     EQU     3
F_X     EQU     4
F_PC    EQU     6
F_SIZE  EQU     7

I_FLAG  EQU     $10

KEYCOL0 EQU     $C006           ; D A 7 4 1 0, from bit 0; a key that is down reads 0
KEYCOL1 EQU     $C005           ; E B 8 5 2
KEYCOL2 EQU     $C003           ; F C 9 6 3
DIGITH  EQU     $C16F           ; the left digit
DIGITV  EQU     $C12F           ; the fifth
DIGSTEP EQU     $10             ; from a digit to the one on its left

; Segment codes: the point, and then a to g. UC_ is a capital, and LC_ a small letter.
POINT   EQU     $80
BLANK   EQU     $00
UNDER   EQU     $08
BANG    EQU     $A0             ; "!", of which the point is a part
UC_A    EQU     $77
UC_C    EQU     $4E
UC_F    EQU     $47
UC_I    EQU     $30
UC_L    EQU     $0E
UC_P    EQU     $67
UC_S    EQU     $5B
UC_U    EQU     $3E
LC_A    EQU     $7D
LC_B    EQU     $1F
LC_C    EQU     $0D
LC_D    EQU     $3D
LC_N    EQU     $15
LC_O    EQU     $1D
LC_R    EQU     $05

; Opcodes that the monitor looks for or writes.
OP_BRA  EQU     $20
OP_RTS  EQU     $39
OP_RTI  EQU     $3B
OP_SWI  EQU     $3F
OP_CLRB EQU     $5F
OP_JMPX EQU     $6E
OP_JMP  EQU     $7E
OP_CPX  EQU     $8C             ; immediate
OP_BSR  EQU     $8D
OP_JSRX EQU     $AD

        INCLUDE "commands.asm"
        INCLUDE "display.asm"
        INCLUDE "keypad.asm"
        INCLUDE "run.asm"
        INCLUDE "step.asm"

        ORG     $FFF8
VECTORS FDB     UIRQ,SYSSWI,UNMI,RESET
        END
