; DIV16: HL = HL / DE, and DE = the remainder, without sign. Division by 0 gives 0FFFFH, with the
; dividend as its remainder.
; Changes: A F DE HL
; kit77: cpu=8080 dialect=intel

        PUBLIC  DIV16

        CSEG
DIV16:  PUSH    B
        MOV     B,D
        MOV     C,E
        LXI     D,0
        MVI     A,16
NEXT:   PUSH    PSW
        XCHG
        DAD     H
        XCHG
        DAD     H               ; the dividend's top bit, into the remainder
        JNC     TRY
        INX     D
TRY:    MOV     A,E
        SUB     C
        MOV     A,D
        SBB     B
        JC      COUNT
        MOV     D,A
        MOV     A,E
        SUB     C
        MOV     E,A
        INX     H               ; the quotient grows where the dividend was
COUNT:  POP     PSW
        DCR     A
        JNZ     NEXT
        POP     B
        RET

        END
