; Guess the H8's number, from 00 to 99. Seven tries are always enough.
; kit77: board=h8
;
; Key in two digits. The panel shows your guess, then HI, LO or YES, then the number of tries.
; After YES, the next guess begins a new game. * returns to the monitor.

CANCEL  EQU     12              ; RCK's code for *
DARK    EQU     0FFH
DASH    EQU     0FEH
NO.POINT EQU    80H

GUESS.LEDS EQU  FPLEDS+1
VERDICT.LEDS EQU FPLEDS+3
TRIES.LEDS EQU  FPLEDS+7

        ORG     2040H
GUESS:  MVI     A,UO.DDU        ; the digits are ours now
        STA     .MFLAG
        LXI     D,OPENING
        LXI     H,FPLEDS
        MVI     B,9
        CALL    COPY

GAME:   MVI     C,0             ; the tries, in decimal digits like the other numbers
TRY:    CALL    READ.GUESS
        MOV     A,C
        ORA     A
        CZ      CHOOSE
        MOV     A,C
        ADI     1
        DAA
        JC      JUDGE           ; the count stops at 99
        MOV     C,A
        LXI     H,TRIES.LEDS
        CALL    NUMBER

JUDGE:  LDA     SECRET
        CMP     B
        JZ      WON
        LXI     D,TOO.HIGH
        JC      MISSED
        LXI     D,TOO.LOW
MISSED: CALL    VERDICT
        JMP     TRY

WON:    LXI     D,RIGHT
        CALL    VERDICT
        MVI     B,3
FANFARE:
        MVI     A,25
        CALL    HORN
        MVI     A,25
        CALL    DLY
        DCR     B
        JNZ     FANFARE
        JMP     GAME

; Takes the secret from the moment at which the first guess was made.
CHOOSE: LDA     TICCNT
        MOV     E,A
        XRA     A
CHOOSE1:
        ADI     37H             ; shares no factor with 100, so it reaches every number
        DAA
        DCR     E
        JNZ     CHOOSE1
        STA     SECRET
        RET

; Reads two digits into B, and shows them as they come.
READ.GUESS:
        CALL    READ.DIGIT
        PUSH    PSW
        LXI     H,GUESS.LEDS
        CALL    DIGIT
        MVI     M,DASH
        LXI     D,NOTHING
        CALL    VERDICT
        POP     PSW
        RLC
        RLC
        RLC
        RLC
        MOV     B,A
        CALL    READ.DIGIT
        ORA     B
        MOV     B,A
        LXI     H,GUESS.LEDS

; Stores the two digits of A from HL on.
NUMBER: PUSH    PSW
        RRC
        RRC
        RRC
        RRC
        CALL    DIGIT
        POP     PSW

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

READ.DIGIT:
        CALL    RCK
        CPI     10
        RC
        CPI     CANCEL
        JNZ     READ.DIGIT
        HLT
        JMP     READ.DIGIT

; Shows the word at DE in the middle.
VERDICT:
        LXI     H,VERDICT.LEDS
        MVI     B,3

; Copies B patterns from DE to HL.
COPY:   LDAX    D
        MOV     M,A
        INX     D
        INX     H
        DCR     B
        JNZ     COPY
        RET

OPENING: DB     DARK,DASH,DASH
NOTHING: DB     DARK,DARK,DARK, DARK,DARK,DARK
TOO.HIGH: DB    DARK,92H,0F3H
TOO.LOW: DB     DARK,8FH,81H
RIGHT:  DB      0A2H,8CH,0A4H
SECRET: DS      1

        END     GUESS
