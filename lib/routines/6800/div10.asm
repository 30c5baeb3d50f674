* DIV10: A:B = A:B / 10, and the byte at X = the remainder. It is smaller than DIV16.
* Changes: A B CC
* kit77: cpu=6800 dialect=motorola

        XDEF    DIV10

        PSCT
DIV10   PSHA
        LDAA    #16
        STAA    COUNT
        PULA
        CLR     0,X
NEXT    ASLB
        ROLA
        PSHA
        LDAA    0,X
        ROLA
        CMPA    #10
        BCS     LESS
        SUBA    #10
        INCB
LESS    STAA    0,X
        PULA
        DEC     COUNT
        BNE     NEXT
        RTS

        DSCT
COUNT   RMB     1

        END
