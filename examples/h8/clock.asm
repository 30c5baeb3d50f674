; A 24-hour clock on the H8's front panel, kept by the monitor's 2 ms tick.
; kit77: board=h8
;
; Keys 1, 2 and 3 advance the hours, the minutes and the seconds; hold one down to run it on.
; * returns to the monitor.

TICKS.A.SECOND EQU 500
OPCODE.JMP EQU  0C3H
CANCEL  EQU     12              ; RCK's code for *
DARK    EQU     0FFH
NO.POINT EQU    80H

        ORG     2040H
CLOCK:  MVI     A,OPCODE.JMP    ; have every tick call TICK
        STA     UIVEC
        LXI     H,TICK
        SHLD    UIVEC+1
        MVI     A,UO.DDU+UO.CLK
        STA     .MFLAG

REDRAW: DI                      ; or a tick could draw at the same time
        CALL    DRAW
        EI
KEY:    CALL    RCK
        CPI     CANCEL
        JZ      QUIT
        DCR     A
        CPI     3
        JNC     KEY
        ADD     A               ; point at the key's counter
        MOV     E,A
        MVI     D,0
        LXI     H,HOURS
        DAD     D
        DI
        CALL    ADVANCE
        JMP     REDRAW

QUIT:   XRA     A
        STA     .MFLAG
        HLT
        JMP     CLOCK           ; GO starts it again

; The monitor calls this with interrupts off and every register saved.
TICK:   LHLD    TICKS
        DCX     H
        SHLD    TICKS
        MOV     A,H
        ORA     L
        RNZ
SECOND: LXI     H,TICKS.A.SECOND
        SHLD    TICKS
        LXI     H,SECONDS
        CALL    ADVANCE
        LXI     H,MINUTES
        CZ      ADVANCE
        LXI     H,HOURS
        CZ      ADVANCE

; Shows each counter on a group of three digits.
DRAW:   LXI     H,FPLEDS
        LDA     HOURS
        CALL    GROUP
        LDA     MINUTES
        CALL    GROUP
        LDA     SECONDS
GROUP:  MVI     M,DARK
        INX     H
        MOV     B,A
        RRC
        RRC
        RRC
        RRC
        CALL    DIGIT
        MOV     A,B

; Stores the low half of A as a digit at HL, and moves HL on.
DIGIT:  ANI     0FH
        ADI     LOW DODA
        MOV     E,A
        MVI     D,HIGH DODA
        LDAX    D
        ORI     NO.POINT
        MOV     M,A
        INX     H
        RET

; Adds 1 to the counter at HL. If that brings it round to 0, the zero flag is set.
ADVANCE:
        MOV     A,M
        ADI     1
        DAA
        MOV     M,A
        INX     H
        SUB     M
        RNZ
        DCX     H
        MOV     M,A
        RET

; Each counter has two decimal digits, and is followed by its limit.
HOURS:  DB      12H,24H
MINUTES: DB     00H,60H
SECONDS: DB     00H,60H
TICKS:  DW      TICKS.A.SECOND

        END     CLOCK
