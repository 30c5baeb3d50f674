* BINDEC: stores A:B in decimal at X, with no leading zeros and then a 0 byte, at which it leaves X.
* Changes: A B X CC
* kit77: cpu=6800 dialect=motorola

        XDEF    BINDEC
        XREF    DIV10

        PSCT
BINDEC  STX     TEXT
        BSR     DIGITS
        CLR     0,X
        RTS

* Stores the digits of A:B / 10, if it has any, and then the last digit.
DIGITS  DES
        TSX
        JSR     DIV10
        LDX     TEXT
        TSTA
        BNE     MORE
        TSTB
        BEQ     LAST
MORE    BSR     DIGITS
LAST    PULA
        ADDA    #'0
        STAA    0,X
        INX
        RTS

        DSCT
TEXT    RMB     2

        END
