* PUTBYT: prints A as two hex digits.
* Changes: A CC
* kit77: cpu=6800 dialect=motorola

        XDEF    PUTBYT
        XREF    HEXDIG,PUTCH

        PSCT
PUTBYT  PSHA
        LSRA
        LSRA
        LSRA
        LSRA
        BSR     ONE
        PULA
ONE     JSR     HEXDIG
        JMP     PUTCH

        END
