; RANDOM: HL = the next of 65535 pseudo-random numbers, none of them 0. The word at RNDVAL holds the
; last; store a seed there first.
; Changes: A F HL
;
; A xorshift generator: x ^= x << 7, x ^= x >> 9, x ^= x << 8. A seed of 0 is taken as 1.
; kit77: cpu=8080 dialect=intel

        PUBLIC  RANDOM,RNDVAL

        CSEG
RANDOM: PUSH    D
        LHLD    RNDVAL
        MOV     A,H
        ORA     L
        JNZ     MIX
        INX     H
MIX:    MOV     D,H
        MOV     E,L
        MVI     A,7
SHIFT:  DAD     H
        DCR     A
        JNZ     SHIFT
        MOV     A,L
        XRA     E
        MOV     L,A
        MOV     A,H
        XRA     D
        MOV     H,A
        RAR                     ; XRA has cleared the carry
        XRA     L
        MOV     L,A
        XRA     H
        MOV     H,A
        SHLD    RNDVAL
        POP     D
        RET

        DSEG
RNDVAL: DS      2

        END
