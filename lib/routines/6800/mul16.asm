* MUL16: A:B = A:B * X, the low 16 bits, with or without sign.
* Changes: A B CC
* kit77: cpu=6800 dialect=motorola

        XDEF    MUL16

        PSCT
MUL16   STX     FACTOR
        STAA    BITS
        STAB    BITS+1
        LDX     #16
NEXT    ASLB                    ; 16 shifts also clear what A:B held
        ROLA
        ASL     BITS+1
        ROL     BITS
        BCC     COUNT
        ADDB    FACTOR+1
        ADCA    FACTOR
COUNT   DEX
        BNE     NEXT
        LDX     FACTOR
        RTS

        DSCT
FACTOR  RMB     2
BITS    RMB     2

        END
