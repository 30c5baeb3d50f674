; MUL16: HL = HL * DE, the low 16 bits, with or without sign.
; Changes: A F HL
; kit77: cpu=8080 dialect=intel

        PUBLIC  MUL16

        CSEG
MUL16:  PUSH    B
        PUSH    D
        MOV     B,H
        MOV     C,L
        LXI     H,0
        MVI     A,16
NEXT:   DAD     H
        XCHG
        DAD     H               ; the multiplier's top bit, into the carry
        XCHG
        JNC     COUNT
        DAD     B
COUNT:  DCR     A
        JNZ     NEXT
        POP     D
        POP     B
        RET

        END
