* PUTSTR: prints the string at X, up to a 0 byte, at which it leaves X.
* Changes: A X CC
* kit77: cpu=6800 dialect=motorola

        XDEF    PUTSTR
        XREF    PUTCH

        PSCT
NEXT    JSR     PUTCH
        INX
PUTSTR  LDAA    0,X
        BNE     NEXT
        RTS

        END
