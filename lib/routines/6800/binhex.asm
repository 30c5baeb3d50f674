* BINHEX: stores A:B as four hex digits at X, and then a 0 byte, at which it leaves X.
* Changes: A X CC
* kit77: cpu=6800 dialect=motorola

        XDEF    BINHEX
        XREF    HEXDIG

        PSCT
BINHEX  BSR     TWO
        TBA
        BSR     TWO
        CLR     0,X
        RTS

TWO     PSHA
        LSRA
        LSRA
        LSRA
        LSRA
        BSR     ONE
        PULA
ONE     JSR     HEXDIG
        STAA    0,X
        INX
        RTS

        END
