; The published routines and tables for the keypad and the display.

SAMPLE.TICKS EQU 20/2           ; between looks at the keypad
REPEAT.SAMPLES EQU 400/20       ; until a key that is held repeats
CLICK.TICKS EQU 4/2
BYTE.TICKS EQU  30/2            ; the beep for a whole byte
POINT   EQU     200Q

; Points HL at the saved register on display. Out: DE = its offset. Changes A and F.
        ASSERT  $ <= 0327H
        ORG     0327H
LRA:    LDA     REGI

; The same for the offset in A, which is kept.
        ASSERT  $ = 032AH
LRA.:   LHLD    REGPTR
        MVI     D,0
        MOV     E,A
        DAD     D
        RET

; Reads six digits into the bytes at HL and HL-1, and leaves HL at the second. Otherwise as IOB.
        ASSERT  $ = 0332H
IOA:    CALL    IOB
        DCX     H

; Shifts three octal digits into the byte at HL. If the carry is set, the first is already in A.
; Any other key is an ERROR. Changes A, F and DE, and clears the carry.
        ASSERT  $ = 0336H
IOB:    MVI     E,3
IOB1:   CNC     RCK
        CPI     8
        JNC     ERROR
        MOV     D,A
        MOV     A,M
        ADD     A
        ADD     A
        ADD     A
        ORA     D
        MOV     M,A
        DCR     E
        JNZ     IOB1
        MVI     A,BYTE.TICKS
        JMP     HORN

; Stores the three digits of A from HL on. The carry is a ninth bit above A, so it must be clear.
; Each takes its point from the top of B, which is rotated. Out: HL is past them. Changes F and C.
        ASSERT  $ <= 0352H
        ORG     0352H
DOD:    PUSH    D
        MOV     C,A
        RAL
        RAL
        RAL
        CALL    DIGIT
        MOV     A,C
        RRC
        RRC
        RRC
        CALL    DIGIT
        MOV     A,C
        CALL    DIGIT
        MOV     A,C
        POP     D
        RET

; One of DOD's digits, from the low three bits of A. Changes DE.
DIGIT:  ANI     7
        ADI     LOW DODA
        MOV     E,A
        MVI     D,HIGH DODA
        MOV     A,B
        ANI     POINT
        XCHG
        ORA     M
        XCHG
        MOV     M,A
        INX     H
        MOV     A,B
        RLC
        MOV     B,A
        RET

; Turns the complement of what the keypad reads into a key's code. Bit 0 says that one of keys 0 to
; 7 is down, and the next three say which. Bits 4 to 7 do the same for the other eight.
KEY.CODE:
        RRC
        JC      KEY.CODE1
        RRC
        RRC
        RRC
        RRC
        ORI     8
KEY.CODE1:
        ANI     17Q
        RET

; Waits for a key, and clicks. Out: A = its code. Changes F.
        ASSERT  $ <= 03B0H
        ORG     03B0H
RCK:    PUSH    B
RCK1:   MVI     C,REPEAT.SAMPLES
RCK2:   IN      IP.PAD
        MOV     B,A
        MVI     A,SAMPLE.TICKS
        CALL    PAUSE
        LDA     RCKA
        CMP     B
        JNZ     RCK3
        DCR     C
        JNZ     RCK2
RCK3:   MOV     A,B
        STA     RCKA
        XRI     0FFH
        JZ      RCK1            ; no key is down
        CALL    KEY.CODE
        MOV     B,A
        MVI     A,CLICK.TICKS
        CALL    HORN
        MOV     A,B
        POP     B
        RET

; A 0 bit is lit. From bit 0: middle, top, upper right, lower right, bottom, lower left, upper left
; and the point.
        ASSERT  $ <= 03E2H
        ORG     03E2H
DSPA:   DB      0A4H,98H        ; SP
        DB      90H,9CH         ; AF
        DB      86H,8DH         ; BC
        DB      0C2H,8CH        ; DE
        DB      92H,8FH         ; HL
        DB      98H,0CEH        ; PC

        ASSERT  $ = 03EEH
DODA:   DB      01H,73H,48H,60H,32H,24H,04H,71H,00H,20H
