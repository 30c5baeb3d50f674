; kit77: board=et3400
; A 24-hour clock. Key the time as six digits.
;
; The trainer has no timer, so the program counts cycles. No branch depends on the time, and each
; round takes exactly as long as the last. That is why the digits go through OUTCH: OUTHEX takes
; longer for a 9 than for a 0.

ROUNDS  EQU     62500           ; of DELAY in a second: the CPU's clock, 500 kHz, over 8
WORK    EQU     2408            ; cycles that the rest of the loop takes

        ORG     0
START   JSR     REDIS
        LDX     #TIME
        LDAB    #3
        JSR     PROMPT

SECOND  LDX     #ROUNDS-(WORK/8)
DELAY   DEX
        BNE     DELAY

        LDX     #TIME+2
        SEC
COUNT   LDAA    0,X             ; add the carry to this pair of digits
        ADCA    #0
        DAA
        CLRB
        CMPA    LIMITS-TIME,X
        SBCB    #0              ; FF below the limit, and 00 at it
        STAB    0,X
        ANDA    0,X
        STAA    0,X
        CMPB    #1              ; a carry if it has gone back to 00
        DEX
        CPX     #TIME-1
        BNE     COUNT

        JSR     REDIS
SHOW    INX
        LDAA    0,X
        LSRA
        LSRA
        LSRA
        LSRA
        BSR     DIGIT
        LDAA    0,X
        BSR     DIGIT
        CPX     #TIME+2
        BNE     SHOW
        NOP                     ; to make WORK a multiple of 8
        NOP
        BRA     SECOND

; Shows the low four bits of A.
DIGIT   STX     T0              ; OUT0 gets X back from there
        ANDA    #$0F
        ADDA    #DISTAB&$FF
        STAA    CODE+1
        LDX     CODE
        LDAA    0,X
        JMP     OUT0

CODE    FDB     DISTAB          ; the address of a digit's segment code
TIME    RMB     3               ; hours, minutes and seconds, in decimal
LIMITS  FCB     $24,$60,$60
        END     START
