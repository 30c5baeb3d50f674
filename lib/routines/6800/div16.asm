* DIV16: A:B = A:B / X, and X = the remainder, without sign. Division by 0 gives $FFFF, with the
* dividend as its remainder.
* Changes: A B X CC
* kit77: cpu=6800 dialect=motorola

        XDEF    DIV16

        PSCT
DIV16   STX     BY
        STAA    QUOT
        STAB    QUOT+1
        CLRA
        CLRB
        LDX     #16
NEXT    ASL     QUOT+1
        ROL     QUOT
        ROLB                    ; the dividend's top bit, into the remainder
        ROLA
        SUBB    BY+1
        SBCA    BY
        BCC     FITS
        ADDB    BY+1
        ADCA    BY
        BRA     COUNT
FITS    INC     QUOT+1          ; the quotient grows where the dividend was
COUNT   DEX
        BNE     NEXT
        STAA    BY
        STAB    BY+1
        LDX     BY
        LDAA    QUOT
        LDAB    QUOT+1
        RTS

        DSCT
BY      RMB     2
QUOT    RMB     2

        END
